"""Runs of the package on an instance, each held against the known answer."""

import contextlib
import itertools
import logging
import math
import random
import tempfile
import warnings
from pathlib import Path

import cliquecolor as cc
from cliquecolor.portfolio import table
from cliquecolor.portfolio.methods import COUNTERS, METHODS
from tests.model import instances
from tests.model.steering import steered

_RUNS = 4  # on each instance
_LISTED = 13  # colorings
_TIMEOUT = 1.5  # some steering values are hopeless; the bounds so far must be right all the same

DECIDERS = {"backtracking", *(row.name for row in table.AUTO)}
DECIDERS |= {f"counting by {name}" for name in ("branching", "cubes", "treewidth", "rejection", "product")}
DECIDERS.add("enumerating by backtracking from a coloring")


def try_seed(seed, tally):
    """`tally` counts the runs, those that met the limit, and the rules and engines that decided something."""
    rng = random.Random(seed)
    instance, value = instances.draw(rng)
    for _ in range(_RUNS):
        run = rng.choices([_solve, _witness, _count], [16, 2, 3])[0]
        options = instance.options | {"threads": rng.choice([1, 1, 2, 3]), "timeout": _TIMEOUT}
        with (
            steered(rng, run is _count) as steering,
            _listening(tally),
            tempfile.TemporaryDirectory() as folder,
        ):
            try:
                tally["runs"] += 1
                run(rng, instance, value, options, Path(folder))
            except (cc.LimitError, instances.TooHardError):
                tally["limits"] += 1
            except Exception as error:
                error.add_note(f"seed {seed}: {run.__name__}, value {value}, {options}, {steering}")
                raise


@contextlib.contextmanager
def _listening(tally):
    class Handler(logging.Handler):
        def emit(self, record):
            if record.msg == "decided by %s" or record.args[:1] == ("backtracking",):
                tally[record.args[0]] += 1
            elif record.msg in ("counting by %s", "enumerating by %s"):
                tally[record.getMessage()] += 1

    logger, handler = logging.getLogger("cliquecolor"), Handler()
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    logger.propagate = False
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(logging.NOTSET)
        logger.propagate = True


def _near(rng, value):
    return max(min(value, 6) - rng.choice([-1, 0, 0, 1, 1, 2]), 0)


def _methods(instance):
    """Those that take it, and are quick on it."""
    sizes = {"treewidth": 25, "cliquewidth": 25, "subsets": 14}
    is_maximal = instance.options.get("cliques") == "maximal"
    return [
        name
        for name, entry in METHODS.items()
        if (entry.takes_lists or not instance.lists)
        and (entry.any_sets or is_maximal)
        and instance.n <= sizes.get(name, math.inf)
    ]


def _solve(rng, instance, value, options, folder):
    method = "auto" if rng.random() < 0.75 else rng.choice(_methods(instance))
    options |= {"k": rng.choice([None, _near(rng, value)]), "method": method, "seed": rng.randrange(100)}
    if rng.random() < 0.1:
        options["memory"] = rng.choice(["100K", "3M", "200M"])
    if rng.random() < 0.1:
        options["start"] = {v: rng.randint(1, 5) for v in range(instance.n) if rng.random() < 0.98}
    if rng.random() < 0.1 and instance.n <= 40:
        kinds = ["tree"] + ["branch"] * ("cliquewidth" in _methods(instance) and method != "treewidth")
        options["decomposition"] = cc.decompose(instance.subject, rng.choice(kinds), effort=0)
    if rng.random() < 0.2:
        options["proof"] = folder / "proof"
    if rng.random() < 0.05 and METHODS[method].has_cubes:
        options["checkpoint"] = folder / "checkpoint"
        _solved(instance, value, options)
        whole = options["checkpoint"].read_bytes() if options["checkpoint"].exists() else b""
        options["checkpoint"].write_bytes(whole[: rng.randint(0, len(whole))])
    result = _solved(instance, value, options)
    if "checkpoint" not in options and rng.random() < 0.3:
        other = _solved(instance, value, options | {"threads": options["threads"] % 3 + 1})
        assert other.coloring == result.coloring or other.status == "not-colorable"
    if result.proof:
        assert result.lower <= cc.verify_proof(instance.subject, result.proof, **instance.options) <= value


def _solved(instance, value, options):
    with warnings.catch_warnings(action="ignore"):
        result, k = cc.solve(instance.subject, **options), options["k"]
    assert result.lower <= value <= (math.inf if result.upper is None else result.upper), result
    if result.coloring is not None:
        assert instance.is_coloring(result.coloring, result.upper)
    if result.status == "unknown":
        raise cc.LimitError
    if value > (1000 if k is None else k):
        assert result.status == "not-colorable", result
    elif k is None:
        assert (result.status, result.lower, result.upper) == ("optimal", value, value), result
    else:
        assert result.status == "colorable" and result.upper <= k, result
    return result


def _witness(rng, instance, value, options, folder):
    k = options["k"] = _near(rng, value)
    found = cc.witness(instance.subject, **options)
    assert (found is None) == (value <= k)
    if found is not None:
        assert not instance.suffice(k, found.witness)
        if found.minimal and found.witness:
            assert instance.suffice(k, set(found.witness) - {rng.choice(found.witness)})


def _count(rng, instance, value, options, folder):
    """Against plain SAT where the colorings are few, and else against another method."""
    k = options["k"] = _near(rng, value) + rng.choice([0, 0, 1, 20 * (instance.n < 12)])
    methods = [name for name in COUNTERS if name in (*_methods(instance), "branching")]
    options |= {"method": rng.choice(["auto", "auto", "branching", rng.choice(methods)])}
    options["timeout"] = _TIMEOUT / 3
    if rng.random() < 0.1:
        options["memory"] = rng.choice(["30K", "300K"])
    cubes = (
        {"checkpoint": folder / "checkpoint"} if rng.random() < 0.1 and options["method"] == "auto" else {}
    )
    known = instance.colorings(k, _LISTED) if value <= k else []
    listed = list(itertools.islice(cc.enumerate_clique_colorings(instance.subject, **options), _LISTED))
    assert len({tuple(coloring.values()) for coloring in listed}) == len(listed) == len(known)
    assert all(instance.is_coloring(coloring, k) for coloring in listed)
    if len(known) == _LISTED and instance.n > (40 if k == 2 else 20):
        return
    count = cc.count_clique_colorings(instance.subject, **options, **cubes)
    assert min(count, _LISTED) == len(known)
    drawn = cc.sample_clique_colorings(instance.subject, n=2, seed=rng.randrange(100), **options)
    assert len(drawn) == 2 * bool(known) and all(instance.is_coloring(one, k) for one in drawn)
    if count >= _LISTED:
        other = "branching" if options["method"] == "treewidth" else "treewidth"
        assert count == cc.count_clique_colorings(instance.subject, **options | {"method": other})
