import pytest

from tests.formats.reading import check, refuse

BOTH_WAYS = "e 1 2\ne 2 1\ne 2 3\ne 3 2\n"


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("p col 3 1\nc later\nn 1 5\ne 1 2\n", "1-2 3", ""),
        ("p tww 3 2\n1 2\nc later\n2 3 c beside\n", "1-2 2-3", ""),
        ("1 2\np tw 3 2\n2 3\n", "1-2 2-3", ""),
        ("p 2 1\n1 2\n", "1-2", ""),
        ("p tw 0 0\n", "", ""),
        ("p edge 3 4\n" + BOTH_WAYS, "1-2 2-3", "dropped 2 repeated edges"),
        ("p edge 3 2\n" + BOTH_WAYS, "1-2 2-3", "dropped 2 repeated edges"),
        ("p sp 2 1\na 1 2 7\n", "1-2", "dropped the direction of 1 edge and 1 weight"),
        ("p tw 3 1\n1 2\n2 3\n", "1-2 2-3", "announces 1 edges, but there are 2"),
        ("p tw 3 2\n01 2\n1 3\n", "1-2 1-3", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p tw 3 2\n1 2\n", 2, "cut short"),
        ("p edge 4 3\n" + BOTH_WAYS, 5, "cut short"),
        ("p tw 3 2\n1 2\n2", 3, "needs two vertices"),
        ("p edge 3 2\ne 1 2\ne", 3, "needs two vertices"),
        ("p tw 3 2\n1 2\n2 4\n", 3, "1..3, not '4'"),
        ("p tw 3 2\n0 1\n2 3\n", 2, "1..3, not '0'"),
        ("p tw 3 1\n1 2x\n", 2, "1..3, not '2x'"),
        ("p tw 3 1\n1 2 2 3\n", 2, "one edge"),
        ("p tw 1 0\np tw 1 0\n", 2, "second header"),
        ("p tw 1 0 7\n", 1, "p KIND VERTICES EDGES"),
        ("p edge 3 x\ne 1 2\n", 1, "p KIND VERTICES EDGES"),
        ("p tw 4000000000 0\n", 1, "over the limit"),
    ],
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause)


def test_a_fault_far_down_has_the_right_line():
    refuse("p tw 9 99999\n" + "1 2\n\n" * 50_000 + "1 x\n", 100_002, "not 'x'")
