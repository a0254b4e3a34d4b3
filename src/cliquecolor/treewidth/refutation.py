"""The evidence of tables that ran empty. For it they are filled once more, and all are kept."""

import numpy as np

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import offsets
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.treewidth.lemmas import Explainer
from cliquecolor.treewidth.plan import Plan
from cliquecolor.treewidth.walk import Walk

_BATCH = 1 << 14  # steps


def explain(walk: Walk, cliques: Cliques) -> Evidence:
    """The lemmas come step by step, and each is deleted after its last use."""
    domains = walk.domains
    width = max(int(domains.sizes.max() - 1).bit_length(), 1)
    if width * (np.diff(walk.plan.scope_starts).max() + 1) > 64:
        raise MemoryLimitError("the colors of a bag do not fit a word")
    list(walk.stretches())
    assert not walk.alive
    plan = _ending(walk.plan, walk.last_step)
    explainer = Explainer(walk.tables, plan, walk.last_step, width, tuning.CHAIN, walk.limits)
    lemmas, made, last_use = explainer.search()
    spent = last_use < made.max()
    events = np.argsort(np.append(2 * made, 2 * last_use[spent] + 1), kind="stable")
    numbers, deleted = np.append(lemmas, lemmas[spent])[events], (events >= len(lemmas)).view(np.uint8)
    first = domains.starts[: 0 if domains.binary else None]
    steps = (
        explainer.clauses(numbers[i : i + _BATCH], deleted[i : i + _BATCH], first)
        for i in range(0, len(events), _BATCH)
    )
    order = plan.vertex[-1:].tolist() if domains.symmetric else []
    return Evidence(domains, cliques, steps, order=order, ordered=len(order))


def _ending(plan: Plan, last: int) -> Plan:
    """The steps up to this one, and then one for each vertex of its scope."""
    scope = plan.scopes[plan.scope_starts[last] : plan.scope_starts[last + 1]]
    scope_sizes = np.append(np.diff(plan.scope_starts[: last + 2]), np.arange(len(scope))[::-1])
    child_counts = np.append(np.diff(plan.child_starts[: last + 2]), np.ones(len(scope), int))
    return plan._replace(
        vertex=np.append(plan.vertex[: last + 1], scope),
        scope_starts=offsets(scope_sizes),
        scopes=np.concatenate(
            [plan.scopes[: plan.scope_starts[last]], *(scope[i:] for i in range(len(scope) + 1))]
        ),
        child_starts=offsets(child_counts),
        children=np.append(
            plan.children[: plan.child_starts[last + 1]], np.arange(last, last + len(scope), dtype=np.int32)
        ),
    )
