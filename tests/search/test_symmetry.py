import contextlib
import itertools
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Solver

from cliquecolor import Hypergraph
from cliquecolor.api.solving import solve
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio import table
from cliquecolor.search import branching
from cliquecolor.search.sat.encoding import Encoding
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.search.symmetry import least
from cliquecolor.search.symmetry.automorphisms import find_generators
from cliquecolor.search.symmetry.least import Symmetry
from tests import brute
from tests.search.instances import check, lazy, listed, lists_within, rows, seeds, split
from tests.search.symmetric import cases, nearly_uncolorable, shuffled


def group_of(constraints):
    n = constraints.domains.n
    generators, complete = find_generators(constraints, [0], 10, Limits())
    assert complete
    group, fresh = set(), {tuple(range(n))}
    while fresh:
        group |= fresh
        fresh = {tuple(generator[list(old)].tolist()) for old in fresh for generator in generators} - group
    return group


@settings(max_examples=150)
@given(brute.graphs(6, 1), st.sampled_from([0, 0.4]), st.sampled_from([listed, lazy]), seeds)
def test_the_generators_give_just_the_automorphisms_that_keep_the_lists(graph, share, kind, seed):
    lists = lists_within(graph, 4, share, seed)
    allowed = [lists.get(v, (1, 2, 3, 4)) for v in graph]
    expected = {
        image
        for image in itertools.permutations(graph)
        if all(graph.has_edge(image[u], image[v]) for u, v in graph.edges)
        and all(allowed[image[v]] == allowed[v] for v in graph)
    }
    assert group_of(kind(graph, 4, lists)) == expected


@pytest.mark.parametrize(
    ("graph", "order"),
    [
        (nx.petersen_graph(), 120),
        (nx.frucht_graph(), 1),
        (nx.heawood_graph(), 336),
        (nx.paley_graph(29), 406),
    ],
)
def test_known_groups_are_found_under_any_numbering(graph, order):
    for seed in range(3):
        assert len(group_of(listed(shuffled(nx.Graph(graph), random.Random(seed)), 2))) == order


def test_a_part_has_only_the_symmetries_of_the_cliques_that_count():
    whole = listed(nx.cycle_graph(6), 2)
    assert len(group_of(whole._replace(cliques=whole.cliques.select(np.arange(6) > 0)))) == 2
    unlisted = lazy(nx.cycle_graph(6), 2)
    assert len(group_of(unlisted._replace(family=unlisted.family.ignoring(np.arange(6) == 0)))) == 2


@settings(max_examples=100)
@given(brute.graphs(6, 2), st.integers(2, 3), st.sampled_from([0, 0.3]), seeds)
def test_the_least_of_each_class_of_colorings_survives_both_cuts(graph, k, share, seed):
    lists = lists_within(graph, k, share, seed)
    constraints = listed(graph, k, lists)
    domains, symmetry = constraints.domains, Symmetry.find(constraints, 10, Limits())
    encoding, order, group = Encoding(domains), symmetry.order, group_of(constraints)
    names = list(itertools.permutations(range(1, k + 1))) if domains.symmetric else [range(1, k + 1)]
    clauses = split(encoding.symmetry_clauses(order)) + split(
        encoding.least_clauses(symmetry.images[: symmetry.stated], symmetry.depths, 100)
    )
    rng = random.Random(seed)
    with Solver(bootstrap_with=clauses) as solver:
        for _ in range(5):
            colors = [rng.choice([c for c in range(1, k + 1) if c in lists.get(v, [c])]) for v in graph]
            alike = ([name[colors[u] - 1] for u in image] for image in group for name in names)
            lowest = list(enumerate(min(alike, key=lambda other: [other[v] for v in order])))
            assert all(symmetry.allows(rng.sample(lowest, size)) for size in range(len(lowest) + 1))
            true = {encoding.literal(v, domains.digit(v, color)) for v, color in lowest}
            assert solver.solve([x if x in true else -x for x in range(1, encoding.variables + 1)])


def test_the_cubes_keep_one_coloring_of_each_class():
    symmetry = Symmetry.find(listed(nx.cycle_graph(6), 2), 10, Limits())
    colorings = itertools.product((1, 2), repeat=6)
    assert sum(symmetry.allows(list(enumerate(colors))) for colors in colorings) == 8  # OEIS A000011


@pytest.fixture
def lost_by_branching(monkeypatch):
    """How many of 60 colorable hypergraphs branching alone refutes, when it cuts every cube that it can."""
    decide = branching.Brancher.decide
    monkeypatch.setattr(
        branching.Brancher,
        "decide",
        lambda self, cube, _: None if self.branch(cube) else decide(self, cube, 1),
    )
    monkeypatch.setattr(table, "SAT", rows("branching"))
    monkeypatch.setattr(tuning, "SMALL_VERTICES", 0)

    def lost():
        hypergraphs = (Hypergraph(nearly_uncolorable(seed)) for seed in range(60))
        return sum(solve(hypergraph, 2, method="sat", threads=1).lower > 2 for hypergraph in hypergraphs)

    return lost


def test_pruning_by_symmetry_spares_the_only_class_of_colorings(lost_by_branching, monkeypatch):
    allows, pruned = Symmetry.allows, set()

    def watched(symmetry, cube):
        if allows(symmetry._replace(images=symmetry.images[:1]), cube) and not allows(symmetry, cube):
            pruned.add(symmetry.images.tobytes())
        return allows(symmetry, cube)

    monkeypatch.setattr(Symmetry, "allows", watched)
    assert lost_by_branching() == 0
    assert len(pruned) > 50  # hypergraphs in which a permutation cut off more than renaming would


@pytest.mark.parametrize("moved", [2, None], ids=["a swap", "a shuffle"])
def test_a_false_symmetry_would_lose_that_class(lost_by_branching, monkeypatch, moved):
    def with_a_false_one(constraints, base, *limits):
        generators, complete = find_generators(constraints, base, *limits)
        false = np.arange(constraints.domains.n)
        vertices = np.random.default_rng(len(constraints.cliques)).permutation(false)[:moved]
        false[vertices] = np.roll(vertices, 1)
        return [*generators, false], complete

    monkeypatch.setattr(least, "find_generators", with_a_false_one)
    assert lost_by_branching() >= 4


@pytest.mark.parametrize(("kind", "seeds"), [(listed, range(3000, 3400)), (lazy, range(3800, 4000))])
@pytest.mark.thousands
def test_sat_with_symmetry_agrees_with_plain_sat(kind, seeds):
    outcomes = []
    for graph, k, lists in cases(seeds, (2, 2, 3), with_lists=True):
        constraints = kind(graph, k, lists)
        symmetry = Symmetry.find(constraints, 0.01, Limits())
        with contextlib.closing(SatSearch(constraints, None, Limits(), 0)) as search:
            search.break_symmetry(symmetry)
            while not (verdict := search.step(0.1)):
                pass
        check(verdict.colors, graph, k, lists)
        outcomes += [verdict.colors is None] * (len(symmetry.images) > 1)
    assert min(outcomes.count(True), outcomes.count(False)) > len(seeds) / 10


@pytest.mark.parametrize("method", ["auto", "sat"])
def test_a_shuffled_line_graph_gives_a_ramsey_number(method):
    result = solve(shuffled(nx.line_graph(nx.complete_graph(17)), random.Random(0)), method=method)
    assert (result.lower, result.upper) == (4, 4)
