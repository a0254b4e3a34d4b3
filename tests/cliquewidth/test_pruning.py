"""Each pruning rule keeps what it must, by the unpruned types, and drops what it says."""

import math
from itertools import chain, combinations, permutations, product

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.cliquewidth import tables
from cliquecolor.cliquewidth.class_types import type_of
from cliquecolor.cliquewidth.danger import HARMLESS, Ranking, rank_profiles
from cliquecolor.cliquewidth.dominance import least_dangerous
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import MAXIMAL, Pruner, find_nodes
from cliquecolor.cliquewidth.profiles import Profile, potentially_bad_profile
from cliquecolor.cliquewidth.skeletons import make_plan, merge_along
from cliquecolor.cliquewidth.tables import merge_tables
from cliquecolor.cliquewidth.transitions import MAXIMAL_CLIQUE, NO_CLIQUE
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition
from tests import brute
from tests.branch_samples import decomposed_graphs, vertex_sets


def subsets(vertices):
    return map(frozenset, chain.from_iterable(combinations(vertices, i) for i in range(len(vertices) + 1)))


def plan_of(graph, branch, largest=math.inf):
    meter = Meter(Limits())
    return make_plan(graph, branch, find_nodes(graph, branch, meter)[0], meter, largest)


def pruned_types(plan):
    """For each node, the pruned type of each of its vertex sets."""
    types = [{frozenset(): 0, frozenset([v]): leaf} for v, leaf in enumerate(plan.leaves)]
    for (r, s), skeleton in zip(plan.merges, plan.skeletons, strict=True):
        pairs = product(types[r].items(), types[s].items())
        worst = skeleton.s.ranking.worst
        types.append({a | b: merge_along(skeleton.r.row(x), worst(y)) for (a, x), (b, y) in pairs})
    return types


def dominates(x, y):
    return any(all(a & ~b == 0 for a, b in zip(x, z, strict=True)) for z in permutations(y))


@given(decomposed_graphs(8, 2))
def test_cliques_with_one_pruned_profile_have_the_same_completions(instance):
    original, graph, branch = instance
    maximal = [set(clique) for clique in nx.find_cliques(original)]
    nodes, _ = find_nodes(graph, branch, Meter(Limits()))
    for node, described, inside in zip(
        nodes, branch.nodes(graph), vertex_sets(branch)[graph.n :], strict=True
    ):
        pruner, seen = Pruner(node.outside), {None: set(), MAXIMAL: {frozenset()}}
        for clique in subsets(inside):
            if profile := potentially_bad_profile(graph, list(map(set, described.classes)), clique):
                completions = {frozenset(whole - inside) for whole in maximal if whole & inside == clique}
                assert seen.setdefault(pruner.prune(profile), completions) == completions


def test_the_outside_drops_a_profile_or_makes_it_stand_for_others():
    prune = Pruner(frozenset([0b00111, 0b01011, 0b10000])).prune
    assert prune(Profile(0b01100, 0)) == MAXIMAL
    assert prune(Profile(0b01100, 0b00001)) is None
    assert prune(Profile(0b00001, 0b00010)) is None
    assert prune(Profile(0b00001, 0b10100)) == prune(Profile(0b00010, 0b00100)) == Profile(0b00011, 0b00100)


@given(decomposed_graphs(7, 2))
def test_a_less_dangerous_type_has_every_completion_of_a_more_dangerous_one(instance):
    original, graph, branch = instance
    cliques = [set(clique) for clique in brute.maximal_cliques(original)]
    for types, inside in zip(pruned_types(plan_of(graph, branch)), vertex_sets(branch), strict=True):
        outside = list(subsets(set(original) - inside))
        safe = {}
        for part, pruned in types.items():
            completions = {rest for rest in outside if not any(c <= part | rest for c in cliques)}
            assert safe.setdefault(pruned, completions) == completions
        assert all(safe[x] >= safe[y] for x, y in product(safe, safe) if x & ~y == 0)


@given(decomposed_graphs(7, 2))
def test_the_pruned_type_follows_from_the_unpruned_one_and_a_smaller_p_is_more_dangerous(instance):
    original, graph, branch = instance
    for types, node in zip(pruned_types(plan_of(graph, branch))[graph.n :], branch.nodes(graph), strict=True):
        classes = list(map(set, node.classes))
        known = {type_of(graph, classes, x): y for x, y in types.items() if all(original[v] for v in x)}
        for x, y in product(known, known):
            if all(any(p.inside == q.inside and q.complete & ~p.complete == 0 for q in y) for p in x):
                assert known[x] & ~known[y] == 0


