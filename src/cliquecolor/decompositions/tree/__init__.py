"""Tree decompositions: a tree of bags such that

T1. every vertex is in a bag,
T2. the ends of every edge are together in a bag, and
T3. the bags that hold any one vertex are connected in the tree.

The width is the size of the largest bag, less one.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets
from cliquecolor.core.errors import InputError


class TreeDecomposition:
    """Bags of vertices, and the edges of a tree on the bags.

    Users rely on `from_bags`, `bags`, `edges` and `width`. Inside, bag t holds the distinct numbers
    `members[starts[t]:starts[t + 1]]`, which stand for the vertices in `names`.
    """

    def __init__(
        self,
        starts: Array,
        members: Array,
        edges: Array | Sequence[Sequence[int]],
        names: Sequence[Hashable],
        source: str | None = None,
    ) -> None:
        self.starts: Int64s = np.ascontiguousarray(starts, np.int64)
        self.members: Int32s = np.ascontiguousarray(members, np.int32)
        self.edges: Int32s = np.ascontiguousarray(edges, np.int32).reshape(-1, 2)  # positions in `bags`
        self.names = names
        self.source = source

    def renamed(self, names: Sequence[Hashable], members: Array) -> TreeDecomposition:
        return TreeDecomposition(self.starts, members, self.edges, names, self.source)

    @classmethod
    def from_bags(
        cls, bags: Iterable[Iterable[Hashable]], edges: Array | Sequence[Sequence[int]] | None = None
    ) -> TreeDecomposition:
        """From bags of vertex names, and pairs of positions among the bags. Without `edges`, a path."""
        number: dict[Hashable, int] = {}
        try:
            rows = [sorted({number.setdefault(name, len(number)) for name in bag}) for bag in bags]
            links = pairwise(range(len(rows))) if edges is None else edges
            pairs = np.array(list(links), np.int32).reshape(-1, 2)
        except (TypeError, ValueError, OverflowError):
            raise InputError("expected bags of vertices, and pairs of positions among the bags") from None
        starts = offsets(np.fromiter(map(len, rows), np.int64))
        return cls(starts, np.fromiter(chain.from_iterable(rows), np.int32), pairs, list(number))

    def __repr__(self) -> str:
        return f"<TreeDecomposition of width {self.width} with {len(self.starts) - 1} bags>"

    @property
    def width(self) -> int:
        return int(np.diff(self.starts).max(initial=0)) - 1

    @property
    def bags(self) -> list[list[Hashable]]:
        """The names in each bag."""
        names = [self.names[v] for v in self.members.tolist()]
        starts = self.starts.tolist()
        return [names[starts[t] : starts[t + 1]] for t in range(len(starts) - 1)]
