import gzip
import json

import networkx as nx
import pytest

from tests import brute
from tests.platforms import interruptible


@pytest.mark.parametrize(
    ("arguments", "counts"),
    [
        ("-c 8", {"2": 10922, "3": 195}),
        ("-cs 8", {"2": 10922, "3": 195}),
        ("-t 11", {"1": 1, "2": 32302, "3": 72767, "4": 1}),
    ],
)
def test_graphs_piped_from_geng_have_the_known_tallies(cli, geng, arguments, counts):
    done = cli("census", "--json", stdin=geng(arguments))
    report = json.loads(done.stdout)
    assert (done.returncode, report["counts"], report["graphs"]) == (0, counts, sum(counts.values()))


def test_matching_lines_pass_through_unchanged_and_in_order(cli, tmp_path):
    graphs = brute.atlas()[1:]
    writers = [nx.to_graph6_bytes, nx.to_sparse6_bytes]
    lines = [writers[i % 2](graph, header=False).decode() for i, graph in enumerate(graphs)]
    matches = [line for line, g in zip(lines, graphs, strict=True) if not brute.colorable(g, 2)]
    (tmp_path / "a.g6.gz").write_bytes(gzip.compress("".join(lines * 20).encode()))
    done = cli("census", "a.g6.gz", "-", "--at-least", 3, "--json", stdin=">>graph6<<\n\nDhc")
    assert done.stdout == "".join(matches * 20) + "Dhc\n"
    assert json.loads(done.stderr)["orders"]["5"] == {
        "graphs": 681,
        "counts": {"1": 20, "2": 640, "3": 21},
        "unknown": 0,
    }


def test_the_table_has_a_row_for_each_order(cli):
    assert cli("census", stdin="Dhc\n@\nD~{\n").stdout.splitlines() == [
        "order  graphs  1 color  2 colors  3 colors",
        "    1       1        1         0         0",
        "    5       2        0         1         1",
        "  all       3        1         1         1",
    ]


def test_no_graphs_make_an_empty_tally(cli):
    done = cli("census", "--json")
    assert (done.returncode, json.loads(done.stdout)["graphs"]) == (0, 0)


def test_a_bad_line_ends_the_run_with_its_number(cli):
    done = cli("census", "--at-least", 3, stdin="Dhc\n" * 5000 + "Dh\n" + "Dhc\n" * 5000)
    assert (done.returncode, done.stdout) == (2, "Dhc\n" * 5000)
    assert done.stderr.startswith("standard input:5001: ")


def test_a_graph_at_the_limit_is_counted_and_written_out(cli, tmp_path, hard_line):
    lines = f"Dhc\n{hard_line}\nA_\n"
    done = cli("census", "--timeout", 0.2, "--json", stdin=lines)
    report = json.loads(done.stdout)
    assert (done.returncode, report["graphs"], report["unknown"]) == (3, 3, 1)
    assert report["counts"] == {"2": 1, "3": 1}
    assert done.stderr.startswith("standard input:2: unknown")
    assert done.stderr.endswith(f": {hard_line}\n")
    done = cli("census", "--timeout", 0.2, "--unknown-out", "hard.s6", "--at-least", 9, stdin=lines)
    assert (done.returncode, done.stdout, (tmp_path / "hard.s6").read_text()) == (3, "", hard_line + "\n")


def test_shards_of_geng_add_up(cli, geng):
    done = cli("census", "--geng", "-c 8", "--shards", 7, "--at-least", 2, "--json")
    assert json.loads(done.stderr)["counts"] == {"2": 10922, "3": 195}
    assert done.stdout == "".join(geng(f"-c 8 {residue}/7") for residue in range(7))


@pytest.mark.parametrize("arguments", ["-c 5 out.g6", "-c 5 0/2", "-cu 5", "-c 5; touch out.g6"])
def test_geng_is_given_only_arguments_that_make_it_write_graphs(cli, tmp_path, arguments):
    done = cli("census", "--geng", arguments)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert done.stderr.startswith("--geng")


def test_a_failure_of_geng_is_no_tally(cli, geng):
    done = cli("census", "--geng", "-c 500")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("geng -c 500 0/1: failed")


@pytest.mark.parametrize("arguments", [["--shards", 2], ["a.g6", "--geng", "5"], ["absent.g6"]])
def test_wrong_usage_is_bad_input(cli, arguments):
    assert cli("census", *arguments).returncode == 2


def test_ctrl_c_prints_the_tally_so_far(tmp_path):
    arguments = ["census", "--at-least", "3", "--json", "--threads", "1"]
    with interruptible(tmp_path, *arguments) as (
        census,
        interrupt,
    ):
        census.stdin.write(b"Dhc\n" + b"A_\n" * 100_000)
        census.stdin.flush()
        assert census.stdout.readline() == b"Dhc\n"
        interrupt()
        report = json.loads(census.stderr.readlines()[-1])
    assert (census.returncode, report["complete"]) == (130, False)