@given(decomposed_graphs(8, 2), st.integers(2, 4))
def test_a_relaxation_forbids_every_small_maximal_clique_and_nothing_that_is_allowed(instance, largest):
    original, graph, branch = instance
    cliques = [set(clique) for clique in brute.maximal_cliques(original)]
    for part, pruned in pruned_types(plan_of(graph, branch, largest))[-1].items():
        smallest = min((len(clique) for clique in cliques if clique <= part), default=math.inf)
        assert smallest < math.inf if pruned else smallest > largest


def test_a_profile_is_harmless_if_the_sibling_s_clique_is_as_dangerous_without_it():
    parent = Ranking(rank=(2, 0, 1), below=(0, 0b010, 0b110), distance=(9, 1, 0))
    merges = [(MAXIMAL_CLIQUE, NO_CLIQUE, MAXIMAL_CLIQUE), (2, 2, 2)]
    alone = rank_profiles(merges, 3, (0, 0, 1), parent, Meter(Limits()))
    beside_a_lift = rank_profiles([*merges, (NO_CLIQUE, 2, 2)], 3, (0, 0, 1), parent, Meter(Limits()))
    assert alone.rank[2] != HARMLESS == beside_a_lift.rank[2]


def test_a_table_is_truncated_if_some_merges_were_never_tried(monkeypatch):
    monkeypatch.setattr(tables, "_BREADTH", 0)
    graph = as_graph(nx.cycle_graph(4))
    plan = plan_of(graph, BranchDecomposition.from_merges(graph.names, [(0, 2), (1, 3), (4, 5)]))
    r, s = ((0, plan.leaves[0]),), ((0, plan.leaves[2]),)
    assert merge_tables(plan.skeletons[0], r, s, 10_000, Meter(Limits())).truncated


@settings(max_examples=60)
@given(decomposed_graphs(7, 2), st.integers(2, 4), st.sampled_from([1, 2, 10_000]))
def test_a_table_that_is_not_truncated_dominates_every_signature(instance, k, beam):
    _, graph, branch = instance
    plan = plan_of(graph, branch)
    filled = [((0,) * (k - 1) + (leaf,),) for leaf in plan.leaves]
    for (r, s), skeleton in zip(plan.merges, plan.skeletons, strict=True):

        def merge(x, y, skeleton=skeleton):
            return merge_along(skeleton.r.row(x), skeleton.s.ranking.worst(y))

        pairs = [(x, z) for x, y in product(filled[r], filled[s]) for z in set(permutations(y))]
        every = {tuple(sorted(map(merge, x, y))) for x, y in pairs}
        every = {x for x in every if not x[-1] >> skeleton.ranking.fatal}
        if not every:
            break
        table = merge_tables(skeleton, filled[r], filled[s], beam, Meter(Limits()))
        assert set(table.signatures) <= every and 0 < len(table.signatures) <= beam
        assert table.truncated or all(any(dominates(x, y) for x in table.signatures) for y in every)
        assert not (table.truncated and beam == 10_000)
        filled.append(tuple(sorted(every))[:8])


@given(st.sets(st.lists(st.integers(0, 31), min_size=3, max_size=3).map(lambda x: tuple(sorted(x)))))
def test_dominance_keeps_exactly_the_minimal_signatures(halved):
    incomparable = Ranking((), (0, *(1 << rank for rank in range(1, 7))), (3,) * 7)
    signatures = [tuple(2 * x for x in signature) for signature in sorted(halved)]
    minimal = {y for y in signatures if not any(x != y and dominates(x, y) for x in signatures)}
    kept, truncated = least_dangerous(signatures, incomparable, len(signatures), Meter(Limits()))
    assert (set(kept), truncated) == (minimal, False)
    if len(minimal) > 1:
        assert least_dangerous(signatures, incomparable, len(minimal) - 1, Meter(Limits()))[1]


def test_a_signature_is_dropped_even_for_one_that_the_beam_likes_less():
    ranking = Ranking((), below=(0, 0b0010, 0b0100, 0b1110, 0b11110), distance=(9, 1, 1, 1, 0))
    assert least_dangerous([(0, 0b1110), (0, 0b0110)], ranking, 2, Meter(Limits())) == ([(0, 0b0110)], False)
