import pytest

from tests.formats.reading import check, refuse


@pytest.mark.parametrize(
    ("body", "edges"),
    [
        ("a -- b -- c [label=x][len=2]; d", "a-b b-c d"),
        ("a -- {b c} -- subgraph s {d}", "a-b a-c b-d c-d"),
        ("{a -- b} -- {{c}}", "a-b a-c b-c"),
        ("subgraph s {a} subgraph s {b} -- c", "a-c b-c"),
        ("a, b -- c", "a-c b-c"),
        ('a:p:n -- "b:q":s', "a-b:q"),
        ('node [shape=box] edge [a=b; c=d] rank=same; "node" -- "x" + "y"', "node-xy"),
        ('a [label=<<b>x -- y</b>>] /* c -- d */ // e\n# 3\n "a\\"\\\nb" -- .5', 'a a"b-.5'),
        ("1--2 Ж--é", "1-2 Ж-é"),
    ],
)
def test_the_language_is_read(body, edges):
    check(f'/* note */ strict graph "g" {{\n{body}\n}}', edges)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("graph {\na -- b\n", 3, "cut short"),
        ("graph {\na -- }", 2, "expected a name"),
        ("graph {\nnew-york -- b }", 2, "in quotes"),
        ("graph {\n1a -- b }", 2, "in quotes"),
        ("graph { a }\ngraph { b }", 2, "one graph"),
        (
            "graph { subgraph s {" + " ".join(map(str, range(9999))) + "} -- subgraph s {} }",
            1,
            "over the limit",
        ),
    ],
    ids=range(6),
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause)
