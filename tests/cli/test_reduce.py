import random
from pathlib import Path

import pytest

from cliquecolor import reductions
from cliquecolor.api.files import read_coloring, read_decomposition, read_graph, read_lists
from cliquecolor.cli.app import run
from cliquecolor.reductions import Formula
from tests.reductions.sources import assignments, nae_satisfies, satisfies


@pytest.fixture
def reduce(tmp_path, monkeypatch, capfd):
    """Run `reduce` beside f.cnf, which holds the formula, and the 5-cycle c5.edges."""
    monkeypatch.chdir(tmp_path)
    Path("c5.edges").write_text("a b\nb c\nc d\nd e\ne a\n")

    def reduce(words, clauses=((1, 2), (-1, 3)), variables=3):
        lines = [f"p cnf {variables} {len(clauses)}", *(" ".join(map(str, [*c, 0])) for c in clauses)]
        Path("f.cnf").write_text("\n".join(lines))
        return run(["reduce", *words.split()]), *capfd.readouterr()

    return reduce


def random_clauses(seed, variables, count, size):
    rng = random.Random(seed)
    return [[rng.choice((x, -x)) for x in rng.sample(range(1, variables + 1), size)] for _ in range(count)]


def printed_assignment(output):
    status, *values = output.splitlines()
    assert status == "s SATISFIABLE"
    assert all(line.startswith("v ") for line in values)
    *literals, end = (int(word) for line in values for word in line.split()[1:])
    assert end == 0
    return {abs(literal): literal > 0 for literal in literals}


@pytest.mark.parametrize(
    "words",
    [
        "nae-sat f.cnf",
        "sat f.cnf -k 2 --method treewidth",
        "sat f.cnf -k 3",
        "sat f.cnf -k 3 --method treewidth --group-size 2",
        "sat f.cnf -k 6 --method sat --group-size 1",
        "sat f.cnf -k 5 --lists-out lists.txt",
    ],
)
def test_solving_gives_the_answer_of_brute_force(reduce, words):
    holds = nae_satisfies if words.startswith("nae") else satisfies
    codes = set()
    for count in (0, 2, 5, 30):
        formula = Formula(random_clauses(count, 4, count, 2), 4)
        solutions = [assignment for assignment in assignments(formula) if holds(formula, assignment)]
        code, output, _ = reduce(words + " --solve", formula.clauses, 4)
        codes.add(code)
        assert code == (0 if solutions else 1)
        assert printed_assignment(output) in solutions if solutions else output == "s UNSATISFIABLE\n"
    assert codes == {0, 1}


def test_a_method_that_takes_no_lists_solves_the_gadget_too(reduce):
    assert reduce("list-coloring c5.edges -k 2 --solve --method subsets") == (1, "not colorable\n", "")


def test_a_long_assignment_takes_several_lines(reduce):
    _, output, _ = reduce("sat f.cnf -k 2 --solve", [[-x] for x in range(1, 61)], 60)
    assert printed_assignment(output) == dict.fromkeys(range(1, 61), False)
    assert max(map(len, output.splitlines())) < 80


@pytest.mark.parametrize("limit", ["--timeout 0", "--memory 1M"])
def test_a_limit_gives_unknown(reduce, limit):
    words = f"sat f.cnf -k 2 --solve --method treewidth {limit}"
    code, output, message = reduce(words, random_clauses(0, 60, 250, 3), 60)
    assert (code, output) == (3, "s UNKNOWN\n")
    assert f"raise {limit.split()[0]}" in message


def test_without_a_file_the_graph_is_printed(reduce):
    code, output, _ = reduce("nae-sat f.cnf")
    assert (code, output.splitlines()[0]) == (0, "p tw 12 19")


def test_the_files_hold_what_the_python_function_returns(reduce):
    words = "sat f.cnf -k 3 -o g.col --decomposition-out g.td --roles-out roles.txt --lists-out lists.txt"
    assert reduce(words) == (0, "", "")
    reduction, graph = reductions.sat_to_list_coloring([[1, 2], [-1, 3]], 3), read_graph("g.col")
    assert graph.edges().tolist() == reduction.graph.edges().tolist()
    assert read_decomposition("g.td", graph).width == 4
    assert read_lists("lists.txt", graph) == {v: list(colors) for v, colors in reduction.lists.items()}
    assert Path("roles.txt").read_text().splitlines()[2:4] == ["3 variable deleted", "4 path kept"]


def test_beside_graph6_the_other_files_count_from_0_too(reduce):
    assert reduce("sat f.cnf -k 3 -o g.g6 --roles-out roles.txt --lists-out lists.txt")[0] == 0
    graph = read_graph("g.g6")
    assert list(read_lists("lists.txt", graph)) == list(graph.names)
    assert Path("roles.txt").read_text().startswith("0 variable deleted")


def test_a_list_coloring_is_printed_with_the_names_of_its_graph(reduce):
    Path("lists.txt").write_text("a 3\nb 2 3\nc 1 2\nd 1 2\ne 1 2 3\n")
    code, output, _ = reduce("list-coloring c5.edges --lists lists.txt -k 3 --solve")
    Path("coloring.txt").write_text(output)
    assert code == 0
    assert read_coloring("coloring.txt", read_graph("c5.edges")) == {"a": 3, "b": 2, "c": 1, "d": 2, "e": 1}


def test_lists_that_cannot_be_followed_exit_1(reduce):
    Path("lists.txt").write_text("".join(f"{v} 1 3\n" for v in "abcde"))
    assert reduce("list-coloring c5.edges --lists lists.txt -k 3 --solve") == (1, "not colorable\n", "")


def test_a_triangle_is_named(reduce):
    Path("t.edges").write_text("x a\na b\nb c\nc a\n")
    message = "t.edges: the graph must be triangle-free, but has the triangle a, b, c\n"
    assert reduce("list-coloring t.edges -k 3") == (2, "", message)


def test_the_picture_shows_the_roles_and_the_coloring(reduce):
    assert reduce("nae-sat f.cnf --solve --picture p.svg")[0] == 0
    assert "clause-end" in Path("p.svg").read_text()
    assert "#e69f00" in Path("p.svg").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sat f.cnf -k 1", "k must be a whole number of at least 2"),
        ("sat f.cnf -k 14", "over the limit"),
        ("sat f.cnf -k 2 --lists-out l.txt", "k must be a whole number of at least 3"),
        ("sat f.cnf -k 7 --picture p.svg", "too large to draw"),
        ("sat c5.edges -k 2", "c5.edges:1: expected a literal"),
        ("nae-sat f.cnf --method fast", "choose from auto"),
        ("nae-sat f.cnf --picture p.jpg", ".svg, .png, .pdf or .tex"),
        ("nae-sat f.cnf --solve --roles-out -", "two outputs would go to standard output"),
    ],
)
def test_a_wrong_request_gets_a_message_and_writes_nothing(reduce, words, message):
    code, output, error = reduce(words + " -o g.gr")
    assert (code, output) == (2, "")
    assert message in error
    assert not Path("g.gr").exists()
