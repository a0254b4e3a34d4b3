"""Random values for all that steers a search."""

import contextlib
import dataclasses

import pytest

from cliquecolor.core import builds, costs, tuning
from cliquecolor.portfolio import engines
from cliquecolor.portfolio.runners import Cubes
from cliquecolor.search import small

_FACTORS = (1e-7, 1e-5, 1e-3, 0.02, 0.1, 0.3, 3, 10)

# Beyond these a search would not end, or not soon.
_RANGES = {
    "ROUNDS": (1e-5, 1),
    "FAN": (2, 50),
    "WIDENING": (2, 40),
    "RELAXED_WIDENING": (2, 50),
    "ANNEALING_GROWTH": (1.2, 3),
    "SHRINKAGE": (0, 0.99),
    "LEAST_DIMENSIONS": (12, 16),
    "MOST_DIMENSIONS": (12, 20),
    "ORACLE_SLICE": (10, 30),
    "LAST_RESORT": (0, 0.1),
    "LONGEST_TASK": (1e-4, 4),
    "CUBE_PATIENCE": (1, 5),
    "DENSE_PARTS": (3, 1024),
}


def _scaled(name, value, factor):
    if isinstance(value, tuple):
        return tuple(_scaled(name, item, factor) for item in value)
    least, most = _RANGES.get(name, (1 if isinstance(value, int) else 0, float("inf")))
    return type(value)(min(max(value * factor, least), most))


def _table(rng, table):
    """Most engines win only if the quicker ones are out."""
    last, out = rng.choice([engine for engine in table if engine.exact]), rng.choice([0.2, 0.7, 1])
    kept = [
        e
        for e in table
        if e is last or e.runner is last.runner is Cubes or e is rng.choice(table) or rng.random() > out
    ]
    return [
        dataclasses.replace(e, share=e.share * rng.choice([0.1, 1, 10]), first_round=rng.choice([0, 0, 2]))
        for e in kept
    ]


@contextlib.contextmanager
def steered(rng):
    """It gives the values that it has changed."""
    share, changed = rng.choice([0.15, 0.4, 0.7]), {}
    with pytest.MonkeyPatch.context() as patch:
        for name, value in vars(tuning).items():
            if name.isupper() and rng.random() < share:
                changed[name] = _scaled(name, value, rng.choice(_FACTORS))
        if rng.random() < 0.4:  # the graph then seems to have too many cliques, which takes all of these
            changed |= {"FEW_CLIQUES": rng.choice([1, 10, 40]), "FEW_PER_EDGE": 0}
        if rng.random() < 0.3:
            changed |= {
                "DENSE_PARTS": (rng.randint(4, 12), rng.randint(13, 24)),
                "SUBSETS": (5, 20),
                "CROWDED": 0,
            }
        if rng.random() < 0.8:
            changed |= {
                "FIRST_WALK": 1e-9,
                "FIRST_WALK_PER_MEMBER": 0,
                "FIRST_SAT_LITERALS": 0,
                "ROUNDS": (1e-4, 1e-3, 0.003, 0.01, 0.02),
                "LAZY_SECONDS": 0,
            }
        for name, value in changed.items():
            patch.setattr(tuning, name, value)
        budget = rng.choice([1e-5, 1e-3, 0.03])
        patch.setattr(costs, "branching_task", lambda _: budget / 10)
        patch.setattr(costs, "sat_task", lambda _: budget)
        patch.setattr(costs, "primal_graph", lambda _: 0)
        patch.setattr(builds, "AVX2", builds.AVX2 and rng.random() < 0.5)
        if rng.random() < 0.9:
            patch.setattr(small, "MOST_VERTICES", 0)
        patch.setattr(engines, "AUTO", _table(rng, engines.AUTO))
        patch.setattr(engines, "SAT", _table(rng, engines.SAT))
        yield changed
