"""A coloring in any of the forms that users have it in. Any value can be the label of a color."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph

AnyColoring: TypeAlias = Mapping[Any, Any] | Iterable[Any]  # or a color for each vertex in turn, or classes


def labels_by_vertex(coloring: AnyColoring, graph: Graph) -> dict[int, Hashable]:
    """With the number of each vertex in place of its name. Classes get the labels 1, 2, ..."""
    if isinstance(coloring, str | bytes) or not isinstance(coloring, Iterable):
        kind = type(coloring).__name__
        raise InputError(
            f"a coloring must map each vertex to its color, or list colors or classes, not be {kind}"
        )
    if isinstance(coloring, dict) and list(coloring) == list(graph.names):  # as `solve` gives it
        labels = dict(enumerate(coloring.values()))
    elif hasattr(coloring, "items"):
        labels = {graph.vertex(name, "the coloring"): label for name, label in coloring.items()}
    else:
        items = coloring.tolist() if hasattr(coloring, "tolist") else list(coloring)
        labels = _of_classes(graph, items) if _are_classes(graph, items) else _in_turn(graph, items)
    are_plain = set(map(type, labels.values())) <= {int}
    return labels if are_plain else {v: _checked(label, graph.names[v]) for v, label in labels.items()}


def _are_classes(graph: Graph, items: list[Any]) -> bool:
    """Tuples may as well be colors, such as red, green and blue, if there is one for each vertex."""
    if not all(isinstance(item, Collection) and not isinstance(item, str | bytes) for item in items):
        return False
    may_be_colors = len(items) == graph.n != sum(map(len, items))
    return not (may_be_colors and all(type(x) is tuple for x in items))


def _of_classes(graph: Graph, classes: list[Any]) -> dict[int, Hashable]:
    labels: dict[int, Hashable] = {}
    for label, members in enumerate(classes, 1):
        for name in members:
            if labels.setdefault(graph.vertex(name, "the coloring"), label) != label:
                raise InputError(f"{name!r} is in two classes of the coloring")
    return labels


def _in_turn(graph: Graph, labels: list[Any]) -> dict[int, Hashable]:
    if len(labels) != graph.n:
        raise InputError(f"the coloring lists {len(labels)} colors, but the graph has {graph.n} vertices")
    return dict(enumerate(labels))


def _checked(label: Any, name: Hashable) -> Hashable:
    """None and NaN mark a missing value, and what has no hash cannot name a class."""
    try:
        hash(label)
        if label is not None and label == label:
            plain: Hashable = int(label) if hasattr(label, "__index__") else label
            return plain
    except TypeError:
        pass
    raise InputError(f"{label!r} is no color, but {name!r} has it; leave out a vertex without one")


def are_numbered(labels: Iterable[Hashable]) -> bool:
    """Whether these are among our own colors 1, 2, ..."""
    return all(isinstance(label, int) and label > 0 for label in labels)
