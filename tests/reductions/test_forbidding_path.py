import itertools

import pytest

from cliquecolor.reductions.forbidding_path import color_path, forbidding_path


def usable_colors(path, actual):
    matched = iter(actual)
    return [set(vertex) - {0, next(matched) if vertex.escape else 0} for vertex in path]


def can_be_colored(lists):
    possible = {0}
    for colors in lists:
        possible = {color for color in colors if possible - {color}}
    return bool(possible)


@pytest.mark.parametrize(("q", "m"), [(3, m) for m in range(6)] + [(4, 1), (4, 2), (4, 3), (4, 4), (6, 3)])
def test_the_path_can_be_colored_unless_its_one_coloring_appears(q, m):
    everything = list(itertools.product(range(1, q + 1), repeat=m))
    for forbidden in everything:
        path = forbidding_path(forbidden)
        assert len(path) <= 3 * m + 2
        assert sum(1 for vertex in path if vertex.escape) == m
        assert max(map(max, path)) <= q
        for actual in everything:
            lists = usable_colors(path, actual)
            assert can_be_colored(lists) == (actual != forbidden)
            if actual != forbidden:
                colors = color_path(path, actual)
                assert all(color in usable for color, usable in zip(colors, lists, strict=True))
                assert all(a != b for a, b in itertools.pairwise(colors))
