"""A tree decomposition as boxes of vertices, and a branch decomposition as a dendrogram."""

import itertools
import math

import networkx as nx
import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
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
    tree = nx.Graph(decomposition.edges.tolist() or {0: []})
    is_path = all(degree <= 2 for _, degree in tree.degree)
    kind = "Path" if is_path else "Tree"
    scene = Scene(f"{kind} decomposition of width {decomposition.width}", labels(graph.names))
    if not count:
        return scene

    dx, dy = (scene.label_width + 0.6, _PITCH + 1.4) if scene.label_width else (_PITCH, _PITCH)
    largest = max(decomposition.width + 1, 1)
    columns = largest if largest * dx < 10 else math.ceil(math.sqrt(largest * dy / dx))
    width, height = columns * dx + _GAP, math.ceil(largest / columns) * dy + 1.5 * _GAP
    across = math.ceil(math.sqrt(count * height / width))
    cells = _snake(tree, across) if is_path else _hang(tree, nx.center(tree)[0])
    for t, bag in enumerate(np.split(decomposition.members, decomposition.starts[1:-1])):
        x, y = cells[t][0] * width, -cells[t][1] * height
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


def _snake(path: nx.Graph, columns: int) -> dict[int, Point]:
    """A cell for each node of a path, to and fro in rows."""
    places = {t: divmod(i, columns) for i, t in enumerate(nx.dfs_tree(path, min(path, key=path.degree)))}
    return {t: (columns - 1 - column if row % 2 else column, row) for t, (row, column) in places.items()}


def _hang(tree: nx.Graph, root: int) -> dict[int, Point]:
    """A column and a row for each node. Each leaf has a column, and each other is amid its children."""
    below, depth = nx.dfs_successors(tree, root), nx.shortest_path_length(tree, root)
    x, columns = dict[int, float](), itertools.count()
    for t in nx.dfs_postorder_nodes(tree, root):
        x[t] = (x[below[t][0]] + x[below[t][-1]]) / 2 if t in below else next(columns)
    return {t: (x[t], depth[t]) for t in x}


def _branch_scene(graph: Graph, decomposition: BranchDecomposition, limits: Limits) -> Scene:
    require_visible("the decomposition", decomposition.source, (graph.n, MAX_LEAVES, "leaves"))
    title = f"Branch decomposition of module-width {module_width(graph, decomposition, limits)}"
    scene = Scene(title, labels(graph.names), vertical_labels=True)
    merges, level = dict(enumerate(decomposition.merges.tolist(), graph.n)), [0] * graph.n
    for r, s in merges.values():
        level.append(max(level[r], level[s]) + 1)
    cells = _hang(nx.DiGraph({0: []} | merges), len(level) - 1) if graph.n else {}
    step = min(3.0, 0.7 * graph.n * _PITCH / max([1, *level]))
    at = {t: (column * _PITCH, level[t] and 1 + level[t] * step) for t, (column, _) in cells.items()}
    scene.discs = [Disc(at[v], v) for v in range(graph.n)]
    for t, (r, s) in merges.items():
        left, right = (at[r][0], at[t][1]), (at[s][0], at[t][1])
        scene.lines += [Line(at[r], left), Line(left, right), Line(right, at[s])]
    return scene
