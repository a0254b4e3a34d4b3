import contextlib
import random
import tracemalloc
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.api import counting
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.treewidth import walk
from cliquecolor.treewidth.planner import Planner
from tests import brute
from tests.treewidth.random_decompositions import random_decomposition


def count(problem, limits):
    return counting.count_problem(problem, "treewidth", limits)


def colorings(problem, limits, up_to_renaming=False):
    return counting.enumerate_problem(problem, "treewidth", limits, up_to_renaming)


def samples(problem, limits, number):
    return counting.sample_problem(problem, "treewidth", number, limits)


def rows(batches):
    return [tuple(row) for batch in batches for row in batch.tolist()]


def random_problem(g, k, seed, with_lists):
    rng, graph = random.Random(seed), as_graph(g)
    lists = {v: tuple(sorted(rng.sample(range(1, 5), rng.randint(1, 3)))) for v in g if rng.random() < 0.5}
    return Problem(graph, k, lists if with_lists else None, random_decomposition(g, graph, seed), seed)


@settings(max_examples=60)
@given(g=brute.graphs(6, 1), k=st.integers(0, 3), seed=st.integers(), with_lists=st.booleans())
def test_counting_listing_and_sampling_equal_brute_force(g, k, seed, with_lists, both_builds):
    problem = random_problem(g, k, seed, with_lists)
    expected = sorted(tuple(coloring.values()) for coloring in brute.colorings(g, k, problem.lists))
    assert count(problem, Limits()) == len(expected)
    assert sorted(rows(colorings(problem, Limits()))) == expected
    drawn = rows(samples(problem, Limits(), 3))
    assert len(drawn) == (3 if expected else 0)
    assert set(drawn) <= set(expected)


@pytest.mark.parametrize("seed", range(24))
def test_wide_bit_tables_hold_exactly_the_colorings_that_the_counts_count(seed, monkeypatch, both_builds):
    """Listing reads every entry of the bit tables that matters, so this tests each layout in full."""
    monkeypatch.setattr(tuning, "THREADED_CELLS", 2000)
    n, k = [(19, 2), (12, 3), (9, 4), (7, 6)][seed % 4]
    g = nx.gnp_random_graph(n, [0.45, 0.6, 0.8][seed % 3], seed)
    problem = random_problem(g, k, seed, seed >= 12)
    every = np.indices([k] * n, np.int8).reshape(n, -1) + 1
    valid = np.ones(k**n, bool)
    for clique in brute.maximal_cliques(g):
        valid &= (every[clique] != every[clique[0]]).any(axis=0)
    for v, allowed in (problem.lists or {}).items():
        valid &= np.isin(every[v], allowed)
    listed = [(batch - 1) @ k ** np.arange(n)[::-1] for batch in colorings(problem, Limits(threads=2))]
    assert np.array_equal(np.sort(np.concatenate([[], *listed])), np.flatnonzero(valid))
    assert count(problem, Limits(threads=2)) == valid.sum()


