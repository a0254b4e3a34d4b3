import pytest

from tests.formats.reading import check, refuse


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("4 1\n\n3\n% between\n2\n\n", "2-3 1 4", ""),
        ("3 1\n2\n1", "1-2 3", ""),
        ("3 2 1\n2 9\n1 9 3 9\n2 9\n", "1-2 2-3", "2 weights"),
        ("3 2 010 2\n3 3 2\n3 3 1 3\n3 3 2\n", "1-2 2-3", "3 weights"),
        ("3 2 111\n1 3 2 3\n1 3 1 3 3 3\n1 3 2 3\n", "1-2 2-3", "5 weights"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 2-3 3-4 1-4", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    assert check(text, edges, warning).format == "metis"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("3 2\n2\n1 3\n", 3, "cut short"),
        ("3 2\n2\n1 3\n1\n", 3, "3 does not list 2"),
        ("3 3\n2\n1\n\n", 1, "announces 3 edges"),
        ("2 1\n2\n1\n1 2\n", 4, "all 2 vertices have had their line"),
        ("2 1 1\n2 5\n1\n", 3, "lacks its weight"),
        ("2 1\n1\n0\n", 3, "1..2, not '0'"),
        ("4000000000 1\n2\n1\n", 1, "over the limit"),
    ],
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause, name="in.graph")


def test_a_cycle_that_is_also_a_list_of_edges_needs_a_hint():
    text = "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5\n"
    refuse(text, 1, "format=.metis.*format=.edgelist.")
    for hint in ({"name": "g.graph"}, {"format": "metis"}):
        check(text, "1-2 2-3 3-4 4-5 5-6 1-6", **hint)
    for hint in ({"name": "g.edges"}, {"format": "edgelist"}):
        check(text, "1-3 3-5 1-5 2-4 4-6 2-6", **hint)
