import random

import dratify
import numpy as np
import pytest

from cliquecolor.core.errors import InternalError
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.certificate import Formula
from cliquecolor.proofs.trimming import trim
from cliquecolor.search.sat.worker import UNSATISFIABLE, Session


def formula(clauses):
    literals = np.array([literal for clause in clauses for literal in (*clause, 0)], np.int32)
    return Formula(int(abs(literals).max()), literals)


def clauses(steps):
    """In dratify's numbering, which starts two lower."""
    return [tuple(part.tolist()) for part in np.split(steps.literals - 2, steps.starts[1:-1])]


def holds(trimmed):
    core = dratify.CNF()
    core.extend(clauses(trimmed.core))
    kinds = ["d" if deletes else "a" for deletes in trimmed.refutation.deletes]
    steps = list(zip(kinds, clauses(trimmed.refutation), strict=True))
    return dratify.check_proof(core, steps, check_rat=False).ok


def check_random_formulas(variables, count):
    refuted = 0
    for seed in range(count):
        chance = random.Random(seed)
        # Spread out, so that literals take up to three bytes.
        names = chance.sample([*range(1, 300), 8191, 8192], variables)
        sizes = chance.choices([1, 2, 3], [seed % 2, seed % 3 * 10, 300], k=int(4.6 * variables))
        problem = formula(
            [[x * chance.choice([1, -1]) for x in chance.sample(names, size)] for size in sizes]
        )
        reply = Session(problem.variables, prove=True).solve(problem.clauses.tobytes(), 10**6)
        if reply.status == UNSATISFIABLE:
            assert holds(trim(problem, reply.proof, Limits()))
            refuted += 1
    assert refuted > count // 3


def test_a_trimmed_refutation_refutes_the_core():
    check_random_formulas(25, 30)


def test_long_refutations_with_deletions_are_trimmed():
    check_random_formulas(140, 9)


def test_what_leads_nowhere_is_dropped():
    problem = formula([[3, 4], [3, -4], [1, 2], [1, -2], [-1, 2], [-1, -2]])
    trimmed = trim(problem, bytes([ord("a"), 6, 0, ord("a"), 2, 0]), Limits())
    assert clauses(trimmed.core) == [(0, 2), (0, 3), (1, 2), (1, 3)]
    assert clauses(trimmed.refutation) == [(0,), (0, 2), (0, 3), ()]
    assert trimmed.refutation.deletes.tolist() == [False, True, True, False]


def test_a_false_refutation_is_a_fault():
    with pytest.raises(InternalError):
        trim(formula([[1, 2], [-1, 2], [-1, -2]]), bytes([ord("a"), 2, 0]), Limits())
