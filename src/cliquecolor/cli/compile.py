"""`cliquecolor compile`."""

import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from cliquecolor import families
from cliquecolor.api.counting import (
    count_clique_colorings,
    enumerate_clique_colorings,
    sample_clique_colorings,
)
from cliquecolor.api.decomposing import KINDS, decompose
from cliquecolor.api.files import read_graph, write_graph
from cliquecolor.api.proofs import write_proof
from cliquecolor.api.solving import METHODS, solve
from cliquecolor.census.taking import take_census
from cliquecolor.cli.console import limited
from cliquecolor.cliques.listing import maximal_cliques
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.counting import COUNTERS
from cliquecolor.search.branching import Branching
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.greedy import first_fit


def command() -> None:
    """Compile the kernels now, and not when a graph first needs them. It takes a minute or two, once.

    Example: cliquecolor compile
    """
    os.environ["CLIQUECOLOR_JIT"] = "always"
    with tempfile.TemporaryDirectory() as folder, limited(None, None, None) as limits:
        jobs = list(_exercises(Path(folder)))
        for done, job in enumerate(jobs):
            limits.report("compiling", done, len(jobs))
            job()


def _exercises(folder: Path) -> Iterator[Callable[[], object]]:
    """Small jobs that between them call the kernels."""
    small = families.mycielski(4).graph
    yield partial(write_graph, families.band(100_000, 8, 0.9).graph, folder / "large.gr")
    yield partial(read_graph, folder / "large.gr")
    yield partial((folder / "named.txt").write_text, "a b\nb c\n")
    yield partial(read_graph, folder / "named.txt")
    yield from (partial(solve, small, method=method) for method in METHODS)
    for instance in (
        families.gnp(100, 0.5),
        families.gnp(400, 0.03),
        families.parity_grid(7, 30),
        families.substitution(small, 12),
    ):
        yield partial(solve, instance.graph)
    yield partial(solve, families.labeled_joins(60, 4, 0.4).graph, method="cliquewidth")
    yield from (partial(decompose, small, kind) for kind in KINDS)
    yield from (partial(count_clique_colorings, small, 4, method=method) for method in COUNTERS)
    yield lambda: next(enumerate_clique_colorings(small, 4))
    yield partial(sample_clique_colorings, small, 4)
    yield partial(write_proof, small, 3, folder / "proof", Limits())
    yield partial(take_census, [small])
    yield partial(first_fit, small)
    yield partial(_branch, small)


def _branch(graph: Graph) -> None:
    """The portfolio branches only on graphs that take long, so this calls the search directly."""
    cliques = maximal_cliques(graph, Limits())
    assert cliques is not None
    Branching(Constraints(Domains.of(graph.n, 2), cliques), Limits()).step(0.01)
