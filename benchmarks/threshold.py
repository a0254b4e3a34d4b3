"""Random graphs and hypergraphs that are close to having no coloring, beside the best local searches.

PROBSAT is the path of probSAT. FMS is that of the focused Metropolis search of RandCSPBench, which is built
for one number of colors, with {k} in its place. A peer that is not named is left out.
"""

import json
import math
import os
import statistics
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_process

SECONDS = 10
NOISES = {
    3: 0.37,
    4: 0.29,
    5: 0.25,
    6: 0.22,
    7: 0.2,
    8: 0.185,
}  # it gets the best of these and their neighbors

# k, vertices, and the number of sets for each vertex by their size
GRAPHS = [
    (3, 3000, {2: 2.22}),
    (3, 30_000, {2: 2.16}),
    (3, 200_000, {2: 2.05}),
    (4, 3000, {2: 4.15}),
    (4, 30_000, {2: 4.05}),
    (4, 200_000, {2: 3.85}),
    (5, 4000, {2: 6.35}),
    (5, 40_000, {2: 6.15}),
    (6, 1500, {2: 8.85}),
    (6, 20_000, {2: 8.55}),
    (7, 8000, {2: 11.1}),
    (8, 800, {2: 14}),
    (8, 15_000, {2: 13.5}),
]
HYPERGRAPHS = [
    (2, 8000, {3: 2.01}),
    (2, 80_000, {3: 1.96}),
    (2, 3000, {4: 4.7}),
    (2, 30_000, {4: 4.4}),
    (2, 4000, {5: 9.3}),
    (2, 1500, {6: 18}),
    (2, 1500, {7: 34}),
    (2, 20_000, {2: 0.2, 3: 0.8, 4: 1, 6: 3}),
    (3, 6000, {3: 7}),
    (3, 6000, {2: 1, 3: 3.7, 5: 5}),
    (4, 3000, {3: 16}),
]


def random_sets(n, densities, seed):
    """Distinct sets of the vertices 0..n-1, in a random order."""
    rng, sets = np.random.default_rng(seed), []
    for size, density in densities.items():
        drawn = np.unique(np.sort(rng.integers(n, size=(int(1.1 * density * n) + 9, size))), axis=0)
        sets += rng.permutation(drawn[np.diff(drawn).all(axis=1)])[: int(density * n)].tolist()
    return sets


def write(path, header, rows, before="", after=""):
    path.write_text(header + "\n" + "".join(f"{before}{' '.join(map(str, row))}{after}\n" for row in rows))
    return path


def metropolis(folder, n, edges, k):
    if "FMS" not in os.environ:
        return math.nan
    path, best = write(folder / "graph.txt", f"N {n}\nM {len(edges)}", edges, before="e "), SECONDS
    for noise in NOISES[k] * np.array([1, 0.93, 1.07]):
        best = min(best, run_process([os.environ["FMS"].format(k=k), noise, 10**9, path, 0], best).seconds)
    return best


def probsat(folder, n, sets, k):
    if "PROBSAT" not in os.environ:
        return math.nan
    if k == 2:
        clauses = [[sign * v for v in members] for members in sets for sign in (1, -1)]
    else:
        clauses = [[v + c * n for c in range(k)] for v in range(1, n + 1)]
        clauses += [[-v - c * n for v in members] for members in sets for c in range(k)]
    path = write(folder / "sets.cnf", f"p cnf {n if k == 2 else k * n} {len(clauses)}", clauses, after=" 0")
    return run_process([os.environ["PROBSAT"], path, 1], SECONDS).seconds


def instance(folder, n, densities, seed):
    """The file for us, and its sets, numbered from 1."""
    sets = [[v + 1 for v in members] for members in random_sets(n, densities, seed)]
    if set(densities) == {2}:
        return write(folder / "graph.gr", f"p tw {n} {len(sets)}", sets), sets
    return write(folder / "sets.hgr", f"{len(sets)} {n}", sets), sets


def solve(path, k, threads=2, limit=SECONDS):
    run = run_process([*CLIQUECOLOR, "solve", path, "-k", k, "--threads", threads, "--json"], limit)
    assert run.code is None or json.loads(run.output)["status"] in ("colorable", "not-colorable")
    return run


def rows(folder, cases, peer, seed, speedups):
    for k, n, densities in cases:
        path, sets = instance(folder, n, densities, seed)
        theirs, ours, alone = peer(folder, n, sets, k), solve(path, k).seconds, solve(path, k, 1).seconds
        if 1 < theirs < SECONDS:
            speedups.append(theirs / ours)
        shape = ", ".join(f"{density} of {size}" for size, density in densities.items())
        yield k, n, shape, *(x if x != SECONDS else f"over {SECONDS}" for x in (ours, alone, theirs))


def growth_rows(folder, seed):
    for n in (10**5, 10**6):
        run = solve(instance(folder, n, {2: 4}, seed)[0], 4, limit=120)
        yield n, run.seconds, run.megabytes


def main():
    options = parser(__doc__)
    options.add_argument("--seed", type=int, default=2027)
    seed = options.parse_args().seed
    header = ["k", "n", "sets a vertex, of a size", "ours (s)", "on one thread (s)"]
    with tempfile.TemporaryDirectory() as folder:
        for cases, peer in ((GRAPHS, metropolis), (HYPERGRAPHS, probsat)):
            table = rows(Path(folder), cases, peer, seed, speedups := [])
            print_table(f"Beside {peer.__name__}", [*header, "the peer (s)"], table)
            if speedups:
                print(
                    f"\nWhere it ends after a second: {statistics.geometric_mean(speedups):.2g} times faster"
                )
        print_table("Mean degree 8, four colors", ["n", "seconds", "MiB"], growth_rows(Path(folder), seed))


if __name__ == "__main__":
    main()
