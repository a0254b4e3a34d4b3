"""A value for each of many graphs."""

import json
import shutil
import subprocess

import networkx as nx
import pytest

from cliquecolor.census.taking import take_census


def test_each_line_gets_its_value(cli, hard_line):
    done = cli("census", "--each", "--timeout", 0.3, stdin=f">>graph6<<\nDhc\r\nA_\n\n{hard_line}\n")
    assert (done.returncode, done.stdout) == (3, f"Dhc 3\nA_ 2\n{hard_line} unknown\n")
    assert cli("census", "--each", "--at-least", 3, stdin="A_\nDhc\n").stdout == "Dhc 3\n"


def test_python_gets_the_values_in_order(hard_line):
    graphs = ["Dhc", nx.cycle_graph(101), "A_", hard_line, nx.path_graph(3), "Dhc"]
    census = take_census(graphs, each=True, at_least=3, timeout=0.5)
    assert census.values == [3, 3, 2, None, 2, 3]
    assert census.matches == [graphs[i] for i in (0, 1, 3, 5)]
    assert take_census(["Dhc"]).values is None


def test_solve_gives_a_row_for_each_graph_of_a_file(cli, tmp_path):
    (tmp_path / "a.g6").write_text("Dhc\n\nA_\nDh\n")
    done = cli("solve", "a.g6", "-", "--json", stdin="A_\nDhc\n")
    rows = [(row["file"], row.get("upper")) for row in map(json.loads, done.stdout.splitlines())]
    assert rows == [
        ("a.g6:1", 3),
        ("a.g6:3", 2),
        ("a.g6:4", None),
        ("standard input:1", 2),
        ("standard input:2", 3),
    ]
    assert done.returncode == 2
    assert len(cli("solve", "-", stdin="A_\nDhc\n").stdout.splitlines()) == 3
    assert "belong to one graph" in cli("solve", "a.g6", "-o", "out").stderr


def test_a_graph6_string_stands_for_a_file(cli):
    assert "number is 3" in cli("solve", "Dhc", "--format", "graph6").stdout
    assert "add --format graph6" in cli("solve", "Dhc").stderr
    assert "graph6" not in cli("solve", "missing").stderr


@pytest.mark.skipif(not shutil.which("nauty-copyg"), reason="nauty is not installed")
def test_incremental_sparse6_is_read_across_batches(cli, geng):
    lines = geng("8")
    incremental = subprocess.check_output(["nauty-copyg", "-qi"], input=lines, text=True)
    assert incremental.count("\n;") > 1000
    found, expected = (cli("census", "--each", stdin=text).stdout.split() for text in (incremental, lines))
    assert found[1::2] == expected[1::2]
    assert all(
        ours == theirs or ours[0] == ":" for ours, theirs in zip(found[::2], expected[::2], strict=True)
    )
    assert take_census(incremental.splitlines(), each=True).values == list(map(int, expected[1::2]))
    rows = cli("solve", "-", "--json", stdin="".join(incremental.splitlines(True)[:40])).stdout.splitlines()
    assert [json.loads(row)["edges"] for row in rows] == [
        len(nx.from_graph6_bytes(x.encode()).edges) for x in lines.split()[:40]
    ]
