"""Leading the judge through a refutation. Nothing here is trusted."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import cast

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs.certifying import certify
from cliquecolor.proofs.checker.judge import Judge
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.replay import MOST_VERTICES, Replay
from cliquecolor.proofs.steps import count, hinted

_WAITING = 4  # trees for each thread
_TINY = 32  # numbers; handing such a tree to a thread takes longer than replaying it


def check_evidence(problem: Problem, evidence: Evidence, k: int, limits: Limits) -> None:
    """Raise `RejectedError` unless its certificate proves that colors 1..k fail. No file is written."""
    names = cast(Sequence[str], problem.graph.names)  # they need no spelling
    obstruction, trees, steps = certify(evidence, k, lambda vertices: [names[v] for v in vertices], limits)
    judge = Judge(problem, replace(obstruction, kind=problem.kind), limits)
    if obstruction.heights is None:
        deque(judge.build_formula(), 0)
        lead(judge, obstruction, trees, steps, limits)
    if judge.lower_bound() <= k:
        raise RejectedError(f"it does not rule out {k} colors")


def lead(
    judge: Judge,
    obstruction: Obstruction,
    trees: Iterable[Int32s],
    steps: Iterable[Int32s],
    limits: Limits,
    listener: Callable[[Int32s], None] | None = None,
) -> None:
    """The judge has built the formula. The trees are shared among the threads, unless someone listens.

    The listener hears the steps that the judge has taken, as those of one refutation.
    """
    clauses, own, part = count(judge.clauses(with_lemmas=False)), threading.local(), limits.share()
    n, cliques = len(obstruction.names), obstruction.cliques
    size = (3 * n // 2 + 200) * (len(cliques) + 8192) + 2 * n * n  # on each thread

    def heard(batches: Iterable[Int32s]) -> Iterator[Int32s]:
        for batch in batches:
            yield batch
            if listener:
                listener(batch)

    def replay(number: int, tree: Int32s) -> None:
        if not hasattr(own, "replay"):
            if not obstruction.binary or n > MOST_VERTICES or 1 in map(len, cliques):
                cause = f"trees are for two colors, up to {MOST_VERTICES} vertices and no singletons"
                raise RejectedError(cause)
            limits.require(size, "replaying a tree needs {}")
            own.replay = fastest(Replay)(n, Cliques.from_lists(cliques), clauses)
        judge.take_lemma(heard(own.replay.hinted(number, tree, part)))

    threads = 1 if listener else max(min(limits.threads, limits.memory // size - 1), 1)
    waiting: deque[Future[None]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for number, tree in enumerate(trees, start=1):
                limits.report(f"checking the refutation, at tree {number:,}")
                if threads == 1 or len(tree) < _TINY:
                    replay(number, tree)
                else:
                    waiting.append(pool.submit(replay, number, tree))
                while len(waiting) > _WAITING * threads or (waiting and waiting[0].done()):
                    waiting.popleft().result()
            while waiting:
                waiting.popleft().result()
        finally:
            part.stop()
    judge.refute(heard(hinted(obstruction.variables, judge.clauses(with_lemmas=True), steps, limits)))
