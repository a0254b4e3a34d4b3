"""Searches that are made of others."""

from collections.abc import Callable, Sequence

from cliquecolor.core.arrays import Int32s
from cliquecolor.search.rounds import Search, Verdict


def known(colors: Int32s | None, by: str) -> Search:
    return lambda: Verdict(colors, by)


def lifted(search: Search, lift: Callable[[Int32s], Int32s]) -> Search:
    """A search of a smaller problem, as one of the whole."""
    return lambda: verdict.map(lift) if (verdict := search()) else None


class Staged:
    """One search for some rounds, and then the one that `follow` makes, if it makes any."""

    def __init__(self, first: Search, rounds: int, follow: Callable[[], Search | None]) -> None:
        self._search, self._rounds = first, rounds
        self._follow: Callable[[], Search | None] | None = follow

    def __call__(self) -> Verdict | None:
        if self._follow and not self._rounds:
            self._search, self._follow = self._follow() or self._search, None
        self._rounds -= 1
        return self._search()


class AllOf:
    """One or more parts, each with a round in turn, until one is refuted or all have their colorings."""

    def __init__(
        self, makers: Sequence[Callable[[], Search]], combine: Callable[[list[Int32s]], Int32s]
    ) -> None:
        self._makers, self._combine = makers, combine
        self._open: dict[int, Search | None] = dict.fromkeys(range(len(makers)))
        self._colorings: dict[int, Int32s] = {}

    def __call__(self) -> Verdict | None:
        for i in list(self._open):
            search = self._open[i] = self._open[i] or self._makers[i]()
            if verdict := search():
                if verdict.colors is None:
                    return verdict
                self._colorings[i] = verdict.colors
                del self._open[i]
                if not self._open:
                    return verdict._replace(
                        colors=self._combine([c for _, c in sorted(self._colorings.items())])
                    )
        return None
