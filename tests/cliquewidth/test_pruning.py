"""Each pruning rule keeps what it must, by the unpruned types, and drops what it says."""

import math
import random
from bisect import bisect
from collections import Counter
from copy import copy
from functools import cache, partial, reduce
from itertools import chain, combinations, permutations, product
from operator import and_, or_
from types import SimpleNamespace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.cliquewidth.counting import Counts
from cliquecolor.cliquewidth.danger import Ranker
from cliquecolor.cliquewidth.dominance import Sieve
from cliquecolor.cliquewidth.merging import Pool
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.profiles import EMPTY, Profile, merge_profile
from cliquecolor.cliquewidth.rows import Rows
from cliquecolor.cliquewidth.search import merge_tables
from cliquecolor.cliquewidth.skeletons import Ranking
from cliquecolor.cliquewidth.tables import Table
from cliquecolor.cliquewidth.transitions import (
    MAXIMAL_CLIQUE,
    NO_CLIQUE,
    SINGLE_VERTEX,
    Transitions,
    leaf_profiles,
)
from cliquecolor.cliquewidth.unpruned import merge_signatures
from cliquecolor.core import tuning
from cliquecolor.core.builds import fastest
from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.branch import BranchDecomposition
from tests import brute
from tests.branch_samples import decomposed_graphs, random_branch, vertex_sets
from tests.cliquewidth.definitions import type_of
from tests.cliquewidth.packing import fields, meter, packed, plan_of, unpacked

LANE = (1 << 64) - 1


def subsets(vertices):
    return map(frozenset, chain.from_iterable(combinations(vertices, i) for i in range(len(vertices) + 1)))


def merge_type(skeleton, x, y):
    """By the kernel, with one color. A fatal type has every rank."""
    r, s = (packed([(pruned,)], child) for pruned, child in zip((x, y), skeleton.children, strict=True))
    ranking, blind = skeleton.ranking, copy(skeleton)  # to the threats, but for the empty clique
    blind.ranking = ranking._replace(met=Rows.of(meter(), ranking.met.words, [x & 1 for x in ranking.met]))
    merged = unpacked(merge_tables(blind, r, s, 1, 1, meter())[0])
    return merged[0][0] if merged else (1 << len(skeleton.ranking.below)) - 2


def pruned_types(plan):
    """For each node, the pruned type of each of its vertex sets."""
    types = [{frozenset(): 0, frozenset([v]): leaf} for v, leaf in enumerate(plan.leaves)]
    for (r, s), skeleton in zip(plan.merges, plan.skeletons, strict=True):
        merge, pairs = cache(partial(merge_type, skeleton)), product(types[r].items(), types[s].items())
        types.append({a | b: merge(x, y) for (a, x), (b, y) in pairs})
    return types


def transitions_of(graph, branch):
    """For each inner node: it, its children's profiles, its own, and {(p, q): their merge}."""
    reached = [leaf_profiles(meter(), 1, True)] * graph.n
    for node, (r, s) in zip(find_nodes(graph, branch, meter())[0], branch.merges.tolist(), strict=True):
        found = Transitions(node, reached[r], reached[s], meter())
        reached.append((found.profiles, found.sizes))
        merges = {(p, q): x for p, q, x, _ in (fields(row, 32, 4) for row in found.merges)}
        yield node, *(profiles_in(reached[t][0]) for t in (r, s, -1)), merges


def profiles_in(rows):
    profiles = [Profile(*fields(row, 32 * rows.words, 2)) for row in rows]
    return [Profile(-1, 0), EMPTY, *profiles[2:]]


def pruned(profile, outside):
    extenders = [seen for seen in outside if seen & profile.inside == profile.inside]
    by_all, by_some = reduce(and_, extenders, -1), reduce(or_, extenders, 0)
    return None if profile.complete & by_all else Profile(by_all, profile.complete & by_some)


def check_transitions(graph, branch):
    for node, r, s, own, merges in transitions_of(graph, branch):
        assert len(set(own)) == len(own)
        for p, q in list(product(range(1, len(r)), range(1, len(s))))[1:]:
            merged = merge_profile(node.operator, r[p], s[q])
            assert (own[merges[p, q]] if (p, q) in merges else None) == (
                merged and pruned(merged, node.outside)
            )


@given(decomposed_graphs(12, 2))
def test_the_kernel_merges_profiles_as_the_paper_does(instance):
    check_transitions(*instance[1:])


