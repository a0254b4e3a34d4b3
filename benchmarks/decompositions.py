"""The finder of tree decompositions on the PACE graphs, beside their optimal decompositions."""

from collections import Counter
from statistics import median

import cliquecolor as cc
from benchmarks.harness import parser, print_table, timed


def instances(corpus):
    for path in sorted(corpus.glob("pace/*.gr*")):
        graph = cc.read_graph(path)
        yield graph, cc.read_decomposition(path.with_name(path.name.replace(".gr", ".td")), graph)


def width_rows(corpus):
    runs = [(*timed(lambda g=graph: cc.decompose(g)), best) for graph, best in instances(corpus)]
    yield from sorted(Counter(found.width - best.width for _, found, best in runs).items())
    yield "median seconds", median(seconds for seconds, *_ in runs)


def settles(graph, decomposition):
    return cc.solve(graph, method="treewidth", decomposition=decomposition, timeout=5).status == "optimal"


def table_rows(corpus):
    found = [settles(graph, None) for graph, best in instances(corpus) if settles(graph, best)]
    yield len(found), sum(found)


if __name__ == "__main__" and (corpus := parser(__doc__).parse_args().corpus):
    print_table("`decompose`", ["width above the optimum", "graphs"], width_rows(corpus))
    header = ["with the optimal decomposition", "of those, with none given"]
    print_table("Settled by the tables within 5 s", header, table_rows(corpus))
