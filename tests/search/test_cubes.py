import math

import pytest

from cliquecolor.core.limits import Limits
from cliquecolor.search import branching
from cliquecolor.search.cubes.frontier import Frontier
from cliquecolor.search.sat import cubes
from tests.search.instances import check, lazy, listed
from tests.search.symmetric import cases


@pytest.fixture(autouse=True)
def _brief_look_for_symmetry(monkeypatch):
    for module in (branching, cubes):
        monkeypatch.setattr(module, "_SYMMETRY_SECONDS", 0.01)


def conquer(job, depth):
    """The first coloring, or None. Cubes of fewer than `depth` choices are taken to be too hard."""

    class Reluctant(job.solver):
        def decide(self, cube, seconds):
            return None if len(cube) < depth and self.branch(cube) else super().decide(cube, 0.1)

    job, frontier = job._replace(solver=Reluctant), Frontier(1e-5)
    while frontier.ready:
        outcome = job.run(frontier.ready[0], Limits())
        assert job.load(job.dump(outcome)) == outcome._replace(recalled=True)
        if outcome.colors is not None:
            return outcome.colors
        frontier.take(outcome)
    assert math.isclose(frontier.refuted, 1)
    return None


@pytest.mark.parametrize(
    ("module", "kind", "seeds"),
    [(branching, listed, range(2000)), (cubes, listed, range(2000, 2500)), (cubes, lazy, range(2500, 2550))],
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
