"""Whether iterated cones map into the forbidden pairs. By Stiebitz's theorem, t of them need t + 2 colors."""

from collections.abc import Iterator, Sequence

import numpy as np

from cliquecolor.core.limits import Limits


def count_vertices(heights: Sequence[int], most: int) -> int:
    """Those of the last cone, or any number above `most`."""
    n = 2
    for height in heights:
        n = min(n * height + 1, most + 1)
    return n


def mapped_edges(heights: Sequence[int], image: Sequence[int], limits: Limits) -> Iterator[list[int]]:
    """The images of the edges, cone by cone.

    Over n vertices, copy j of vertex v is j * n + v, and the apex comes last. So each cone keeps the
    numbers of its base, and the first base is the edge 0-1.
    """
    places, edges, n = np.array(image), np.array([[0, 1]]), 2
    yield list(image[:2])
    for height in heights:
        limits.require(128 * height * (len(edges) + n), "the cones need {}")
        arcs = np.concatenate((edges, edges[:, ::-1])) + np.array([0, n])
        between = (arcs + n * np.arange(height - 1)[:, None, None]).reshape(-1, 2)
        to_apex = np.stack((np.arange((height - 1) * n, height * n), np.full(n, height * n)), axis=1)
        fresh = np.concatenate((between, to_apex))
        yield from np.unique(np.sort(places[fresh]), axis=0).tolist()
        edges, n = np.concatenate((edges, fresh)), height * n + 1
