"""What a user would script for each feature and family. It imports nothing of cliquecolor.

As a program, `python -m benchmarks.peers FEATURE FAMILY FILE K [COLORING]` does the same from a file.
"""

import io
import itertools
import math
import sys
import time

from benchmarks import baselines

LISTED = 100  # colorings


def sets_of(subject, family):
    """The number of vertices, and the sets. A hypergraph is those already."""
    if family == "given":
        return subject
    cliques = baselines.numbered_cliques(subject, int(family) if family.isdigit() else None)
    largest = max(map(len, cliques), default=0) if family == "maximum" else 0
    return len(subject), [clique for clique in cliques if len(clique) >= largest]


def one_color_each(n, sets, k):
    """Clauses whose models are the colorings."""
    yield from baselines.clauses(n, sets, k)
    for v, (a, b) in itertools.product(range(n if k > 2 else 0), itertools.combinations(range(k), 2)):
        yield [-(v * k + a + 1), -(v * k + b + 1)]


def counter(n, sets, k):
    """Ganak, ready to count."""
    import pyganak

    ganak = pyganak.Counter()
    ganak.new_vars(n if k == 2 else n * k)
    for clause in one_color_each(n, sets, k):
        ganak.add_clause(clause)
    return ganak


def deletion_loop(n, cliques, k, limit=math.inf):
    """One incremental solver, in which a vertex's cliques count while its selector is assumed.

    Returns the vertices that are left, or None at the limit.
    """
    from pysat.solvers import Solver

    end, selector = time.perf_counter() + limit, n * k + 1
    with Solver(name="cadical195", bootstrap_with=baselines.clauses(n, [], k)) as solver:
        for clique in cliques:
            for clause in baselines.clauses(0, [clique], k):
                solver.add_clause([*clause, *(-selector - v for v in clique)])
        kept = set(range(n))
        for v in range(n):
            assumed, answer = [selector + u for u in kept - {v}], None
            while answer is None:
                if time.perf_counter() > end:
                    return None
                solver.conf_budget(20_000)
                answer = solver.solve_limited(assumed)
            if not answer:
                kept.remove(v)
                solver.add_clause([-selector - v])
    return kept


def solve(subject, family, k, colors):
    n, sets = sets_of(subject, family)
    return next(k for k in itertools.count(2) if baselines.colorable(n, sets, k)) if sets else 1


def count(subject, family, k, colors):
    return counter(*sets_of(subject, family), k).count()


def enumerate_some(subject, family, k, colors):
    from pysat.solvers import Solver

    with Solver(name="cadical195", bootstrap_with=one_color_each(*sets_of(subject, family), k)) as solver:
        return list(itertools.islice(solver.enum_models(), LISTED))


def witness(subject, family, k, colors):
    return deletion_loop(*sets_of(subject, family), k - 1) if k > 2 else sets_of(subject, family)[1][:1]


def verify(subject, family, k, colors):
    return all(len({colors[v] for v in members}) > 1 for members in sets_of(subject, family)[1])


def _primal(subject, family):
    import networkx as nx

    if family != "given":
        return subject
    return nx.Graph(pair for members in subject[1] for pair in itertools.combinations(members, 2))


def decompose(subject, family, k, colors):
    import networkx as nx

    return nx.approximation.treewidth_min_fill_in(_primal(subject, family))


def draw(subject, family, k, colors):
    import networkx as nx
    from matplotlib.figure import Figure

    figure = Figure()
    nx.draw_kamada_kawai(_primal(subject, family), ax=figure.subplots(), node_size=20)
    figure.savefig(io.BytesIO(), format="png")


# No library draws colorings exactly uniformly, so `sample` has none.
PEERS = {
    "solve": solve,
    "count": count,
    "enumerate": enumerate_some,
    "witness": witness,
    "verify": verify,
    "census": solve,
    "decompose": decompose,
    "draw": draw,
}

if __name__ == "__main__":
    feature, family, path, k, *coloring = sys.argv[1:]
    subject = baselines.read_sets(path) if family == "given" else baselines.read(path)
    with open(coloring[0]) as lines:
        PEERS[feature](subject, family, int(k), [line.split()[1] for line in lines])
