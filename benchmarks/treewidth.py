"""The table kernels beside plain NumPy, a bare pass over memory, and SAT solvers; scaling; start-up."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np

import cliquecolor as cc
from benchmarks import baselines
from benchmarks.harness import (
    BASELINE,
    CLIQUECOLOR,
    parser,
    print_table,
    run_peer,
    run_process,
    tables,
    timed,
)
from cliquecolor import families
from cliquecolor.bounds import Bounds
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem

TABLES = ["--method", "treewidth", "--json"]


def numpy_buckets(n, cliques, q):
    """Bucket elimination in the order 0..n-1 on boolean arrays, with the coloring."""
    own, waiting, kept = [[] for _ in range(n)], [[] for _ in range(n)], []
    for clique in cliques:
        own[min(clique)].append(clique)
    for v in range(n):
        scope = sorted({v}.union(*own[v], *(theirs for theirs, _ in waiting[v])))
        table = np.ones((q,) * len(scope), bool)
        for theirs, child in waiting[v]:
            table &= child.reshape([q if u in theirs else 1 for u in scope])
        waiting[v] = None
        for clique in own[v]:
            for c in range(q):
                table[tuple(c if u in clique else slice(None) for u in scope)] = False
        kept.append((scope, np.packbits(table)))
        rest = table.any(axis=0)
        if not rest.any():
            return None
        if len(scope) > 1:
            waiting[scope[1]].append((scope[1:], rest))
    colors = [0] * n
    for scope, bits in reversed(kept):
        for colors[scope[0]] in range(q):
            place = np.ravel_multi_index([colors[u] for u in scope], (q,) * len(scope))
            if bits[place >> 3] >> (7 - (place & 7)) & 1:
                break
    return colors


def floor_seconds(n, width, q):
    """One packed OR of q slices for each vertex, and nothing else."""
    slices = np.ones((q, q**width // 64), np.uint64)
    out = np.empty_like(slices[0])

    def passes():
        for _ in range(n):
            np.bitwise_or(slices[0], slices[1], out=out)
            for more in slices[2:]:
                np.bitwise_or(out, more, out=out)

    return timed(passes, 3)[0]


def ours(instance, q, threads):
    """Seconds to find and verify a coloring with exactly q colors allowed."""

    def color():
        limits = Limits(threads=threads)
        Bounds(Problem(instance.graph, q), limits).offer(tables(*instance, q, limits), "treewidth")

    return timed(color, 4)[0]


def kernel_rows():
    for width, q in [(24, 2), (14, 3)]:
        instance = families.band(300, width, 0.5)
        g = instance.graph.to_networkx()
        plain, colors = timed(lambda g=g, q=q: numpy_buckets(300, baselines.numbered_cliques(g), q))
        assert cc.is_clique_coloring(g, dict(zip(g, colors, strict=True)))
        one, floor = ours(instance, q, 1), floor_seconds(300, width, q)
        yield f"Band(300, {width}, 0.5), q = {q}", one, plain, plain / one, floor, one / floor


def solve_rows():
    """Through `solve`, so that checking the decomposition, planning and naming the coloring all count."""
    graph, tree = families.band(100, 24, 0.5)
    g = graph.to_networkx()
    plain = timed(lambda: numpy_buckets(100, baselines.numbered_cliques(g), 2))[0]
    for method in ("treewidth", "auto"):
        seconds = timed(lambda m=method: cc.solve(g, 2, method=m, decomposition=tree, threads=1), 5)[0]
        yield "Band(100, 24, 0.5), q = 2", method, seconds, plain, plain / seconds


def thread_rows():
    instance = families.band(300, 28, 0.5)
    one, two = ours(instance, 2, 1), ours(instance, 2, 2)
    yield "Band(300, 28, 0.5), q = 2", one, two, one / two


def solve_files(folder, instance, *options, given=True):
    """Time a whole process on an instance that is written out first."""
    graph, tree = folder / "graph.gr", folder / "graph.td"
    cc.write_graph(instance.graph, graph)
    if given:
        cc.write_decomposition(instance.decomposition, tree, instance.graph)
    command = [*CLIQUECOLOR, "solve", graph, *TABLES, *options, *(["--decomposition", tree] if given else [])]
    run = min(run_process(command) for _ in range(2))
    assert run.code in (0, 1), run
    return run


def memory_rows(folder):
    for memory in ("8G", "1G"):
        run = solve_files(folder, families.band(100, 32, 0.5), "-k", 2, "--memory", memory)
        yield (
            "Band(100, 32, 0.5), q = 2",
            memory,
            json.loads(run.output)["status"],
            run.seconds,
            run.megabytes,
        )


def parity_rows(folder):
    """The seed places the parities, and the SAT solvers' time depends much on it."""
    for seed in range(4):
        run = solve_files(folder, families.parity_grid(6, 30, seed=seed), "-k", 2, given=False)
        command = [*BASELINE, folder / "graph.gr", "-k", 2, "--solver"]
        sat = [run_peer([*command, solver], 20).seconds for solver in ("cadical195", "kissat404")]
        yield f"odd parity grid 6 x 30, seed {seed}", run.seconds, *sat, min(sat) / run.seconds


