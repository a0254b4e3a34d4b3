"""Cubes under the scheduler: on any number of threads, and from a checkpoint."""

import json
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

from cliquecolor import write_graph
from cliquecolor.api.solving import solve, solve_problem
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import table
from cliquecolor.portfolio.runners import Cubes, Row
from cliquecolor.search import branching
from cliquecolor.search.cubes.tasks import Conquest
from cliquecolor.search.sat import cubes
from tests.search.instances import check, rows

FIXTURE = Path(__file__).with_name("checkpoint-1.jsonl")
REFUTED = nx.gnp_random_graph(90, 0.45, seed=0)  # two colors, in some dozens of tasks


@pytest.fixture
def cubes_alone(monkeypatch):
    def install(module, budget):
        def make(part):
            job = module.conquest(part.constraints, part.context.limits, part.context.seed)
            return job._replace(least_budget=budget)

        monkeypatch.setattr(table, "SAT", [Row("cubes", Cubes, make, exact=True)])

    return install


@pytest.fixture
def tasks(monkeypatch):
    """The tasks that were run, and not recalled."""
    started, run = [], Conquest.run
    monkeypatch.setattr(
        Conquest, "run", lambda job, task, limits: started.append(task) or run(job, task, limits)
    )
    return started


@pytest.mark.parametrize(
    ("module", "k", "n", "p"), [(branching, 2, 76, 0.45), (cubes, 3, 150, 0.1)], ids=["branching", "sat"]
)
def test_the_first_colorable_cube_wins_on_any_number_of_threads(cubes_alone, tasks, module, k, n, p):
    cubes_alone(module, 1e-4)
    colored = 0
    for seed in range(6 if module is branching else 3):  # each task of SAT starts a process
        graph = nx.gnp_random_graph(n, p, seed=seed)
        one, *more = (solve(graph, k, method="sat", threads=threads).coloring for threads in (1, 2, 7))
        assert more == [one, one]
        check(one, graph, k)
        colored += one is not None
    assert colored
    assert len(tasks) > 50


def test_progress_gives_the_share_done_and_the_time_left(cubes_alone):
    cubes_alone(branching, 1e-3)
    reports = []
    solve_problem(
        Problem(as_graph(REFUTED), 2), "sat", Limits(progress=lambda *report: reports.append(report))
    )
    shares = [done / total for stage, done, total in reports if stage.endswith(" s left")]
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.5 < shares[-1] <= 1


def test_a_checkpoint_cut_anywhere_is_resumed_and_spares_what_it_has(cubes_alone, tasks, tmp_path):
    cubes_alone(branching, 0.003)
    path = tmp_path / "checkpoint"
    assert solve(REFUTED, 2, method="sat", checkpoint=path, threads=1).status == "not-colorable"
    whole, count = path.read_bytes(), len(tasks)
    assert count > 8
    for size in [0, 20, len(whole) // 3, len(whole) // 2, len(whole) - 1, len(whole)]:
        path.write_bytes(whole[:size])
        tasks.clear()
        assert solve(REFUTED, 2, method="sat", checkpoint=path).status == "not-colorable"
        assert len(tasks) == count - min(max(whole[:size].count(b"\n") - 1, 0), count)


def test_a_resumed_run_gives_the_same_coloring(cubes_alone, tmp_path):
    cubes_alone(branching, 1e-4)
    path, graph = tmp_path / "checkpoint", nx.gnp_random_graph(70, 0.5, seed=0)
    first = solve(graph, method="sat", checkpoint=path)
    lines = path.read_bytes().splitlines(keepends=True)
    for kept in range(len(lines) + 1):
        path.write_bytes(b"".join(lines[:kept]))
        assert solve(graph, method="sat", checkpoint=path).coloring == first.coloring


@pytest.mark.parametrize(
    "change",
    [{"graph": nx.cycle_graph(7)}, {"k": 3}, {"lists": {0: [1]}}, {"seed": 1}, {"method": "sat"}],
    ids=["graph", "k", "lists", "seed", "method"],
)
def test_a_checkpoint_of_another_job_is_refused_and_left_alone(tmp_path, change):
    job = {"graph": nx.cycle_graph(5), "k": 2, "checkpoint": tmp_path / "checkpoint"}
    solve(**job)
    before = job["checkpoint"].read_bytes()
    with pytest.raises(InputError, match="different job"):
        solve(**job | change)
    assert job["checkpoint"].read_bytes() == before


@pytest.fixture
def only_cubes(monkeypatch):
    monkeypatch.setattr(
        table, "AUTO", rows("twins", "listing", "stripping", "blocks of the sets", "branching")
    )


@pytest.mark.parametrize("name", [FIXTURE.name, "checkpoint-1-tasks.jsonl"])
def test_a_stored_checkpoint_spares_its_cubes(only_cubes, tasks, tmp_path, name):
    """The file has every task of the refutation, and not the verdict."""
    path = tmp_path / "old"
    path.write_bytes(FIXTURE.with_name(name).read_bytes())
    assert solve(REFUTED, 2, checkpoint=path).lower_by == "branching"
    assert not tasks


@pytest.mark.parametrize(
    ("lost", "sixteenths"), [([1], 16), ([2], 1), ([3], 5), ([2, 4], 6), ([2, 3, 4], 11)]
)
def test_what_a_checkpoint_that_lists_cubes_lacks_is_done(
    only_cubes, monkeypatch, tmp_path, lost, sixteenths
):
    path, run, refuted = tmp_path / "old", Conquest.run, []
    path.write_text("".join(x for i, x in enumerate(FIXTURE.read_text().splitlines(True)) if i not in lost))

    def counted(job, task, limits):
        outcome = run(job, task, limits)
        refuted.append(task.share - sum(left.share for left in outcome.tasks))
        return outcome

    monkeypatch.setattr(Conquest, "run", counted)
    assert solve(REFUTED, 2, checkpoint=path).lower_by == "branching"
    assert sum(refuted) == pytest.approx(sixteenths / 16)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--checkpoint", "a", "--method", "treewidth"], "takes no scheduler and no checkpoint"),
        (["--checkpoint", "g.gr"], "g.gr"),
        (["--checkpoint", "none/a"], "none"),
        (["--checkpoint", "a", "g.gr"], "belong to one graph"),
        (["--scheduler", "nonsense://"], "no Dask scheduler"),
    ],
)
def test_bad_options_are_named(cli, tmp_path, options, cause):
    if "--scheduler" in options:
        pytest.importorskip("distributed")
    write_graph(nx.cycle_graph(5), tmp_path / "g.gr")
    done = cli("solve", "g.gr", *options)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert cause in done.stderr


def test_a_killed_solve_resumes(cli, tmp_path):
    write_graph(nx.gnp_random_graph(108, 0.5, seed=0), tmp_path / "g.gr")
    job, path = ["solve", "g.gr", "-k", "2", "--checkpoint", "checkpoint", "--json"], tmp_path / "checkpoint"
    path.touch()
    with subprocess.Popen([sys.executable, "-m", "cliquecolor", *job], cwd=tmp_path) as killed:
        while path.read_bytes().count(b"\n") < 6 and killed.poll() is None:
            time.sleep(0.01)
        killed.kill()
    before = path.read_text().split("\n")[:-1]
    assert json.loads(cli(*job).stdout)["status"] == "not-colorable"
    after = path.read_text().splitlines()
    assert after[: len(before)] == before
    assert len(before) + 1 < len(after) == 1 + len({json.loads(line)["shard"] for line in after[1:]})
