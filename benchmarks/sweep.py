"""Every feature and family, from 8 to 100,000 vertices, on fresh seeds, beside the best peer.

The sizes and densities lie on both sides of the caps in the code. It prints the worst ratios and the steepest
steps first. A series ends at the first size that we do not finish. All of it takes over an hour; the options
choose a part.
"""

import contextlib
import io
import itertools
import math
import multiprocessing
import random
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import networkx as nx
from matplotlib.figure import Figure

import cliquecolor as cc
from benchmarks import peers
from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_peer, run_process, timed
from cliquecolor.core import tuning
from cliquecolor.search import hereditary
from cliquecolor.search.subsets import oracle

FEATURES = ("solve", "count", "enumerate", "sample", "witness", "verify", "census", "decompose", "draw")
FAMILIES = ("maximal", "maximum", "3", "given")
DOORS = ("python", "command")

_VERTEX_CAPS = (
    tuning.UNORDERED_VERTICES,
    tuning.SUBSET_VERTICES,
    oracle.MAX_VERTICES,
    hereditary.MOST_VERTICES,
    tuning.BRIEF_VERTICES,
    tuning.BELIEF_VERTICES - 1,
    tuning.SMALL_VERTICES,
    tuning.BRANCHING_VERTICES,
    tuning.MATRIX_VERTICES,
    500,  # of a picture
)
SIZES = sorted({8, 16, 100, 200, 350, 10_000, 100_000, *_VERTEX_CAPS, *(cap + 1 for cap in _VERTEX_CAPS)})

# From 1 up a density is the mean degree, and below that the share of the pairs.
_DENSITY_CAPS = (tuning.REMEMBERED_DEGREE, 2 * tuning.MANY_EDGES, tuning.PEELED_SHARE, tuning.DENSE)
DENSITIES = (
    1.5,
    3,
    7,
    0.1,
    0.5,
    0.9,
    *(round(cap * side, 3) for cap in _DENSITY_CAPS for side in (0.9, 1.1)),
)
_MOST_EDGES = 1_000_000
_FLOOR = 1e-4  # seconds on top of both sides of a ratio: a call alone takes about so long
_COPIES = 20  # of a line in a census, whose set-up is paid once


class Point(NamedTuple):
    feature: str
    family: str
    door: str
    density: float
    n: int
    ours: float  # seconds; infinite at a limit
    peer: float | None