@pytest.mark.parametrize("seed", range(2))
def test_it_does_so_with_more_classes_than_a_word_has(seed):
    graph = as_graph(nx.gnm_random_graph(260, 500, seed))
    branch = random_branch(graph, seed)
    assert find_nodes(graph, branch, meter())[1] > 64
    check_transitions(graph, branch)


def dominates(x, y):
    return any(all(a & ~b == 0 for a, b in zip(x, z, strict=True)) for z in permutations(y))


@given(decomposed_graphs(8, 2))
def test_cliques_with_one_pruned_profile_have_the_same_completions(instance):
    original, graph, branch = instance
    maximal = [set(clique) for clique in nx.find_cliques(original)]
    numbers = [{frozenset(): NO_CLIQUE, frozenset([v]): SINGLE_VERTEX} for v in range(graph.n)]
    inner = zip(
        transitions_of(graph, branch), branch.merges.tolist(), vertex_sets(branch)[graph.n :], strict=True
    )
    for (*_, merges), (r, s), inside in inner:
        pairs = product(numbers[r].items(), numbers[s].items())
        numbers.append({a | b: merges.get((p, q)) for (a, p), (b, q) in pairs} | {frozenset(): NO_CLIQUE})
        seen = {None: set(), MAXIMAL_CLIQUE: {frozenset()}}
        for part, number in numbers[-1].items():
            completions = {frozenset(whole - inside) for whole in maximal if whole & inside == part}
            assert seen.setdefault(number, completions) == completions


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


def threats_met(ranking, pruned):
    return reduce(or_, (met for rank, met in enumerate(ranking.met) if pruned >> rank & 1), 0)


@given(decomposed_graphs(8, 2), st.sampled_from([2, 3, math.inf]))
def test_a_threat_is_a_real_set_of_its_size_and_each_outside_vertex_is_one(instance, largest):
    original, graph, branch = instance
    cliques, plan = list(map(set, brute.maximal_cliques(original))), plan_of(graph, branch, largest)
    inner = zip(
        plan.skeletons, *(x[graph.n :] for x in (pruned_types(plan), vertex_sets(branch))), strict=True
    )
    for skeleton, types, inside in inner:
        met = {part: threats_met(skeleton.ranking, pruned) for part, pruned in types.items()}
        spoiled = {
            rest: {part for part in types if any(c <= part | rest for c in cliques)}
            for rest in subsets(set(original) - inside)
        }
        meeting = [{part for part in types if met[part] >> j & 1} for j in range(skeleton.ranking.firsts[7])]
        for j, parts in enumerate(meeting):
            size = bisect(list(skeleton.ranking.firsts), j) - 1
            assert size <= 1 or j >= 64
            assert any(parts <= spoiled[rest] for rest in spoiled if len(rest) <= size)
        assert largest < math.inf or all(spoiled[rest] in meeting[:64] for rest in spoiled if len(rest) <= 1)


def test_a_profile_is_harmless_if_the_sibling_s_clique_is_as_dangerous_without_it():
    def rank(*merges):
        merges = [(MAXIMAL_CLIQUE, NO_CLIQUE, MAXIMAL_CLIQUE), *merges]
        rows = Rows.of(meter(), 2, [p | q << 32 | x << 64 for p, q, x in merges])
        transitions = SimpleNamespace(merges=rows, children=(Rows.of(meter(), 1, [0, 0, 1]),) * 2)
        parent = ranking_of((2, 0, 1), (0, 0b010, 0b110), (9, 1, 0))
        return Ranker(transitions, parent, 99, meter()).rank(0)[0][2]

    assert rank((2, 2, 2)) != 0 == rank((2, 2, 2), (NO_CLIQUE, 2, 2))


def ranking_of(*columns):
    return Ranking(*(Rows.of(meter(), 1, column) for column in columns), None, None)


def test_a_table_is_truncated_if_some_merges_were_never_tried(monkeypatch):
    monkeypatch.setattr(tuning, "BREADTH", 0)
    graph = as_graph(nx.cycle_graph(4))
    plan = plan_of(graph, BranchDecomposition.from_merges(graph.names, [(0, 2), (1, 3), (4, 5)]))
    r, s = (packed([(0, 0, plan.leaves[2 * i])], plan.skeletons[0].children[i]) for i in range(2))
    assert merge_tables(plan.skeletons[0], r, s, 10_000, 3, meter())[1]


