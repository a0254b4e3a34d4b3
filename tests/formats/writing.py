"""Known graphs as people and programs write them, in layouts that are combined at random."""

import json
from typing import NamedTuple

import networkx as nx

_PEOPLE = "Ann Bo Cy Di Ed Flo Gus Hal Ida Jo Kim Lou Max Ned Oda Pia Quin Ray Sue Tom".split()  # noqa: SIM905
_COLUMNS = (" ", "\t", ",", ";", "|", ", ")
_EXTENSIONS = {",": ".csv", ";": ".csv", "\t": ".tsv"}


class Written(NamedTuple):
    text: str
    name: str
    graph: nx.Graph
    ambiguity: str = ""  # why the same text is also a plain way to write another graph
    cause: str = ""  # what a warning must say, if another graph is read


def write(rng):
    n = rng.choice([4, 5, 6, 7, 9, 12, 20, 70])
    seed = rng.randrange(1000)
    graph = rng.choice(
        [
            lambda: nx.cycle_graph(n),
            lambda: nx.random_regular_graph(3, n + n % 2, seed),
            lambda: nx.compose(nx.path_graph(n), nx.gnm_random_graph(n, n // 2, seed)),
            lambda: nx.compose(nx.star_graph(n - 1), nx.gnp_random_graph(n, 0.3, seed)),
            lambda: nx.compose(nx.gnp_random_graph(n, 0.5, seed), nx.path_graph(rng.sample(range(n), n))),
        ]
    )()
    n = len(graph)
    names = rng.choice([range(n), range(1, n + 1), _PEOPLE if n <= 20 else [f"v{v}" for v in range(n)]])
    named = nx.empty_graph(names[:n])
    named.add_edges_from((names[u], names[v]) for u, v in graph.edges)
    return rng.choice([_edges, _edges, _lists, _matrix, _nested])(rng, named)


def _maybe(rng, *choices, chance=0.3):
    return rng.choice(choices) if rng.random() < chance else ""


def _file(rng, graph, rows, separator, *, counted=True):
    """The rows, with what may stand around them."""
    n, m, end = len(graph), len(graph.edges), _maybe(rng, ";", ",", ".", " ;", chance=0.15)
    counts = [[n], [n, m], [n, m, 3], [f"{n}\n{m}"], [f"N={n}"]]
    top = [
        _maybe(rng, "# made by hand", "% a comment"),
        _maybe(rng, "Friends", "A small graph", chance=0.15),
        (separator if separator in _COLUMNS else " ").join(
            map(str, _maybe(rng, *counts, chance=0.3 * counted))
        ),
    ]
    lines = [*filter(None, top), *(separator.join(map(str, row)) + end for row in rows)]
    return "\n".join(lines) + "\n", "g" + _maybe(rng, _EXTENSIONS.get(separator, ".txt"), chance=0.6)


def _edges(rng, graph):
    edges = list(graph.edges)
    if rng.random() < 0.5:
        edges = [rng.sample(edge, 2) for edge in rng.sample(edges, len(edges))]
    separator = rng.choice(
        [" ", " ", "\t", ",", ",", ";", "|", ", ", ":", " -- ", "-", " -> ", " | ", " to "]
    )
    is_table = separator in _COLUMNS
    heading = list(
        _maybe(rng, ("source", "target"), ("from", "to"), ("u", "v"), ("node1", "node2")) * is_table
    )
    extra = _maybe(rng, "weight", "count", "time", "kind", "index", "mark", chance=0.5 * is_table)
    cell = {
        "weight": lambda i: round(rng.random(), 2),
        "count": lambda i: rng.randint(1, 9),
        "time": lambda i: 1_600_000_000 + i,
        "kind": lambda i: rng.choice(["friend", "foe"]),
        "index": lambda i: i,
        "mark": lambda i: "e",
    }.get(extra)
    rows = [[*heading], *map(list, edges)]
    for i, row in enumerate(rows if cell else []):
        row.insert(0 if extra in ("index", "mark") else 2, cell(i) if i else extra)
    rows, ambiguity = rows[not heading :], ""
    if is_table and rng.random() < 0.04:
        rows = list(zip(*edges, strict=True))
        ambiguity = "two rows of three are also two edges with weights" * (len(edges) == 3)
    return Written(*_file(rng, graph, rows, separator, counted=not heading), graph, ambiguity)


def _lists(rng, graph):
    lists = {v: list(graph[v]) for v in graph}
    if rng.random() < 0.3:
        place = {v: i for i, v in enumerate(graph)}
        lists = {v: [u for u in graph[v] if place[u] > place[v]] for v in graph}
    form = _maybe(rng, "{}(5)", "{}:2", "({},7)", chance=0.1) or "{}"
    end = _maybe(rng, [-1], [0] * (0 not in graph), chance=0.1 * (1 in graph))
    cells = {v: [*map(form.format, lists[v]), *map(str, end)] for v in graph}
    separator = rng.choice([" ", " ", "\t", ",", ";", "|", ":", ", "])
    link = _maybe(rng, ": ", ":", " : ", " -> ", "\t", chance=0.5 * (separator != ":"))
    rows = [[f"{v}{link}{separator.join(cells[v])}"] if link else [v, *cells[v]] for v in graph]
    text, name = _file(rng, graph, rows, separator)
    ambiguity = "1:2:5,3:5 is also an edge between names with colons" * (":" in form and link == ":")
    return Written(text, _maybe(rng, "g.adjlist", chance=0.2) or name, graph, ambiguity)


def _matrix(rng, graph):
    separator = rng.choice([" ", "\t", ",", ";"])
    none = rng.choice(["0", "0", "0", "0.0", "inf", "-1", "999", "-", "NA", "" if separator != " " else "0"])
    weights = {frozenset(edge): rng.randint(1, 9) for edge in graph.edges}
    if rng.random() < 0.6:
        weights = dict.fromkeys(weights, 1)
    diagonal = rng.choice(["0", none])
    rows = [[weights.get(frozenset((u, v)), diagonal if u == v else none) for v in graph] for u in graph]
    names = list(graph)
    if none == "0" and rng.random() < 0.2:
        rows = [[*row, sum(map(int, row))] for row in rows]
        rows, names = (
            [*rows, [sum(map(int, column)) for column in zip(*rows, strict=True)]],
            [*names, "Total"],
        )
    is_labeled = rng.random() < 0.5
    if is_labeled:
        rows = [[rng.choice(["", "name"]), *names], *([v, *row] for v, row in zip(names, rows, strict=True))]
    text, name = _file(rng, graph, rows, separator, counted=not is_labeled)
    graph = graph if is_labeled else nx.convert_node_labels_to_integers(graph, 1)
    return Written(text, name, graph, cause=f"if {none} means no edge" * (none in ("-1", "999")))


def _nested(rng, graph):
    edges = list(map(list, graph.edges))
    links = [{"source": u, "target": v} for u, v in edges]
    keys = rng.choice([("source", "target"), ("from", "to"), ("u", "v")])
    columns = dict(zip(keys, map(list, zip(*edges, strict=True)), strict=True))
    content = rng.choice(
        [
            edges,
            links,
            columns,
            {key: dict(enumerate(column)) for key, column in columns.items()},
            dict(enumerate(links)),
            {"nodes": list(graph), "edges": edges},
            {"nodes": {v: {} for v in graph}, "edges": links},
            {"n": len(graph), "links": links},
            nx.to_dict_of_lists(graph),
            nx.to_dict_of_dicts(graph),
            {u: {v: int(v in graph[u]) for v in graph} for u in graph},
            {u: [[v, 2] for v in graph[u]] for u in graph},
            {u: {"neighbors": list(graph[u])} for u in graph},
        ]
    )
    for _ in range(rng.choice([0, 0, 1, 2])):
        key = rng.choice(["graph", "data", "adjacency", "petersen", "graphs"])
        content = {**(_maybe(rng, {"name": "g"}, {"meta": {"by": "me"}}) or {}), key: content}
    return Written(rng.choice([json.dumps, repr])(content), rng.choice(["g", "g.json"]), graph)
