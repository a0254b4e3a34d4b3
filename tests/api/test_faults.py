"""What goes wrong around a computation is told truly, and loses no result."""

import contextlib
import dataclasses
import json
import pickle
import subprocess
import sys
from unittest import mock

import networkx as nx
import numpy as np
import pytest

import cliquecolor as cc
from cliquecolor.core.errors import naming_flags
from cliquecolor.core.limits import Limits
from cliquecolor.search.sat.process import Child

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs devices, and a limit on files")


def with_small_files(size, *arguments, stdin, cwd):
    import resource

    return subprocess.run(
        [sys.executable, "-m", "cliquecolor", *arguments],
        input=stdin,
        capture_output=True,
        text=True,
        cwd=cwd,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )


@posix
def test_a_checkpoint_that_fills_up_is_named_and_the_result_is_kept(cli, tmp_path):
    arguments, lines = ("census", "--json", "--checkpoint", "c.jsonl"), "Dhc\n" * 5000
    run = with_small_files(130, *arguments, stdin=lines, cwd=tmp_path)
    assert run.stderr.count("c.jsonl: cannot write the checkpoint") == 1
    assert (run.returncode, json.loads(run.stdout)["counts"]) == (0, {"3": 5000})
    assert cli(*arguments, stdin=lines).stdout == run.stdout


@posix
def test_a_checkpoint_that_cannot_be_begun_is_named(cli, tmp_path):
    run = cli("census", "--checkpoint", "/dev/null", stdin="Dhc\n")
    assert (run.returncode, run.stderr) == (2, "/dev/null: a checkpoint must be a regular file\n")
    run = with_small_files(9, "solve", "-", "--checkpoint", "c.jsonl", stdin="Dhc\n", cwd=tmp_path)
    assert run.returncode == 2 and run.stderr.startswith("c.jsonl: cannot write the checkpoint")


@posix
def test_a_census_keeps_its_tally_if_the_unknown_graphs_cannot_be_written(cli, hard_line):
    run = cli("census", "--json", "--timeout", 0, "--unknown-out", "/dev/full", stdin=hard_line)
    assert (run.returncode, json.loads(run.stdout)["unknown"]) == (2, 1)
    assert "/dev/full: cannot write" in run.stderr


@pytest.mark.parametrize("function", [cc.solve, cc.clique_coloring, cc.clique_chromatic_number])
def test_ctrl_c_is_the_plain_exception_for_which_python_exits_with_130(function):
    with (
        mock.patch.object(Limits, "run", side_effect=KeyboardInterrupt),
        pytest.raises(KeyboardInterrupt) as caught,
    ):
        function(nx.cycle_graph(5), method="sat")
    assert caught.type is KeyboardInterrupt
    assert pickle.loads(pickle.dumps(caught.value)).result.status == "unknown"


@pytest.mark.filterwarnings("error")
def test_a_result_is_true_if_the_colors_suffice():
    assert [bool(cc.solve(nx.cycle_graph(5), k)) for k in (None, 2, 3)] == [True, False, True]
    assert cc.solve(nx.empty_graph(0), 0) and not cc.solve(nx.empty_graph(1), singletons=True)


@pytest.mark.parametrize(
    ("limit", "error"), [({"timeout": 0}, cc.TimeLimitError), ({"memory": "1M"}, cc.MemoryLimitError)]
)
def test_the_truth_of_an_unknown_result_raises_its_limit(limit, error):
    result = pickle.loads(pickle.dumps(cc.solve(nx.complete_graph(30), 2, method="treewidth", **limit)))
    with pytest.raises(error) as caught:
        bool(result)
    assert (str(caught.value), caught.value.lower) == (result.reason, 2)
    assert json.loads(json.dumps(dataclasses.asdict(result)))["reason"] == result.reason


@pytest.mark.parametrize("keyword", ["proof", "checkpoint"])
@pytest.mark.parametrize("name", ["no/file", ".", "x" * 300])
def test_solve_tries_its_files_before_the_work(tmp_path, keyword, name):
    with pytest.raises(cc.InputError, match="cannot write the file"):
        cc.solve(nx.cycle_graph(5), timeout=0, **{keyword: tmp_path / name})


@posix
def test_a_proof_that_fills_the_disk_does_not_take_the_result_with_it():
    with pytest.warns(UserWarning, match="/dev/full: cannot write"):
        result = cc.solve(nx.cycle_graph(5), proof="/dev/full")
    assert (result.upper, result.proof) == (3, None)


def test_an_error_names_keywords_in_python_and_flags_on_the_command_line():
    assert cc.solve(nx.cycle_graph(5), timeout=0).reason.endswith("raise `timeout`")
    with naming_flags():
        assert cc.solve(nx.cycle_graph(5), timeout=0).reason.endswith("raise --timeout")


def test_an_error_leaves_the_users_text_as_it_is():
    with pytest.raises(cc.InputError, match=r"^runs/--method sat\.gr: "):
        cc.read_graph("runs/--method sat.gr")
    with pytest.raises(cc.InputError, match="'a --timeout' is in the lists"):
        cc.solve(nx.path_graph(2), lists={"a --timeout": [1]})


@pytest.mark.parametrize(("n", "is_advised"), [(40, True), (55, False), (100, False)])
def test_more_memory_is_advised_only_if_a_machine_can_have_it(n, is_advised):
    reason = cc.solve(nx.complete_graph(n), method="treewidth").reason
    assert 'use method="auto"' in reason and ("raise `memory`" in reason) == is_advised


def test_the_sat_solver_finds_python_if_that_is_embedded(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", "")
    with contextlib.closing(Child(1, 1 << 30)) as child:
        assert child.solve(np.array([1, 0], np.int32).tobytes(), 9, Limits()).model
    monkeypatch.setattr(sys, "base_exec_prefix", str(tmp_path))
    with pytest.raises(cc.InputError, match=r"sys\.executable"):
        Child(1, 1 << 30)
