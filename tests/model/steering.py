"""Random values for all that steers a search."""

import contextlib
import dataclasses

import pytest

from cliquecolor.core import builds, costs, tuning
from cliquecolor.portfolio import counting, table
from cliquecolor.portfolio.runners import Cubes, Rule

_FACTORS = (1e-7, 1e-5, 1e-3, 0.02, 0.1, 0.3, 3, 10)

# Beyond these a search would not end, or not soon.
_RANGES = {
    "REFUTATION_PATIENCE": (10**6, 10**6),  # and below this the coloring may depend on the threads
    "FIRST_ROUND": (1e-5, 1),
    "LONGEST_ROUND": (0.002, 1),
    "LAZY_SHRINKAGE": (0, 0.99),
    "MANY_COLORS": (2, 100),
    "FAN": (2, 50),
    "FOR_THE_CHECK": (0, 0.6),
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
    "BRIEF_COUNT": (1e-7, 0.02),
    "PERMUTATIONS": (1, 900),  # and a certificate holds no more than 1,000
}


def _scaled(name, value, factor):
    if isinstance(value, tuple):
        return tuple(_scaled(name, item, factor) for item in value)
    least, most = _RANGES.get(name, (1 if isinstance(value, int) else 0, float("inf")))
    return type(value)(min(max(value * factor, least), most))


def _rows(rng, rows, star):
    """Most rows decide something only if the quicker ones are out, or late."""
    exact, out = rng.choice([row for row in rows if row.exact]), rng.choice([0.1, 0.6, 0.9])

    lead = rng.choice([0, 0.004])  # of the star over the other engines

    def stays(row):
        is_needed = (
            row is exact or row.runner is exact.runner is Cubes or row.name in ("listing", "stripping")
        )
        return is_needed or row is star or rng.random() > (0.1 if row.runner is Rule else out)

    def changed(row):
        early = 100 if row is star and row.runner is not Rule else rng.choice([0, 0, 0.05])
        wait = 0 if row is star or row.runner is Rule else lead

        def is_due(part, spent):
            return (spent >= wait or part.context.is_aside) and row.is_due(part, spent + early)

        return dataclasses.replace(row, share=row.share * rng.choice([0.1, 1, 10]), is_due=is_due)

    return [changed(row) for row in rows if stays(row)]


@contextlib.contextmanager
def steered(rng, counts=False):
    """It gives the values that it has changed."""
    share, changed, star = rng.choice([0.15, 0.4, 0.7]), {}, rng.choice(table.AUTO)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in vars(tuning).items():
            if name.isupper() and rng.random() < share:
                changed[name] = _scaled(name, value, rng.choice(_FACTORS))
        if rng.random() < 0.4:  # the graph then seems to have too many cliques, which takes all of these
            changed |= {"FEW_CLIQUES": rng.choice([1, 10, 40]), "FEW_PER_EDGE": 0}
        if rng.random() < 0.4:
            changed["DESCENT_EDGES"] = 1
        if rng.random() < 0.6 or star.name.startswith("dense"):
            changed["DENSE_PARTS"] = rng.randint(4, 12), rng.randint(13, 24)
            changed["CROWDED"] = 0
        if star.name in ("dense spots", "walk"):
            changed |= {"CROWDED": 999, "DENSE_PARTS": (rng.randint(4, 8), 12, 20), "FEW_CLIQUES": 10**5}
            changed["SPOT_HASTE"] = 1
        if rng.random() < 0.5:
            changed |= dict.fromkeys(
                ["SOON", "SOLO", "UNLISTED", "SETUP_PER_MEMBER", "MODULES_AFTER", "LAZY_TABLES"], 0
            )
        if counts and rng.random() < 0.8:  # the tables seem dear, and the search is slow or out
            changed |= {"BRIEF_VERTICES": 0, "CHEAP_COUNT": 0.003}
            for name in ("TABLE_STEP", "SUBSET", "SUBSET_VERTEX"):
                patch.setattr(costs, name, 1e-3)
            patch.setattr(costs, "COUNTING_STEP", 1e-6)
            patch.setattr(counting, "MOST_VERTICES", rng.choice([0, 1024]))
        for name, value in changed.items():
            patch.setattr(tuning, name, value)
        budget = rng.choice([1e-5, 1e-3, 0.03])
        patch.setattr(costs, "branching_task", lambda _: budget / 10)
        patch.setattr(costs, "sat_task", lambda _: budget)
        patch.setattr(costs, "primal_graph", lambda _: 0)
        patch.setattr(builds, "AVX2", builds.AVX2 and rng.random() < 0.5)
        if rng.random() < 0.9:
            patch.setattr(tuning, "SMALL_VERTICES", 0)
        patch.setattr(table, "AUTO", _rows(rng, table.AUTO, star))
        patch.setattr(table, "SAT", _rows(rng, table.SAT, rng.choice(table.SAT)))
        yield changed
