"""A tree decomposition as boxes of vertices, and a branch decomposition as a dendrogram."""

import math

import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import breadth_first
from cliquecolor.decompositions.branch import BranchDecomposition, module_width
from cliquecolor.decompositions.conversions import as_branch
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.drawing.scene import Box, Disc, Line, Point, Scene, labels, require_visible

MAX_BAGS = 200
MAX_BAG_ENTRIES = 2_000
MAX_LEAVES = 200
_PITCH = 2.4  # from one vertex to the next
_GAP = 2.2  # between bags


def decomposition_scene(graph: Graph, decomposition: object, limits: Limits) -> Scene:
    if isinstance(decomposition, TreeDecomposition):
        return _tree_scene(graph, validate_tree_decomposition(decomposition, graph))
    return _branch_scene(graph, as_branch(graph, decomposition), limits)


def _tree_scene(graph: Graph, decomposition: TreeDecomposition) -> Scene:
    count = len(decomposition.starts) - 1
    amounts = (count, MAX_BAGS, "bags"), (len(decomposition.members), MAX_BAG_ENTRIES, "entries in its bags")
    require_visible("the decomposition", decomposition.source, *amounts)
    tree = Graph.from_edges(count, decomposition.edges)
    is_path = tree.degrees.max(initial=0) <= 2
    kind = "Path" if is_path else "Tree"
    scene = Scene(f"{kind} decomposition of width {decomposition.width}", labels(graph.names))
    if not count:
        return scene

    dx, dy = (scene.label_width + 0.6, _PITCH + 1.4) if scene.label_width else (_PITCH, _PITCH)
    largest = max(decomposition.width + 1, 1)
    columns = largest if largest * dx < 10 else math.ceil(math.sqrt(largest * dy / dx))
    width, height = columns * dx + _GAP, math.ceil(largest / columns) * dy + 1.5 * _GAP
    cells = _snake(tree, math.ceil(math.sqrt(count * height / width))) if is_path else _hang(tree)
    centers = [(x * width, -y * height) for x, y in cells]
    for (x, y), bag in zip(centers, np.split(decomposition.members, decomposition.starts[1:-1]), strict=True):
        right, up = max(min(len(bag), columns), 1) * dx / 2, max(math.ceil(len(bag) / columns), 1) * dy / 2
        scene.boxes.append(Box((x - right - 0.3, y - up - 0.3), (x + right + 0.3, y + up + 0.3)))
        for i, v in enumerate(sorted(bag.tolist())):
            row, column = divmod(i, columns)
            scene.discs.append(Disc((x - right + (column + 0.5) * dx, y + up - row * dy - _PITCH / 2), v))
    scene.lines = [_link(scene.boxes[s], scene.boxes[t]) for s, t in decomposition.edges.tolist()]
    return scene


def _link(one: Box, other: Box) -> Line:
    """From the foot of the upper box to the head of the lower one, or level between neighbors in a row."""
    upper, lower = sorted((one, other), key=lambda box: -box.middle[1])
    if upper.low[1] < lower.high[1]:
        return Line(upper.middle, lower.middle)
    return Line((upper.middle[0], upper.low[1]), (lower.middle[0], lower.high[1]))


def _search(tree: Graph, root: int) -> tuple[list[int], list[int]]:
    """The nodes from the root outward, and the parent of each. The root is its own."""
    order, parent = breadth_first(tree, root)
    return order.tolist(), parent.tolist()


def _snake(path: Graph, columns: int) -> list[Point]:
    """A cell for each node of a path, to and fro in rows."""
    cells: list[Point] = [(0, 0)] * path.n
    for i, t in enumerate(_search(path, int(path.degrees.argmin()))[0]):
        row, column = divmod(i, columns)
        cells[t] = (columns - 1 - column if row % 2 else column, row)
    return cells


def _hang(tree: Graph) -> list[Point]:
    """A cell for each node: the tree hangs from its center, and each leaf has a column."""
    order, parent = _search(tree, _search(tree, 0)[0][-1])
    longest_path = [order[-1]]
    while longest_path[-1] != order[0]:
        longest_path.append(parent[longest_path[-1]])
    order, parent = _search(tree, longest_path[len(longest_path) // 2])

    leaves = [0] * tree.n
    for t in reversed(order[1:]):
        leaves[t] = max(leaves[t], 1)
        leaves[parent[t]] += leaves[t]
    free, depth = [0] * tree.n, [0] * tree.n  # the first column that no child has taken
    cells: list[Point] = [(leaves[order[0]] / 2, 0)] * tree.n
    for t in order[1:]:
        free[t], depth[t] = free[parent[t]], depth[parent[t]] + 1
        free[parent[t]] += leaves[t]
        cells[t] = (free[t] + leaves[t] / 2, depth[t])
    return cells


def _branch_scene(graph: Graph, decomposition: BranchDecomposition, limits: Limits) -> Scene:
    require_visible("the decomposition", decomposition.source, (graph.n, MAX_LEAVES, "leaves"))
    title = f"Branch decomposition of module-width {module_width(graph, decomposition, limits)}"
    scene = Scene(title, labels(graph.names), vertical_labels=True)
    merges = decomposition.merges.tolist()
    below, level = [[v] for v in range(graph.n)], [0] * graph.n
    for r, s in merges:
        below.append(below[r] + below[s])
        level.append(max(level[r], level[s]) + 1)
    step = min(3.0, 0.7 * graph.n * _PITCH / max(level, default=0) if merges else 0)
    at: dict[int, Point] = {v: (i * _PITCH, 0) for i, v in enumerate(below[-1] if below else [])}
    scene.discs = [Disc(point, v) for v, point in at.items()]
    for t, (r, s) in enumerate(merges, graph.n):
        y = 1 + level[t] * step
        at[t] = ((at[r][0] + at[s][0]) / 2, y)
        left, right = (at[r][0], y), (at[s][0], y)
        scene.lines += [Line(at[r], left), Line(left, right), Line(right, at[s])]
    return scene
