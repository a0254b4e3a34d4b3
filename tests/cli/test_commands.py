import json
import os
import signal
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import pytest

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.cli import app
from tests.platforms import interruptible, not_on_windows

COMMAND = [sys.executable, "-m", "cliquecolor"]


@pytest.fixture(autouse=True)
def files(tmp_path):
    cc.write_graph(nx.cycle_graph(range(1, 6)), tmp_path / "c5.gr")
    cc.write_graph(families.gnp(1000, 0.03).graph, tmp_path / "hard.gr")
    (tmp_path / "bad.gr").write_text("p tw 2 1\n1 3\n")


def test_solve_prints_the_promised_json(cli):
    run = cli("solve", "c5.gr", "--method", "treewidth", "--json")
    answer = json.loads(run.stdout)
    expected = {
        "status": "optimal",
        "lower": 3,
        "upper": 3,
        "method": "treewidth",
        "width": 2,
        "vertices": 5,
        "edges": 5,
    }
    assert (run.returncode, run.stderr) == (0, "")
    assert expected.items() <= answer.items()
    assert sorted(answer["coloring"]) == list("12345")
    assert answer["seconds"] >= 0


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_what_solve_prints_is_a_coloring_that_verify_accepts(cli, options):
    run = cli("verify", "c5.gr", "-", stdin=cli("solve", "c5.gr", *options).stdout)
    assert (run.returncode, run.stdout) == (0, "valid: a clique coloring with 3 colors\n")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("solve c5.gr -k 2", 1, ""),
        ("solve bad.gr", 2, "bad.gr:2: "),
        ("solve missing.gr", 2, "missing.gr: "),
        ("solve c5.gr --method magic", 2, "there is no method"),
        ("solve c5.gr --memory lots", 2, "not an amount of memory"),
        ("solve c5.gr -k -1", 2, "-k"),
        ("solve - --lists -", 2, "only one file"),
        ("solve hard.gr --method treewidth", 3, "the tables need"),
        ("solve hard.gr --timeout 1", 3, "time limit"),
        ("solve c5.gr --timeout 0", 3, "time limit"),
        ("verify c5.gr", 2, "nothing to verify"),
        ("count hard.gr -k 3 --method treewidth", 3, "the tables need"),
        ("enumerate c5.gr -k 2", 1, "no clique coloring"),
        ("sample c5.gr -k 2", 1, "no clique coloring"),
        ("decompose c5.gr --kind branch -o x.td", 2, "--kind tree"),
    ],
)
def test_each_outcome_has_its_exit_code_and_a_plain_message(cli, arguments, code, message):
    run = cli(*arguments.split())
    assert run.returncode == code
    assert message in run.stderr
    assert "Traceback" not in run.stderr


