from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.expression import Expression
from cliquecolor.formats.decompositions.expression import dumps, parse
from cliquecolor.formats.detect import kind_of_decomposition
from tests.formats.reading import document

HEADER = "clique-width expression 1\n"


def test_a_file_of_version_1_opens_and_is_written_the_same():
    text = (Path(__file__).parent / "fixtures" / "path-v1.cw").read_text()
    assert list(parse(text).evaluate().to_networkx().edges) == [("a", "b c"), ("b c", "#3")]
    assert dumps(parse(text)) == text


@given(st.text())
def test_any_name_survives(name):
    expression = Expression.create(name, 1).union(Expression.create("x" + name, 2)).join(1, 2).relabel(2, 7)
    assert parse(dumps(expression)) == expression


def test_comments_and_blank_lines_are_skipped():
    text = f"# a graph\n\n{HEADER}  create a 1  # alone\n"
    assert kind_of_decomposition(document(text)) == ".cw" != kind_of_decomposition(document("create a 1\n"))
    assert parse(text) == Expression.create("a")


def test_names_are_integers_only_if_all_are():
    assert parse(HEADER + "create 2 1\ncreate 1 1\nunion").evaluate().names == [1, 2]
    assert parse(HEADER + "create 2 1\ncreate 01 1\nunion").evaluate().names == ["2", "01"]
    assert parse(HEADER).evaluate().n == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "g.cw: the file is empty"),
        ("create a 1", "g.cw:1: expected the line"),
        ("clique-width expression 2", "g.cw:1: this is version 2"),
        (HEADER + "make a 1", "g.cw:2: expected create, union, join or relabel"),
        (HEADER + "create a", "g.cw:2: expected 'create VERTEX LABEL'"),
        (HEADER + "create a 0", "g.cw:2: a label is an integer from 1"),
        (HEADER + "create a " + "9" * 5000, "g.cw:2: a label is an integer from 1"),
        (HEADER + r'create "\x" 1', "g.cw:2: the quoted name"),
        (HEADER + "join 1 2", "g.cw:2: join needs a graph"),
        (HEADER + "create a 1\nunion", "g.cw:3: union needs two graphs"),
        (HEADER + "create a 1\njoin 1 1", "g.cw:3: a join needs two different labels"),
        (HEADER + "create a 1\ncreate b 1", "g.cw: the expression ends with 2 separate graphs"),
    ],
    ids=range(12),
)
def test_an_error_says_where_and_why(text, message):
    with pytest.raises(InputError, match=message):
        parse(text, "g.cw")
