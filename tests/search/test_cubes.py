import copy
import math
import random

import networkx as nx
import pytest

from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.search import branching
from cliquecolor.search.cubes.frontier import Frontier
from cliquecolor.search.cubes.tasks import WHOLE, Outcome, Task
from cliquecolor.search.sat import cubes
from tests.search.instances import check, lazy, listed
from tests.search.symmetric import cases


@pytest.fixture(autouse=True)
def _brief_look_for_symmetry(monkeypatch):
    for module in (branching, cubes):
        monkeypatch.setattr(tuning, "BRANCHING_SYMMETRY" if module is branching else "CUBES_SYMMETRY", 0.01)


def conquer(job, depth):
    """The first coloring, or None. Cubes of fewer than `depth` choices are taken to be too hard."""

    def reluctant(job, limits, make=job.solver):
        solver = make(job, limits)
        decide = solver.decide
        solver.decide = lambda cube, _: (
            None if len(cube) < depth and solver.branch(cube) else decide(cube, 0.1)
        )
        return solver

    job = job._replace(solver=reluctant, least_budget=1e-5)
    frontier = Frontier(job.task([WHOLE], True))
    while frontier.unstarted:
        outcome = job.run((node := frontier.start()).task, Limits())
        assert job.load(job.dump(outcome)) == outcome._replace(recalled=True)
        if outcome.colors is not None:
            return outcome.colors
        frontier.end(node, outcome)
    assert len(list(frontier.take())) == frontier.done
    assert math.isclose(frontier.refuted, 1)
    return None


@pytest.mark.parametrize(
    ("module", "kind", "seeds"),
    [(branching, listed, range(1000)), (cubes, listed, range(2000, 2250)), (cubes, lazy, range(2500, 2525))],
    ids=["branching", "sat", "lazy sat"],
)
@pytest.mark.thousands
def test_cubes_agree_with_plain_sat(module, kind, seeds):
    refuted = 0
    any_k = {"ks": (2, 2, 3), "with_lists": True} if module is cubes else {}
    for i, (graph, k, lists) in enumerate(cases(seeds, **any_k)):
        colors = conquer(module.conquest(kind(graph, k, lists), Limits(), i), i % 8)
        check(colors, graph, k, lists)
        refuted += colors is None
    assert 0.15 < refuted / len(seeds) < 0.85


def test_outcomes_depend_neither_on_when_their_tasks_end_nor_on_what_the_worker_did_before():
    job = branching.conquest(listed(nx.gnp_random_graph(90, 0.45, seed=0), 2), Limits(), 0)
    job, orders = job._replace(least_budget=3e-4), []
    for workers in (1, 5, 1000):
        frontier, rng, running, taken = Frontier(job.task([WHOLE], True)), random.Random(workers), [], []
        while frontier.untaken:
            running += [frontier.start() for _ in range(min(workers - len(running), len(frontier.unstarted)))]
            node = running.pop(rng.randrange(len(running)))
            frontier.end(node, (job if workers == 1 else copy.deepcopy(job)).run(node.task, Limits()))
            taken += frontier.take()
        orders.append(taken)
    assert len(taken) > 50
    assert orders == [taken] * 3


def test_the_parts_of_a_large_cube_go_out_untried():
    job = branching.conquest(listed(nx.gnp_random_graph(90, 0.45, seed=0), 2), Limits(), 0)
    job = job._replace(least_budget=1e-6)
    hard = job.run(job.task([WHOLE], True), Limits()).tasks[0]
    parts = job.run(hard, Limits()).tasks
    assert hard.cut
    assert {(len(task.cubes), task.cut) for task in parts} == {(1, False)}
    assert math.isclose(sum(task.share for task in parts), hard.share)


def bundles(tasks, workers, sending):
    """The sizes in which so many tasks of 10 ms each are sent."""
    frontier = Frontier(Task([WHOLE], True, 0.01))
    left = [Task([WHOLE._replace(choices=((v, 0),), share=1 / tasks)], False, 0.01) for v in range(tasks)]
    frontier.end(frontier.start(), Outcome(None, left, 0))
    return [len(frontier.bundle(workers, sending)) for _ in iter(lambda: bool(frontier.unstarted), False)]


def test_bundles_repay_their_sending_and_leave_work_for_each_worker():
    assert bundles(100, 2, 0) == [1] * 100
    for workers, last in ((2, 1), (64, 2)):
        sizes = bundles(5000, workers, 0.003)
        assert sum(sizes) == 5000
        assert workers < len(sizes) < 500
        assert sizes == sorted(sizes, reverse=True)
        assert sizes[-1] == last
