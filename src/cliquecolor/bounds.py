"""What is proven so far. Methods write here as they go, so that a limit loses nothing."""

import logging
import threading
from collections.abc import Callable
from typing import Self, TypeAlias

import numpy as np

from cliquecolor.cliques.evidence import Explanation
from cliquecolor.cliques.family import Family, Sized
from cliquecolor.core.arrays import Array, Int32s, distinct
from cliquecolor.core.errors import InternalError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem

log = logging.getLogger(__name__)

Check: TypeAlias = Callable[[Int32s], bool]  # whether a coloring leaves no forbidden set monochromatic


class Bounds:
    """Bounds on the least k for which a problem has a coloring, with what proved each."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem = problem
        self._limits = limits
        self._lock = threading.Lock()
        graph = problem.graph
        self.lower = 2 if graph.size and not isinstance(Family.of(problem), Sized) else min(graph.n, 1)
        self.lower_by = "trivial"
        self.why: Explanation | None = None  # of the lower bound
        self.upper: int | None = None
        self.upper_by: str | None = None
        self.coloring: Int32s | None = None
        self.impossible = False  # no number of colors is enough
        self.decided_by: str | None = None
        self.width: int | None = None  # of the decomposition in use; the method sets it

    def __str__(self) -> str:
        return f"{self.lower} to {self.upper} colors" if self.upper else f"at least {self.lower} colors"

    @property
    def settled(self) -> bool:
        """Whether the problem's question has its answer."""
        k = self._problem.k
        if self.impossible or (k is not None and self.lower > k):
            return True
        return self.upper is not None and self.upper <= (self.lower if k is None else k)

    def snapshot(self) -> Self:
        """A copy that no other thread is halfway through changing."""
        other = object.__new__(type(self))
        with self._lock:
            other.__dict__.update(self.__dict__)
        return other

    def offer(self, coloring: Array, by: str, check: Check | None = None) -> None:
        """Keep a coloring if it is the best so far. It is verified first, by `check` if that is given."""
        problem, colors = self._problem, np.array(coloring, np.int32)
        palette = _palette(colors)
        if colors.shape != (problem.graph.n,) or (palette and palette[0] < 1):
            raise InternalError(f"the coloring that {by} found fails our own check: a vertex has no color")
        used = palette[-1] if palette else 0
        if not problem.lists and len(palette) < used:
            colors, used = np.searchsorted(palette, colors, "right").astype(np.int32), len(palette)
        if self.upper is not None and used >= self.upper:
            return
        is_proper = check(colors) if check else Family.of(problem).violation(colors, self._limits) is None
        if not is_proper or any(colors[v] not in own for v, own in (problem.lists or {}).items()):
            raise InternalError(f"the coloring that {by} found fails our own check")
        with self._lock:
            if self.upper is None or used < self.upper:
                self.coloring, self.upper, self.upper_by = colors, used, by
                self._note(by, f"{used} colors suffice")

    def refute(self, k: int, by: str, why: Explanation | None = None) -> None:
        """Record that colors 1..k do not suffice."""
        with self._lock:
            if k >= self.lower:
                self.lower, self.lower_by, self.why = k + 1, by, why
                self._note(by, f"{k} colors do not suffice")

    def refute_all(self, by: str, why: Explanation | None = None) -> None:
        """Record that no number of colors suffices, as lists can bring about."""
        with self._lock:
            self.impossible, self.lower_by, self.why = True, by, why
            self.lower = max(self.lower, (self._problem.k or 0) + 1)
            self._note(by, "no number of colors suffices")

    def settle_if_free(self) -> None:
        """If nothing is forbidden, each vertex takes its least color. Anything needs two.

        Whether there is any clique of a size can be hard to tell.
        """
        graph, lists = self._problem.graph, self._problem.lists or {}
        if self.settled or self.lower > 1:
            return
        if graph.size and not Family.of(self._problem).is_empty(self._limits):
            self.refute(1, "trivial")
            return
        colors = np.ones(graph.n, np.int32)
        colors[list(lists)] = [allowed[0] for allowed in lists.values()]
        self.refute(int(colors.max(initial=0)) - 1, "trivial")
        if not self.settled:
            self.offer(colors, "trivial", lambda _: True)

    def _note(self, by: str, fact: str) -> None:
        log.info("%s: %s", by, fact)
        if self.upper is not None and (self.impossible or self.upper < self.lower):
            raise InternalError(f"{self.lower_by} and {self.upper_by} contradict each other")
        if self.settled and self.decided_by is None:
            self.decided_by = by


def _palette(colors: Int32s) -> list[int]:
    """On a small graph, a call to NumPy takes longer than the set does."""
    return sorted(set((colors.ravel() if colors.size < 200 else distinct(colors)).tolist()))


# A method returns once `bounds.settled`, or raises a `LimitError`. Its graph has at least one edge.
Method: TypeAlias = Callable[[Problem, Bounds, Limits], None]
