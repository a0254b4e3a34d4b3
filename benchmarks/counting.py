"""Counting beside the model counter Ganak, on the same sets: random inputs, and narrow or public graphs."""

import json
import math
import random
import statistics
import sys
import tempfile
from pathlib import Path

import cliquecolor as cc
from benchmarks import peers
from benchmarks.harness import parser, print_table, run_peer, timed
from cliquecolor import families

# For each k: the vertices and the chance of an edge; or the vertices, the size of a set, and the sets
GRAPHS = {
    2: [(30, 0.3), (30, 0.8), (40, 0.7), (44, 0.5), (52, 0.5), (60, 0.3), (60, 0.5), (70, 0.5), (150, 0.2)],
    3: [(30, 0.2), (35, 0.25), (60, 0.12), (70, 0.07), (80, 0.08), (100, 0.035), (150, 0.015)],
    4: [(30, 0.15), (30, 0.25), (40, 0.1), (60, 0.06), (100, 0.025), (150, 0.012)],
}
HYPERGRAPHS = {
    2: [(30, 5, 150), (50, 4, 120), (60, 4, 250), (70, 3, 70), (100, 3, 150), (150, 3, 75), (150, 3, 290)],
    3: [(30, 3, 20), (30, 3, 40), (60, 3, 35), (100, 3, 45), (150, 3, 55)],
    4: [(30, 3, 20), (60, 3, 30), (150, 3, 50)],
}


def ganak(path, k):
    """Print the count, and the seconds for counting alone."""
    seconds, count = timed(peers.counter(*json.loads(Path(path).read_text()), k).count)
    print(hex(count), seconds)


def instances(corpus, stride):
    """Each with its group and its name."""
    for k, sizes in GRAPHS.items():
        yield from (("random graphs", size, families.gnp(*size).graph, k) for size in sizes)
    for k, sizes in HYPERGRAPHS.items():
        for n, size, m in sizes:
            rng = random.Random(0)
            sets = sorted({tuple(sorted(rng.sample(range(n), size))) for _ in range(m)})
            yield "random sets", (n, size, m), cc.Hypergraph(sets, range(n)), k
    for k, widths in {2: (8, 12, 16, 20), 3: (6, 9, 12)}.items():
        yield from (("band", width, families.band(100, width, 0.5).graph, k) for width in widths)
    paths = sorted([*corpus.glob("pace/*.gr.xz"), *corpus.glob("named/*.gr")]) if corpus else []
    for path in paths[::stride]:
        yield from ((path.parent.name, path.name, cc.read_graph(path), k) for k in (2, 3))


def measure(subject, k, limit, folder):
    """Our seconds and Ganak's. A time-out is infinite."""
    try:
        ours, count = timed(lambda: cc.count_clique_colorings(subject, k, timeout=limit))
    except cc.LimitError:
        ours, count = math.inf, None
    number = {name: v for v, name in enumerate(subject.names)}
    sets = [[number[name] for name in members] for members in cc.forbidden_sets(subject)]
    (path := Path(folder, "sets.json")).write_text(json.dumps([subject.n, sets]))
    run = run_peer([sys.executable, "-m", "benchmarks.counting", "--ganak", path, k], limit + 0.5)
    if run.code is None:
        return ours, math.inf
    their_count, seconds = run.output.split()[-2:]
    assert count in (None, int(their_count, 16))
    return ours, float(seconds)


def rows(options, folder):
    groups = {}
    for group, name, subject, k in instances(options.corpus, options.stride):
        if options.only in group:
            times = measure(subject, k, options.limit, folder)
            print(group, name, f"k = {k}:", *(f"{seconds:.3g}" for seconds in times), file=sys.stderr)
            groups.setdefault((group, k), []).append(times)
    for key, runs in groups.items():
        ended = [sum(map(math.isfinite, side)) for side in zip(*runs, strict=True)]
        slow = [(ours, min(theirs, options.limit)) for ours, theirs in runs if theirs > 1]
        ratios = [theirs / ours for ours, theirs in slow if ours < math.inf]
        speedups = (statistics.geometric_mean(ratios), min(ratios)) if ratios else "--"
        yield *key, len(runs), *ended, *speedups, sum(ours > theirs for ours, theirs in runs)


def main():
    options = parser(__doc__)
    options.add_argument(
        "--limit", type=float, default=10, help="seconds for each; Ganak's time-out counts as this"
    )
    options.add_argument("--stride", type=int, default=1, help="take every n-th corpus graph")
    options.add_argument("--only", default="", help="the groups with this in their name")
    options.add_argument("--ganak", nargs=2, metavar=("SETS", "K"), help="run Ganak on one graph")
    options = options.parse_args()
    if options.ganak:
        ganak(options.ganak[0], int(options.ganak[1]))
        return
    header = ["inputs", "k", "runs", "we end", "Ganak ends", "speedup where it takes 1 s", "least", "we lose"]
    with tempfile.TemporaryDirectory() as folder:
        print_table("Counting", header, rows(options, Path(folder)))


if __name__ == "__main__":
    main()