class Case:
    """A random graph, or for `given` a hypergraph with a triple for every three of its edges."""

    def __init__(self, family, n, edges, seed, folder, limit):
        self.family, self.path, self.coloring_path = family, folder / "case.gr", folder / "coloring.txt"
        if family == "given":
            rng, self.path = random.Random(seed), folder / "case.hgr"
            sets = list({tuple(sorted(rng.sample(range(n), 3))) for _ in range(edges // 3 + 1)})
            self.theirs, self.options = (n, sets), {}
            self.subject = cc.Hypergraph([[v + 1 for v in row] for row in sets], range(1, n + 1))
        else:
            self.subject = self.theirs = nx.relabel_nodes(
                nx.gnm_random_graph(n, edges, seed), lambda v: v + 1
            )
            self.options = {"cliques": family}
        result = cc.solve(self.subject, timeout=limit, **self.options)
        self.k, self.coloring = max(result.upper, 2), result.coloring
        self.colors = list(self.coloring.values())
        cc.write_graph(self.subject, self.path)
        cc.write_coloring(self.coloring, self.coloring_path, self.subject)
        self.line = None if family == "given" else nx.to_sparse6_bytes(self.subject, header=False)

    def in_python(self, feature, limit):
        subject, k, options = self.subject, self.k, self.options | {"timeout": limit}
        return {
            "solve": lambda: cc.clique_chromatic_number(subject, **options),
            "count": lambda: cc.count_clique_colorings(subject, k, **options),
            "enumerate": lambda: list(
                itertools.islice(cc.enumerate_clique_colorings(subject, k, **options), peers.LISTED)
            ),
            "sample": lambda: cc.sample_clique_colorings(subject, k, 10, **options),
            "witness": lambda: _whole(cc.witness(subject, k - 1, **options)),
            "verify": lambda: cc.is_clique_coloring(subject, self.coloring, **options),
            "census": lambda: _whole(cc.take_census([self.line] * _COPIES, threads=1, **options)),
            "decompose": lambda: cc.decompose(subject, effort=0, timeout=limit),
            "draw": lambda: _saved(partial(cc.draw, subject, self.coloring, **options)),
        }[feature]

    def command(self, feature, limit):
        path, family = self.path, ["--cliques", self.family] * (self.family != "given")
        if feature == "census":
            (path := path.with_suffix(".s6")).write_bytes(self.line)
        more = {
            "count": ["-k", self.k],
            "enumerate": ["-k", self.k, "--limit", peers.LISTED],
            "sample": ["-k", self.k, "-n", 10],
            "witness": ["-k", self.k - 1],
            "verify": [self.coloring_path],
            "decompose": ["--effort", 0],
            "draw": ["--coloring", self.coloring_path, "-o", path.with_suffix(".png")],
        }.get(feature, [])
        return [*CLIQUECOLOR, feature, path, *more, *family * (feature != "decompose"), "--timeout", limit]


def _whole(result):
    if getattr(result, "reason", None) or getattr(result, "unknown", None):
        raise cc.LimitError


def _saved(draw):
    draw(ax=Figure().subplots()).figure.savefig(io.BytesIO(), format="png")


def _seconds(function):
    """The better of two runs, if the first was quick."""
    seconds = timed(function)[0]
    return seconds if seconds > 0.1 else min(seconds, timed(function)[0])


def _load_everything():
    """No first call is to pay for an import."""
    with tempfile.TemporaryDirectory() as folder:
        case = Case("maximal", 12, 20, 0, Path(folder), 60)
        for feature in FEATURES:
            case.in_python(feature, 60)()
    cc.solve(nx.mycielski_graph(4), method="sat")


def _in_a_child(function, limit):
    """A peer knows no time limit."""
    receiver, sender = multiprocessing.Pipe(False)
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(_seconds(function)))
    child.start()
    seconds = receiver.recv() if receiver.poll(limit) else math.inf
    child.kill()
    child.join()
    return seconds


def measure(case, feature, door, limit, with_peer):
    peer, ours = peers.PEERS.get(feature), math.inf
    if door == "python":
        with contextlib.suppress(cc.LimitError, cc.InputError):
            ours = _seconds(case.in_python(feature, limit)) / (_COPIES if feature == "census" else 1)
        arguments = case.theirs, case.family, case.k, case.colors
        return ours, peer and (_in_a_child(lambda: peer(*arguments), limit) if with_peer else math.inf)
    run = run_process(case.command(feature, limit), limit + 2)
    ours = run.seconds if run.code in (0, 1) else math.inf
    if not (peer and with_peer):
        return ours, peer and math.inf
    script = [
        sys.executable,
        "-m",
        "benchmarks.peers",
        feature,
        case.family,
        case.path,
        case.k,
        case.coloring_path,
    ]
    run = run_peer(script, limit + 0.5)
    return ours, run.seconds if run.code == 0 else math.inf


def series(family, density, options, folder):
    """Both sides of a cap have the same seed, and so much the same graph."""
    open_ones = {
        (feature, door): True  # whether the peer is still in
        for feature, door in itertools.product(options.features, options.doors)
        if not (feature == "census" and family == "given")
        and not (feature in ("decompose", "draw") and family in ("maximum", "3"))
    }
    seed = random.randrange(2**32)
    for n in options.sizes:
        edges = round(n * density / 2 if density >= 1 else density * math.comb(n, 2))
        if not open_ones or not 0 < edges <= min(math.comb(n, 2), _MOST_EDGES):
            continue
        case = Case(family, n, edges, seed, folder, options.limit)
        for (feature, door), with_peer in list(open_ones.items()):
            ours, peer = measure(case, feature, door, options.limit, with_peer)
            yield Point(feature, family, door, density, n, ours, peer)
            open_ones[feature, door] = peer != math.inf
            if ours == math.inf and (peer is None or peer == math.inf or n > 200):
                del open_ones[feature, door]


def _shown(seconds):
    return "limit" if seconds == math.inf else 1000 * seconds


def report(points, limit, most):
    def ratio(point):
        return (min(point.ours, limit) + _FLOOR) / (point.peer + _FLOOR)

    def steepness(pair):
        return (min(pair[1].ours, limit) + _FLOOR) / (pair[0].ours + _FLOOR) / (pair[1].n / pair[0].n) ** 2

    names = ["feature", "family", "door", "density", "n"]
    compared = sorted((p for p in points if p.peer and p.peer < math.inf), key=ratio, reverse=True)
    rows = ((*p[:5], _shown(p.ours), _shown(p.peer), ratio(p)) for p in compared[:most])
    print_table("The worst ratios", [*names, "ours (ms)", "peer (ms)", "ours / peer"], rows)
    steps = [(a, b) for a, b in itertools.pairwise(sorted(points)) if a[:4] == b[:4] and a.ours < math.inf]
    steps.sort(key=steepness, reverse=True)
    rows = ((*a[:4], f"{a.n} to {b.n}", _shown(a.ours), _shown(b.ours)) for a, b in steps[:most])
    print_table("The steepest steps, beyond quadratic growth", [*names, "before (ms)", "after (ms)"], rows)
    groups = itertools.groupby(sorted(compared), key=lambda p: p[:3])
    ratios = [(key, list(map(ratio, group))) for key, group in groups]
    rows = ((*key, len(all), 1 / geometric_mean(all), sum(x > 1 for x in all)) for key, all in ratios)
    print_table("Where the peer finishes", [*names[:3], "points", "our speedup", "losses"], rows)


def main():
    options = parser(__doc__)
    for name, every, kind in [
        ("features", FEATURES, str),
        ("families", FAMILIES, str),
        ("doors", DOORS, str),
        ("sizes", SIZES, int),
        ("densities", DENSITIES, float),
    ]:
        options.add_argument(f"--{name}", nargs="+", type=kind, default=every)
    options.add_argument("--limit", type=float, default=2, help="seconds for each point")
    options.add_argument("--rows", type=int, default=20)
    options, points = options.parse_args(), []
    _load_everything()
    with tempfile.TemporaryDirectory() as folder:
        for family, density in itertools.product(options.families, options.densities):
            print(f"{family}, density {density}", file=sys.stderr)
            points += series(family, density, options, Path(folder))
    report(points, options.limit, options.rows)


if __name__ == "__main__":
    main()