def check_tables(graph, branch, k, beam):
    plan = plan_of(graph, branch)
    filled = [[(0,) * (k - 1) + (leaf,)] for leaf in plan.leaves]
    for (r, s), skeleton in zip(plan.merges, plan.skeletons, strict=True):
        merge, met = cache(partial(merge_type, skeleton)), partial(threats_met, skeleton.ranking)
        pairs = product(*([frozenset(Counter(x).items()) for x in filled[t]] for t in (r, s)))
        every = {
            tuple(sorted(Counter(dict(z)).elements()))
            for x, y in pairs
            for z in merge_signatures(merge, x, y)
        }
        if not (every := {x for x in every if not met(x[-1]) & 1 and not reduce(and_, map(met, x), LANE)}):
            break
        children = map(packed, (filled[r], filled[s]), skeleton.children)
        table, truncated = merge_tables(skeleton, *children, beam, k, meter())
        kept = unpacked(table)
        assert set(kept) <= every and 0 < len(kept) <= beam
        assert truncated or all(any(dominates(x, y) for x in kept) for y in every)
        assert not (truncated and beam == 10_000)
        filled.append(sorted(every)[:8])


@settings(max_examples=60)
@given(decomposed_graphs(7, 2), st.integers(2, 4), st.sampled_from([1, 2, 10_000]))
def test_a_table_that_is_not_truncated_dominates_every_signature_of_the_paper(instance, k, beam):
    check_tables(*instance[1:], k, beam)


def test_so_it_does_with_more_ranks_than_a_word_has():
    graph, branch = families.labeled_joins(200, 12, 0.4, 1)
    assert max(skeleton.ranking.below.words for skeleton in plan_of(graph, branch).skeletons) > 1
    check_tables(graph, branch, 3, 10_000)


def pooled(skeleton, r, s, size):
    """The danger of each signature, and whether some are left out."""
    pool = Pool(skeleton, *map(packed, (r, s), skeleton.children), 2, meter(), size)
    truncated = pool.fill(10**9)
    return dict(zip(unpacked(pool), pool.dangers, strict=True)), truncated


@cache
def large_merge():
    """A skeleton, a few signatures of r, and several blocks of those of s."""
    plan = plan_of(*families.labeled_joins(60, 7, 0.4, 1))
    tables = Counts(plan, 2, meter(), keep=True).tables
    sizes = [min(len(tables[r].signatures) * 200, len(tables[s].signatures)) for r, s in plan.merges]
    assert max(sizes) > 1100
    r, s = plan.merges[t := sizes.index(max(sizes))]
    return plan.skeletons[t], unpacked(tables[r])[:6], unpacked(tables[s])[:1500]


def test_many_partners_give_what_they_give_a_few_at_a_time():
    skeleton, r, s = large_merge()
    parts = [pooled(skeleton, r, s[i : i + 100], 10**6)[0] for i in range(0, len(s), 100)]
    assert pooled(skeleton, r, s, 10**6) == (reduce(or_, parts), False)


@pytest.mark.parametrize("size", [1, 5])
def test_a_small_pool_holds_the_least_dangerous_signatures_and_owns_up_to_the_rest(size):
    every, (some, truncated) = pooled(*large_merge(), 10**6)[0], pooled(*large_merge(), size)
    bar = sorted(every.values())[size]
    assert {x for x in every if every[x] < bar} <= some.keys() < every.keys() and truncated


def sieved(signatures, beam):
    incomparable = ranking_of((), (0, *(1 << rank for rank in range(1, 7))), (3,) * 7)
    types, rows, _ = packed(signatures, incomparable)
    pool = SimpleNamespace(types=types, signatures=rows, dangers=Rows.of(meter(), 1, [0] * len(rows)))
    sieve = fastest(Sieve)(incomparable.below, pool, 3, meter())
    truncated = sieve.keep(beam)
    return set(unpacked(Table(*sieve.table(Rows.of(meter(), 1, [0] * len(rows)))))), truncated


@settings(max_examples=15)
@given(st.sampled_from([1, 5, 30, 1200]), st.integers(0, 2**32))
def test_dominance_keeps_exactly_the_minimal_signatures(both_builds, size, seed):
    rng = random.Random(seed)
    signatures = sorted({tuple(sorted(2 * rng.randrange(64) for _ in range(3))) for _ in range(size)})
    minimal = {y for y in signatures if not any(x != y and dominates(x, y) for x in signatures)}
    assert sieved(signatures, len(signatures)) == (minimal, False)
    assert len(minimal) == 1 or sieved(signatures, len(minimal) - 1)[1]