@pytest.mark.parametrize("seed", range(24))
def test_tables_of_many_blocks_have_a_bit_just_where_the_count_is_positive(seed, both_builds):
    rng = random.Random(seed)
    k, width = [(2, 21), (3, 13), (4, 10), (5, 8)][seed % 4]
    family = rng.choice([families.band, families.partial_k_tree])
    graph, tree = family(width + 9, width, rng.choice([0.5, 0.7, 0.9]), seed)
    lists = {rng.randrange(graph.n): tuple(range(rng.randint(1, k), k + 1)) for _ in range(3)}
    planner = Planner(Problem(graph, k, lists if seed >= 12 else None, tree), Limits())
    domains = planner.domains(k)
    bits, counts = (planner.walk(domains, walk.Use(counting, "all")) for counting in (False, True))
    list(bits.stretches()), list(counts.stretches())
    cells, entries = (w.tables.cells().astype(int) for w in (bits, counts))
    for t in np.flatnonzero(np.diff(bits.plan.scope_starts)[: bits.last_step + 1]):
        words = bits.arena[bits._where[t] :][: cells[t]].astype("<u8")
        found = np.unpackbits(words.view(np.uint8), bitorder="little").reshape(-1, 64)
        limbs = counts.arena[counts._where[t] :][: entries[t] * counts._limbs[t]].reshape(entries[t], -1)
        assert np.array_equal(found[:, : entries[t] // cells[t]].ravel(), limbs.any(axis=1))


@given(g=brute.graphs(6, 1), k=st.integers(1, 4), seed=st.integers())
def test_listing_up_to_renaming_gives_each_partition_once(g, k, seed):
    def partition(colors):
        return tuple(colors.index(c) for c in colors)

    listed = rows(colorings(random_problem(g, k, seed, False), Limits(), up_to_renaming=True))
    assert sorted(map(partition, listed)) == sorted(
        {partition(list(c.values())) for c in brute.colorings(g, k)}
    )


@pytest.mark.parametrize(
    ("g", "k", "expected"),
    [
        (nx.complete_graph(16), 2, 2**16 - 2),
        (nx.complete_graph(9), 5, 5**9 - 5),
        (nx.petersen_graph(), 3, 120),
        (nx.cycle_graph(5001), 4, 3**5001 - 3),
        (nx.balanced_tree(3, 7), 7, 7 * 6**3279),
        (nx.complete_bipartite_graph(2, 900), 4, 4 * 3**900 + 12 * 2**900),
        (nx.windmill_graph(300, 4), 3, 3 * 26**300),
        (nx.disjoint_union(nx.petersen_graph(), nx.empty_graph(100)), 3, 120 * 3**100),
        (nx.path_graph(5), 1000, 1000 * 999**4),
    ],
    ids=range(9),
)
def test_counts_of_any_size_match_their_formulas(g, k, expected):
    assert count(Problem(as_graph(g), k), Limits()) == expected


@pytest.mark.parametrize("lists", [None, {0: (1, 3), 4: (2,)}])
@pytest.mark.parametrize("g", [nx.lollipop_graph(3, 2), nx.star_graph(10)], ids=["lollipop", "with joins"])
def test_samples_pass_a_chi_squared_test(g, lists):
    problem = Problem(as_graph(g), 3, lists, seed=5)
    cells = count(problem, Limits())
    seen = Counter(rows(samples(problem, Limits(), 50 * cells)))
    assert len(seen) == cells
    chi_squared = sum((times - 50) ** 2 / 50 for times in seen.values())
    assert abs(chi_squared - (cells - 1)) < 4 * (2 * (cells - 1)) ** 0.5


def test_samples_are_uniform_where_the_counts_have_many_limbs():
    """With 3 colors, opposite vertices of a 4-cycle agree in 12 of 18 colorings, whatever hangs from it."""
    g = nx.complete_bipartite_graph(2, 2)
    nx.add_path(g, [0, *range(4, 200)])
    drawn = rows(samples(Problem(as_graph(g), 3, seed=1), Limits(), 6000))
    assert sum(colors[0] == colors[1] for colors in drawn) / 6000 == pytest.approx(12 / 18, abs=0.025)
    assert sum(colors[100] == colors[102] for colors in drawn) / 6000 == pytest.approx(1 / 2, abs=0.025)


def test_samples_do_not_depend_on_the_memory():
    graph, decomposition = families.band(150, 10, 0.6)
    problem = Problem(graph, 2, None, decomposition, seed=3)
    roomy = rows(samples(problem, Limits(), 5))
    assert len(set(roomy)) == 5
    assert rows(samples(problem, Limits(memory="100K"), 5)) == roomy


@settings(max_examples=150)
@given(brute.graphs(8, 2), st.integers(2, 3), st.integers(0, 2**32))
def test_tables_that_are_given_some_cliques_heed_just_those(g, k, seed):
    rng = np.random.default_rng(seed)
    if chosen := [clique for clique in brute.maximal_cliques(g) if rng.random() < 0.6]:
        cliques = Cliques.from_lists(chosen)
        planner = Planner(Problem(cliques.graph(len(g))), Limits(), cliques=cliques)
        colors = np.indices([k] * len(g)).reshape(len(g), -1)
        valid = np.all([np.ptp(colors[clique], axis=0) > 0 for clique in chosen], axis=0)
        assert planner.walk(Domains.of(len(g), k), walk.COUNT).total() == valid.sum()


@pytest.mark.parametrize(
    "work",
    [
        lambda graph, memory: cc.count_clique_colorings(graph, 2, method="treewidth", memory=memory),
        lambda graph, memory: next(
            cc.enumerate_clique_colorings(graph, 2, method="treewidth", memory=memory)
        ),
        lambda graph, memory: cc.decompose(graph, "tree", memory=memory, effort=0),
        lambda graph, memory: cc.decompose(graph, "branch", memory=memory),
    ],
    ids=["count", "enumerate", "tree", "branch"],
)
def test_a_long_thin_graph_is_refused_or_done_within_the_memory(work):
    graph, done = cc.families.band(10_000, 3, 1).graph, []
    work(graph, None)  # modules load
    for memory in (500_000, 1_500_000, 3_000_000, 6_000_000):
        tracemalloc.start()
        with contextlib.suppress(cc.MemoryLimitError):
            work(graph, memory)
            done.append(memory)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak <= 1.2 * memory
    assert 500_000 not in done and 6_000_000 in done
