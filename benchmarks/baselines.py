"""What a user would script today: list the maximal cliques with networkx, and hand them to a solver.

As a program, `python benchmarks/baselines.py GRAPH [--solver NAME] [-k K]` reads a PACE or DIMACS file and
prints the clique chromatic number, or yes or no. With -k it also takes `--cliques R`, or a .hgr file.
It imports nothing of cliquecolor.
"""

import argparse
import itertools
import lzma


def read(path):
    import networkx as nx

    graph = nx.Graph()
    with (lzma.open if str(path).endswith(".xz") else open)(path, "rt") as lines:
        for words in map(str.split, lines):
            if words and words[0] == "p":
                graph.add_nodes_from(range(1, int(words[2]) + 1))
            elif words and (words[0] == "e" or words[0].isdigit()):
                u, v = words[1:3] if words[0] == "e" else words[:2]
                if u != v:
                    graph.add_edge(int(u), int(v))
    return graph


def read_sets(path):
    with open(path) as lines:
        (_, n), *sets = ([int(word) for word in line.split()] for line in lines if line[0] != "%")
    return n, [[v - 1 for v in members] for members in sets]


def numbered_cliques(graph, size=None):
    import networkx as nx  # which a script for hypergraphs would not wait for

    number = {v: i for i, v in enumerate(graph)}
    if size:
        small = itertools.takewhile(lambda clique: len(clique) <= size, nx.enumerate_all_cliques(graph))
        return [[number[v] for v in clique] for clique in small if len(clique) == size]
    return [[number[v] for v in clique] for clique in nx.find_cliques(graph) if len(clique) > 1]


def clauses(n, cliques, k):
    """One variable a vertex for two colors; otherwise one for each vertex and color."""
    if k == 2:
        for clique in cliques:
            yield [v + 1 for v in clique]
            yield [-v - 1 for v in clique]
        return
    for v in range(n):
        yield [v * k + c + 1 for c in range(k)]
    for clique in cliques:
        for c in range(k):
            yield [-(v * k + c + 1) for v in clique]


def colorable(n, cliques, k, solver="cadical195"):
    """Decide with a solver of PySAT (`cadical195`, `kissat404`), or with `cp-sat`."""
    if solver == "cp-sat":
        from ortools.sat.python import cp_model

        model = cp_model.CpModel()
        variables = [model.new_bool_var("") for _ in range(n if k == 2 else n * k)]
        for clause in clauses(n, cliques, k):
            model.add_bool_or([variables[x - 1] if x > 0 else ~variables[-x - 1] for x in clause])
        return cp_model.CpSolver().solve(model) != cp_model.INFEASIBLE
    from pysat.solvers import Solver

    with Solver(name=solver, bootstrap_with=clauses(n, cliques, k)) as sat:
        return sat.solve()


# Guess a coloring. Then every set of vertices must be no clique, or not of one color, or not maximal.
_SATURATION = """
1 { color(V, 1..k) } 1 :- vertex(V).
in(V) ; out(V) :- vertex(V).
edge(V, U) :- edge(U, V).
fine :- in(U), in(V), U < V, not edge(U, V).
seen(C) :- in(V), color(V, C).
fine :- seen(C), seen(D), C < D.
fine :- vertex(W), out(U) : vertex(U), not edge(U, W).
in(V) :- fine, vertex(V).
out(V) :- fine, vertex(V).
:- not fine.
"""


def saturates(graph, k):
    """Answer-set saturation with clingo, after Amendola and Rotondaro. It lists no cliques."""
    import clingo

    number = {v: i for i, v in enumerate(graph) if graph.degree(v)}
    facts = [f"vertex({i})." for i in number.values()] + [
        f"edge({number[u]}, {number[v]})." for u, v in graph.edges
    ]
    control = clingo.Control(["--const", f"k={k}"])
    control.add(_SATURATION + "\n".join(facts))
    control.ground([("base", [])])
    return control.solve().satisfiable


def clique_chromatic_number(graph, solver="cadical195"):
    if solver == "clingo" and graph.edges:
        return next(k for k in itertools.count(2) if saturates(graph, k))
    cliques = numbered_cliques(graph)
    if not cliques:
        return min(len(graph), 1)
    return next(k for k in itertools.count(2) if colorable(len(graph), cliques, k, solver))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph")
    parser.add_argument("--solver", default="cadical195")
    parser.add_argument("-k", type=int)
    parser.add_argument("--cliques", type=int)
    options = parser.parse_args()
    if options.k is None:
        print(clique_chromatic_number(read(options.graph), options.solver))
    else:
        if options.graph.endswith(".hgr"):
            n, sets = read_sets(options.graph)
        else:
            n, sets = len(graph := read(options.graph)), numbered_cliques(graph, options.cliques)
        print("yes" if colorable(n, sets, options.k, options.solver) else "no")
