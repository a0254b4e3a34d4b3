"""Other forbidden sets: whole processes that decide one k, beside Kissat and CaDiCaL; and the census."""

import itertools
import random
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import BASELINE, CLIQUECOLOR, parser, print_table, run_peer, run_process
from cliquecolor.census.geng import _find_geng

PEERS = ("kissat404", "cadical195")


def progressions(n, terms):
    return [range(a, a + terms * d, d) for a in range(1, n) for d in range(1, (n - a) // (terms - 1) + 1)]


def sums(n):
    return [{x, y, x + y} for x in range(1, n) for y in range(x, n - x + 1)]


def uniform(n, size, density, seed):
    rng = random.Random(seed)
    return {frozenset(rng.sample(range(n), size)) for _ in range(round(density * n))}


def instances():
    """The name, the hypergraph or a graph whose triangles count, and k."""
    for k, terms, threshold in ((2, 4, 35), (3, 3, 27), (2, 5, 178)):
        for n in (threshold - 1, threshold):
            yield f"W({k}, {terms}), n = {n}", cc.Hypergraph(progressions(n, terms)), k
    for k, threshold in ((3, 14), (4, 45)):
        for n in (threshold - 1, threshold):
            yield f"S({k}), n = {n}", cc.Hypergraph(sums(n)), k
    for n, k in ((50, 3), (50, 4), (60, 4)):
        yield f"G({n}, 1/2)", nx.gnp_random_graph(n, 0.5, seed=0), k
    for q, k in ((41, 3), (73, 4)):
        yield f"Paley {q}", nx.Graph(nx.paley_graph(q)), k
    for (n, size, density), seed in itertools.product(
        ((250, 3, 2.1), (300, 3, 2.1), (110, 5, 10.6)), range(2)
    ):
        yield f"{size}-uniform, n = {n}, seed {seed}", cc.Hypergraph(uniform(n, size, density, seed)), 2


def rows(folder, limit, only):
    ratios = []
    for name, subject, k in instances():
        if only and not any(word in name for word in only):
            continue
        is_graph = isinstance(subject, nx.Graph)
        cc.write_graph(subject, path := folder / ("a.gr" if is_graph else "a.hgr"))
        question = [path, "-k", k, *["--cliques", 3] * is_graph]
        ours = run_process([*CLIQUECOLOR, "solve", *question], limit)
        peers = [run_peer([*BASELINE, *question, "--solver", solver], limit) for solver in PEERS]
        answers = {run.output.strip() for run in peers if run.code == 0}
        answers |= {("yes", "no")[ours.code]} if ours.code in (0, 1) else set()
        best = min(run.seconds for run in peers)
        ratios += [best / ours.seconds] * bool(best > 1 and answers)
        answer = " AND ".join(answers) or "open"
        yield name, k, answer, ours.seconds, *(run.seconds for run in peers), best / ours.seconds
    yield (
        f"the {len(ratios)} that are settled, and take both peers over 1 s",
        *[""] * 5,
        geometric_mean(ratios or [1]),
    )


def census_rows(path):
    with path.open("wb") as file:
        subprocess.run([_find_geng(), "-qc", "10"], stdout=file, check=True)
    seconds = {
        kind: run_process([*CLIQUECOLOR, "census", path, "--cliques", kind]).seconds
        for kind in ("maximal", "maximum", 3, 2)
    }
    return [(kind, time, seconds["maximal"] / time) for kind, time in seconds.items()]


def main():
    options = parser(__doc__)
    options.add_argument("--limit", type=float, default=20, help="seconds for one run")
    options.add_argument(
        "--only", nargs="+", metavar="WORD", help="the instances with such a word in their name"
    )
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        header = ["sets", "k", "colorable", "ours (s)", "Kissat (s)", "CaDiCaL (s)", "speedup"]
        print_table("One k", header, rows(Path(folder), given.limit, given.only))
        if not given.only or "census" in given.only:
            header = ["--cliques", "seconds", "rate beside the default"]
            print_table("Census of a file with geng -c 10", header, census_rows(Path(folder, "c10.g6")))


if __name__ == "__main__":
    main()
