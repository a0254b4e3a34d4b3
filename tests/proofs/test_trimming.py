import contextlib
import itertools
import random

import dratify
import pytest

from cliquecolor.cliques.evidence import DELETE
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.trimming import Trimmed
from cliquecolor.search.sat import log
from cliquecolor.search.sat.encoding import flat
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE, Session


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
        with contextlib.closing(Session(8192, prove=True)) as solver:
            replies = [solver.solve(flat(formula).tobytes(), 300)]
            while replies[-1].status == UNKNOWN:
                replies.append(solver.solve(b"", 300))
        if replies[-1].status == UNSATISFIABLE:
            steps = [*(log.read(reply.proof) for reply in replies), flat([[]])]
            assert holds(formula, Trimmed(8192, flat(formula), steps, Limits()))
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
