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

_WAITING = 4  # bundles for each thread
_BUNDLE = 1 << 10  # numbers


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

    def replay(bundle: list[tuple[int, Int32s]]) -> None:
        if not hasattr(own, "replay"):
            if not obstruction.binary or n > MOST_VERTICES or 1 in map(len, cliques):
                cause = f"trees are for two colors, up to {MOST_VERTICES} vertices and no singletons"
                raise RejectedError(cause)
            limits.require(size, "replaying a tree needs {}")
            own.replay = fastest(Replay)(n, Cliques.from_lists(cliques), clauses)
        for number, tree in bundle:
            judge.take_lemma(heard(own.replay.hinted(number, tree, part)))

    threads = 1 if listener else max(min(limits.threads, limits.memory // size), 1)
    waiting: deque[Future[None]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for bundle in _bundles(trees):
                limits.report(f"checking the refutation, at tree {bundle[0][0]:,}")
                waiting.append(pool.submit(replay, bundle))
                while len(waiting) > _WAITING * threads or (waiting and waiting[0].done()):
                    waiting.popleft().result()
            while waiting:
                waiting.popleft().result()
        finally:
            part.stop()
    judge.refute(heard(hinted(obstruction.variables, judge.clauses(with_lemmas=True), steps, limits)))


def _bundles(trees: Iterable[Int32s]) -> Iterator[list[tuple[int, Int32s]]]:
    """The trees with their numbers. Handing a small one to a thread takes longer than replaying it."""
    bundle, size = [], 0
    for number, tree in enumerate(trees, start=1):
        bundle.append((number, tree))
        if (size := size + len(tree)) >= _BUNDLE:
            yield bundle
            bundle, size = [], 0
    if bundle:
        yield bundle
