"""The race on a part that cannot be simplified: SAT on one core, the kernels on the other, tables between.

The winner does not depend on the clock. If both find a coloring in the same round, that of the kernels
counts; and a round is cut short only once the other side has nothing left to find.
"""

import contextlib
import logging
import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import cache, partial
from itertools import islice
from typing import TypeAlias

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import MemoryLimitError, TimeLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.kernels import Kernels
from cliquecolor.portfolio.realize import realize
from cliquecolor.portfolio.tables import HEAD_START, Tables
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Search, Verdict, advance, rounds
from cliquecolor.search.sat.method import SatSearch
from cliquecolor.treewidth.planner import widest

log = logging.getLogger(__name__)

Step: TypeAlias = Callable[[], Verdict | None]

_LAZY_SECONDS = 1.0  # of search among many cliques, before a decomposition is looked for
_LAST_ROUNDS = 6  # of local search, once the SAT solver is out of memory


def all_of(searches: Sequence[Search], combine: Callable[[list[Int32s]], Int32s]) -> Search:
    """Give each of one or more searches a round in turn, until one is refuted or all have their colorings."""
    with contextlib.ExitStack() as stack:
        waiting = {i: stack.enter_context(contextlib.closing(search)) for i, search in enumerate(searches)}
        colorings: dict[int, Int32s] = {}
        while True:
            for i, search in list(waiting.items()):
                if verdict := advance(search):
                    if verdict.colors is None:
                        return verdict
                    colorings[i] = verdict.colors
                    del waiting[i]
                    if not waiting:
                        return verdict._replace(colors=combine([colorings[i] for i in sorted(colorings)]))
            yield


def race(
    constraints: Constraints, context: Context, hint: Int32s | None = None, first_round: int = 0
) -> Search:
    """Decide one part. The local search starts from `hint`."""
    limits = context.limits
    with (
        limits.share() as sat_limits,
        limits.share() as kernel_limits,
        contextlib.closing(SatSearch(constraints, context.children, sat_limits, context.seed)) as sat,
    ):
        kernels = Kernels(constraints, context._replace(limits=kernel_limits), hint)
        tables = cache(partial(_tables, constraints, context))
        spent, tables_from = sum(islice(rounds(), first_round)), _seconds_before_tables(constraints)
        lengths = rounds(first_round)
        while True:
            seconds = next(lengths)
            if spent >= tables_from and (verdict := tables().attempt(HEAD_START + 2 * spent)):
                return verdict
            try:
                sat.prepare(seconds)
                verdict = _side_by_side(
                    partial(sat.step, seconds), sat_limits, partial(kernels.step, seconds), kernel_limits
                )
            except MemoryLimitError as error:
                sat.close()
                return (yield from _without_sat(error, kernels, tables()))
            if verdict:
                return verdict
            limits.check()
            spent += seconds
            yield


def _without_sat(error: MemoryLimitError, kernels: Kernels, tables: Tables) -> Search:
    log.info("going on without SAT: %s", error)
    for seconds in islice(rounds(), _LAST_ROUNDS):
        yield
        if verdict := kernels.step(seconds):
            return verdict
    if verdict := tables.attempt(math.inf):
        return verdict
    raise error


def _side_by_side(sat: Step, sat_limits: Limits, kernels: Step, kernel_limits: Limits) -> Verdict | None:
    """One round of both. The SAT solver stays with this thread, since its process lives no longer."""
    if sat_limits.threads == 1:
        return kernels() or sat()
    outcome: Future[Verdict | None] = Future()

    def run_kernels() -> None:
        try:
            outcome.set_result(kernels())
        except BaseException as error:
            outcome.set_exception(error)
        if outcome.exception() or outcome.result():
            sat_limits.stop()

    thread = threading.Thread(target=run_kernels, name="cliquecolor kernels", daemon=True)
    thread.start()
    verdict = None
    try:
        verdict = sat()
        if verdict and verdict.colors is None:
            kernel_limits.stop()
            return verdict
    except TimeLimitError:
        pass  # the kernels were first, or they are about to raise the same
    except MemoryLimitError:
        if not outcome.result():
            raise
    finally:
        thread.join()
    return outcome.result() or verdict


def _seconds_before_tables(constraints: Constraints) -> float:
    """How long to search before so much as looking for a decomposition."""
    if constraints.graph is not None:
        return _LAZY_SECONDS
    return 0.03 + 3e-7 * float((constraints.cliques.sizes**2).sum())


def _tables(constraints: Constraints, context: Context) -> Tables:
    domains, cliques, graph, _ = constraints
    if graph is None and cliques.sizes.max() <= widest(domains):
        graph = realize(domains.n, cliques, context.limits)
    if graph is None:
        return Tables([], domains.n)
    return Tables.found(graph, domains, context, many_cliques=constraints.graph is not None)
