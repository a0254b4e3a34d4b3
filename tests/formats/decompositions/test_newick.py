import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.formats.decompositions.newick import dumps, parse


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("((1,2),(3,(4,5)));", "((1,2),(3,(4,5)));"),
        ("(a,b,c,(d,e,f))", "(((a,b),c),((d,e),f));"),
        ("[&R] ( a:0.1 ,\n(b : 1e-3,c)inner:2[x])root:0;\n", "(a,(b,c));"),
        ("(('a b'),('it''s',x_y));", "('a b',('it''s','x_y'));"),
        ("a;", "a;"),
        (";", ";"),
    ],
)
def test_trees_as_other_programs_write_them_are_read(text, plain):
    assert dumps(parse(text)) == plain + "\n"


@given(
    st.lists(
        st.text(
            st.characters(exclude_categories=["C"], include_characters="\n\t"),
        ),
        min_size=2,
        max_size=2,
    )
)
def test_any_name_survives(names):
    assert parse(dumps(BranchDecomposition.from_merges(names, [(0, 1)]))).names == names


def test_a_deep_tree_is_read_and_written():
    text = "".join(f"({v}," for v in range(20_000)) + "x" + ")" * 20_000 + ";\n"
    assert dumps(parse(text)) == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "t.nwk:1: expected a vertex name .* the end"),
        ("(a,\n,b);", "t.nwk:2: expected a vertex name"),
        ("((a,b),c;", "expected a comma or \\)"),
        ("(a,b));", "expected the end"),
        ("(a,b);\n(c,d);", "t.nwk:2: expected the end"),
        ("(a:x,b);", "a number as a branch length"),
        ("('a,b);", "a quote is never closed"),
        ("(a,b)[;", "a comment is never closed"),
    ],
)
def test_an_error_says_where_and_why(text, message):
    with pytest.raises(InputError, match=message):
        parse(text, "t.nwk")


@given(st.text("(),;:'[] a1\n", max_size=14))
def test_any_text_is_a_tree_or_an_input_error(text):
    with contextlib.suppress(InputError):
        tree = parse(text)
        BranchDecomposition.from_merges(tree.names, tree.merges)