def scaling_rows(folder):
    for name, make in [
        ("Band(n, 4, 0.9)", lambda n: families.band(n, 4, 0.9)),
        ("K(3, n)", lambda n: families.complete_bipartite(3, n)),
    ]:
        for given in (True, False):
            small, large = (solve_files(folder, make(n), given=given) for n in (10**5, 10**6))
            growth = large.seconds / small.seconds, large.megabytes / small.megabytes
            yield name, "given" if given else "found", small.seconds, large.seconds, large.megabytes, *growth


def start_rows(folder):
    petersen = Path(__file__).parent.parent / "examples" / "petersen.gr"
    imports = min(run_process([sys.executable, "-c", "import numpy, networkx"]) for _ in range(7)).seconds
    for method in ("auto", "treewidth"):
        command = [*CLIQUECOLOR, "solve", petersen, "--method", method]
        cold = run_process(["env", f"PYTHONPYCACHEPREFIX={folder / method}", *command])
        warm = min(run_process(command) for _ in range(7)).seconds
        yield method, cold.seconds, warm, imports, warm / imports


def corpus_rows(corpus):
    """Every corpus graph whose tables fit and take under 5 s must get the SAT baseline's value."""
    for folder in ("pace", "named"):
        equal = unsettled = 0
        for path in sorted((corpus / folder).glob("*.gr*")):
            graph, tree = cc.read_graph(path), path.with_name(path.name.replace(".gr", ".td"))
            given = cc.read_decomposition(tree, graph) if tree.exists() and os.path.getsize(tree) else None
            result = cc.solve(graph, method="treewidth", decomposition=given, timeout=5)
            if result.status == "optimal":
                assert result.upper == baselines.clique_chromatic_number(baselines.read(path)), path
            equal += result.status == "optimal"
            unsettled += result.status != "optimal"
        yield folder, equal, unsettled


def main():
    corpus = parser(__doc__).parse_args().corpus
    print_table(
        "Tables, one thread",
        ["graph", "ours (s)", "NumPy (s)", "speedup", "floor (s)", "ours / floor"],
        kernel_rows(),
    )
    print_table("Through solve", ["graph", "method", "ours (s)", "NumPy (s)", "speedup"], solve_rows())
    print_table("Threads", ["graph", "one (s)", "two (s)", "speedup"], thread_rows())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_table("Memory", ["graph", "--memory", "status", "seconds", "peak (MiB)"], memory_rows(folder))
        print_table(
            "Against SAT", ["graph", "ours (s)", "CaDiCaL (s)", "Kissat (s)", "speedup"], parity_rows(folder)
        )
        header = [
            "graph",
            "decomposition",
            "10^5 (s)",
            "10^6 (s)",
            "10^6 (MiB)",
            "time growth",
            "memory growth",
        ]
        print_table("Scaling", header, scaling_rows(folder))
        print_table(
            "Start-up",
            ["method", "no bytecode (s)", "warm (s)", "imports (s)", "warm / imports"],
            start_rows(folder),
        )
    if corpus:
        print_table(
            "Agreement with the SAT baseline", ["folder", "equal", "over 4 GiB or 5 s"], corpus_rows(corpus)
        )


if __name__ == "__main__":
    main()
