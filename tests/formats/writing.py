"""Known graphs and hypergraphs as people and programs write them, in layouts that are combined at random."""

import json
from itertools import combinations
from typing import NamedTuple

import networkx as nx

_PEOPLE = "Ann Bo Cy Di Ed Flo Gus Hal Ida Jo Kim Lou Max Ned Oda Pia Quin Ray Sue Tom".split()  # noqa: SIM905
_COLUMNS = (" ", "\t", ",", ";", "|", ", ")
_EXTENSIONS = {",": ".csv", ";": ".csv", "\t": ".tsv"}


class Written(NamedTuple):
    text: str
    name: str
    graph: nx.Graph | list[list]  # or its sets
    ambiguity: str = ""  # why the same text is also a plain way to write another graph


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
    return rng.choice(
        [_edges, _edges, _lists, _matrix, _nested, _multiline if rng.random() < 0.1 else _edges]
    )(rng, named)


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
    extra = _maybe(rng, "weight", "count", "time", "kind", "index", "mark", "date", chance=0.5 * is_table)
    cell = {
        "weight": lambda i: round(rng.random(), 2),
        "count": lambda i: rng.randint(1, 9),
        "time": lambda i: 1_600_000_000 + i,
        "kind": lambda i: rng.choice(["friend", "foe"]),
        "date": lambda i: 1_600_000_000 + 20 * (i // 2),
        "index": lambda i: i,
        "mark": lambda i: "e",
    }.get(extra)
    rows = [[*heading], *map(list, edges)]
    for i, row in enumerate(rows if cell else []):
        row.insert(0 if extra in ("index", "mark", "date") else 2, cell(i) if i else extra)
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
    header = _maybe(rng, ("vertex", "neighbors"), ("name", "friends"), ("Person", "Knows"), chance=0.15)
    rows = [[link.join(header)] if link else header] * bool(header) + rows
    text, name = _file(rng, graph, rows, separator, counted=not header)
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
    return Written(text, name, graph)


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


def _multiline(rng, graph):
    nx.set_edge_attributes(graph, dict.fromkeys(graph.edges, rng.choice([{}, {"weight": 2}])))
    lines = nx.generate_multiline_adjlist(graph, rng.choice(" ,\t"))
    return Written("\n".join(lines), rng.choice(["g.txt", "g.adjlist"]), graph)


def write_sets(rng):
    n, size = rng.choice([5, 6, 7, 9, 12, 20]), rng.choice([3, 3, 4, None])
    names = rng.choice(
        [range(n), range(1, n + 1), _PEOPLE, [f"v{v}" for v in range(n)], [f"{x} Lee" for x in _PEOPLE]]
    )
    every = [row for r in ([size] if size else [2, 3, 4]) for row in combinations(names[:n], r)]
    sets = [list(row) for row in rng.sample(every, min(len(every), rng.choice([n, 2 * n, 80])))]
    sets = sorted(sets) if rng.random() < 0.5 else [rng.sample(row, len(row)) for row in sets]
    if rng.random() < 0.15:
        content = rng.choice([sets, list(map(tuple, sets)), {f"e{i}": row for i, row in enumerate(sets)}])
        return Written(rng.choice([json.dumps, repr])(content), rng.choice(["g.json", "g.sets"]), sets)
    separator = rng.choice(_COLUMNS[" " in str(names[0]) :])
    spell = '"{}"'.format if rng.random() < 0.1 and separator != ", " else str
    rows = [list(map(spell, row)) for row in sets]
    extra = _maybe(
        rng, "header", "number", "label", "size", "weight", "end", "brackets", "gaps", "bits", chance=0.5
    )
    if extra == "header":
        rows.insert(0, [f"p{i + 1}" for i in range(size or 4)])
    elif extra in ("number", "label", "size"):
        firsts = {"number": lambda i: i + 1, "label": "B{}".format, "size": lambda i: len(rows[i])}[extra]
        rows = [[firsts(i), *row] for i, row in enumerate(rows)]
    elif extra in ("weight", "end"):
        rows = [[*row, 0.5 if extra == "weight" else -1] for row in rows]
    elif extra == "brackets":
        left, right = rng.choice(["()", "[]", "{}"])
        rows = [[left + (" " if separator == " " else ", ").join(row) + right] for row in rows]
    elif extra == "gaps":
        rows = [[*row, *[""] * (4 - len(row))] for row in [*rows[:2], [], *rows[2:]]]
    elif extra == "bits":
        rows = [[int(v in row) for v in names[:n]] for row in sets]
    top = [
        _maybe(rng, f"sep={separator}", chance=0.2 * (separator in ",;")),
        _maybe(rng, "Blocks", "A small design", "# made by hand"),
        _maybe(rng, f"{n} {len(sets)}", f"{len(sets)} {n}", chance=0.1 * (extra != "header")),
    ]
    end = _maybe(rng, ";", ",", ".", chance=0.1 * (extra != "gaps"))
    lines = [*filter(None, top), *(separator.join(map(str, row)) + end for row in rows)]
    name = rng.choice(["g.sets", "g.sets", "g.txt", "g.csv"])
    ambiguity = "it is an adjacency matrix too" * (extra == "bits" and len(sets) == n and name != "g.sets")
    ambiguity += "each row number is a vertex too" * (extra == "number" and len(sets) <= n)
    return Written("\n".join(lines) + "\n", name, sets, ambiguity)
