import contextlib
import itertools
import random

import dratify
import pytest

from cliquecolor.core.limits import Limits
from cliquecolor.proofs.by_sat import Refuter
from cliquecolor.proofs.checker.claims import RejectedError
from cliquecolor.proofs.hints import DELETE
from cliquecolor.proofs.steps import flat
from cliquecolor.proofs.trimming import Trimmed
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE


def holds(formula, trimmed):
    core = dratify.CNF()
    core.extend(map(dratify.from_dimacs, clause) for clause in itertools.compress(formula, trimmed.core))
    steps = [
        ("d" if DELETE in step else "a", tuple(dratify.from_dimacs(x) for x in step if x != DELETE))
        for step in trimmed.steps()
    ]
    return dratify.check_proof(core, steps, check_rat=False).ok


@pytest.mark.parametrize(("variables", "count"), [(25, 20), (140, 6)])
def test_a_trimmed_refutation_refutes_the_core(variables, count):
    refuted = 0
    for seed in range(count):
        chance = random.Random(seed)
        # Spread out, so that literals take up to three bytes.
        names = chance.sample([*range(1, 300), 8191, 8192], variables)
        sizes = chance.choices([1, 2, 3], [seed % 2, seed % 3 * 10, 300], k=int(4.6 * variables))
        formula = [[x * chance.choice([1, -1]) for x in chance.sample(names, size)] for size in sizes]
        with contextlib.closing(Refuter(8192, flat(formula), 1 << 30, Limits())) as solver:
            while (status := solver.run(300).status) == UNKNOWN:
                pass
            if status == UNSATISFIABLE:
                assert holds(formula, solver.trimmed())
                refuted += 1
    assert refuted > count // 3


def test_what_leads_nowhere_is_dropped():
    formula = flat([[3, 4], [3, -4], [1, 2], [1, -2], [-1, 2], [-1, -2]])
    trimmed = Trimmed(4, formula, [flat([[3], [1]]), flat([[], [4], []])], Limits())
    assert trimmed.core.tolist() == [False, False, True, True, True, True]
    assert all({abs(x) for x in step} <= {1, 2} for step in trimmed.steps())
    assert list(trimmed.steps()).count([]) == 1


def test_a_false_refutation_is_found_out():
    with pytest.raises(RejectedError):
        Trimmed(2, flat([[1, 2], [-1, 2], [-1, -2]]), [flat([[1], []])], Limits())
