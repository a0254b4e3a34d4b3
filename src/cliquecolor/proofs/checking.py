"""Leading the judge through a refutation. Nothing here is trusted."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Protocol, cast

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs.certifying import certify
from cliquecolor.proofs.checker.judge import Judge
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.steps import Replayer, count, hinted

_WAITING = 4  # bundles for each thread
_BUNDLE = 1 << 10  # numbers


class Listener(Protocol):
    """It hears the steps that the judge has taken, in their order."""

    def hear(self, steps: Int32s) -> None: ...

    def end_lemma(self) -> None: ...

    def end_trees(self) -> None: ...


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
    listener: Listener | None = None,
) -> None:
    """The judge has built the formula. The trees are shared among the threads, unless someone listens."""
    clauses, own, part = count(judge.clauses(with_lemmas=False)), threading.local(), limits.share()

    def heard(batches: Iterable[Int32s]) -> Iterator[Int32s]:
        for batch in batches:
            yield batch
            if listener:
                listener.hear(batch)

    def replay(bundle: list[tuple[int, Int32s]]) -> None:
        if not hasattr(own, "replayer"):
            own.replayer = Replayer(obstruction, clauses, part)
        for number, tree in bundle:
            judge.take_lemma(heard(own.replayer.hinted(number, tree)))
            if listener:
                listener.end_lemma()

    threads = 1 if listener else max(min(limits.threads, limits.memory // Replayer.size(obstruction)), 1)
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
    if listener:
        listener.end_trees()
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