def test_a_coloring_that_fails_our_own_check_is_never_shown(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("cliquecolor.treewidth.method.trace_coloring", lambda walk: [1, 1, 2, 1, 2])
    assert app.run(["solve", str(tmp_path / "c5.gr"), "--method", "treewidth"]) == 70
    assert capsys.readouterr().out == ""


def test_an_upper_bound_never_comes_without_its_coloring(cli, tmp_path):
    cc.write_graph(nx.cycle_graph(101), tmp_path / "odd.gr")
    answer = json.loads(cli("solve", "odd.gr", "-k", 2, "--json").stdout)
    assert [answer[field] for field in ("lower", "upper", "upper_by", "coloring")] == [3, None, None, None]


def test_verify_names_the_clique_or_the_reason(cli, tmp_path):
    def verdict(coloring, *options):
        run = cli("verify", "c5.gr", "-", "--json", *options, stdin=coloring)
        assert run.returncode == 1
        return json.loads(run.stdout)

    (tmp_path / "lists.txt").write_text("2 1 3\n")
    assert verdict("1 1\n2 2\n3 1\n4 2\n5 1\n")["clique"] == ["1", "5"]
    assert verdict("1 1\n2 2\n3 1\n4 2\n")["reason"] == "the vertex 5 has no color"
    assert "above 2" in verdict("1 1\n2 2\n3 1\n4 2\n5 3\n", "-k", 2)["reason"]
    assert "not in its list" in verdict("1 1\n2 2\n3 1\n4 2\n5 3\n", "--lists", "lists.txt")["reason"]


@pytest.mark.parametrize(("file", "widths"), [("d.td", [2]), ("d.nwk", [2]), ("d.cw", [3, 4])])
def test_a_decomposition_that_is_written_verifies_and_solves(cli, file, widths):
    assert cli("decompose", "c5.gr", "-o", file).returncode == 0
    assert json.loads(cli("verify", "c5.gr", "--decomposition", file, "--json").stdout)["width"] in widths
    assert json.loads(cli("solve", "c5.gr", "--decomposition", file, "--json").stdout)["upper"] == 3


def test_a_wrong_decomposition_is_invalid_to_verify_and_bad_input_to_solve(cli, tmp_path):
    (tmp_path / "d.td").write_text("s td 2 3 5\nb 1 1 2 3\nb 2 3 4 5\n1 2\n")
    run = cli("verify", "c5.gr", "--decomposition", "d.td")
    assert (run.returncode, "the edge 1-5 of c5.gr is in no bag" in run.stdout) == (1, True)
    assert cli("solve", "c5.gr", "--decomposition", "d.td").returncode == 2


def test_a_proof_is_saved_and_verified(cli):
    assert json.loads(cli("solve", "c5.gr", "--proof", "c5.proof", "--json").stdout)["proof"] == "c5.proof"
    assert json.loads(cli("verify", "c5.gr", "--proof", "c5.proof", "--json").stdout)["lower"] == 3
    assert cli("verify", "hard.gr", "--proof", "c5.proof").returncode == 1


def test_one_bad_file_among_many_does_not_stop_the_others(cli):
    run = cli("solve", "c5.gr", "bad.gr", "c5.gr", "--json")
    assert run.returncode == 2
    assert [json.loads(line)["status"] for line in run.stdout.splitlines()] == ["optimal", "error", "optimal"]
    assert len(cli("solve", "c5.gr", "c5.gr").stdout.splitlines()) == 3


def test_info_counts_components(cli):
    facts = json.loads(cli("info", "-", "--json", stdin="p tw 5 2\n1 2\n4 5\n").stdout)
    assert facts == {"format": "pace", "vertices": 5, "edges": 2, "components": 3}


def test_a_count_of_thousands_of_digits_is_printed_in_full(cli, tmp_path):
    cc.write_graph(nx.path_graph(6000), tmp_path / "path.gr")
    assert json.loads(cli("count", "path.gr", "-k", 11, "--json").stdout) == {"count": "11" + "0" * 5999}
    assert Decimal(cli("count", "c5.gr", "-k", 3).stdout) == 30


def test_awkward_names_come_back_in_json_lines(cli):
    run = cli("enumerate", "-", "-k", 2, "--format", "csv", stdin='source,target\n"100%d ""é""",b\n')
    assert sorted(json.loads(line)['100%d "é"'] for line in run.stdout.splitlines()) == [1, 2]


def test_the_streams_hold_the_same_bytes_whatever_the_platform_prefers(tmp_path):
    (tmp_path / "χ.txt").write_text("a b\n")
    command, environment = [*COMMAND, "solve", "χ.txt", "é.gr"], {**os.environ, "PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert "χ.txt".encode() in run.stdout and "é.gr".encode() in run.stderr
    assert b"\r" not in run.stdout + run.stderr


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere the shell does it")
def test_a_star_stands_for_the_files_that_it_matches(cli, tmp_path):
    for name in ("[1]a.g6", "[1]b.g6"):
        (tmp_path / name).write_text("Dhc\n")
    assert json.loads(cli("census", "[1]*.g6", "--json").stdout)["counts"] == {"3": 2}
    assert cli("solve", "none*.gr").returncode == 2


def test_a_reader_that_leaves_early_ends_enumerate_quietly(tmp_path):
    cc.write_graph(nx.path_graph(60), tmp_path / "path.gr")
    command = [*COMMAND, "enumerate", "path.gr", "-k", "3"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(json.loads(process.stdout.readline())) == 60
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_ctrl_c_prints_the_bounds_so_far(tmp_path):
    with interruptible(tmp_path, "solve", "hard.gr", "--json", "-v") as (process, interrupt):
        assert any(b"colors suffice" in line for line in process.stderr)
        interrupt()
        answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["status"]) == (130, "unknown")
    assert answer["lower"] < answer["upper"] == max(answer["coloring"].values())


@not_on_windows("has no `openpty`")
def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = os.openpty()
    command, environment = [*COMMAND, "solve", "hard.gr"], {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stdout=subprocess.DEVNULL, stderr=theirs
    ) as process:
        os.close(theirs)
        shown = b""
        while b"0:00:0" not in shown:
            shown += os.read(ours, 1024)
        process.send_signal(signal.SIGINT)
    os.close(ours)
    assert process.returncode == 130


@pytest.mark.parametrize("method", ["auto", "treewidth"])
def test_a_small_graph_is_solved_without_the_slow_imports(tmp_path, method):
    command = [sys.executable, "-X", "importtime", "-m", "cliquecolor", "solve", "c5.gr", "--method", method]
    imported = {
        line.split()[-1]
        for line in subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr.splitlines()
    }
    assert "numpy" in imported
    assert not imported & {"networkx", "rich", "matplotlib"}


@pytest.mark.parametrize("command", app.COMMANDS)
def test_each_command_has_an_example_in_its_help(command, capsys):
    assert app.run([command, "--help"]) == 0
    assert "Example" in capsys.readouterr().out
