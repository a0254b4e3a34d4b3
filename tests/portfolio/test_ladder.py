from functools import partial

import networkx as nx
import numpy as np
import pytest

from cliquecolor.api.solving import solve
from cliquecolor.bounds import Bounds
from cliquecolor.core import tuning
from cliquecolor.core.errors import TimeLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.ladder import Ladder, Pace
from cliquecolor.search.rounds import Verdict
from tests.search.instances import context


def climbed(answer, rounds_for, k=None, top=3000):
    """A star whose center needs the color `answer`, as the searches pretend; and the k that were tried."""
    problem = Problem(as_graph(nx.star_graph(2)), k, {0: tuple(range(2, top, 2))})
    bounds, tried, living = Bounds(problem, Limits()), [], set()

    def rounds(k):
        tried.append(k)
        living.add(k)
        try:
            for _ in range(rounds_for(k)):
                assert len(living) <= 4
                yield
        finally:
            living.remove(k)
        yield Verdict(np.array([k - k % 2, 1, 1]) if k >= answer else None, "test")

    with context() as shared:
        Ladder(problem, bounds, shared, lambda k, _: partial(next, rounds(k)), Pace()).climb()
    assert not living
    return bounds, tried


@pytest.mark.parametrize("answer", [2, 4, 10, 700, 2998])
@pytest.mark.parametrize("rounds_for", [lambda k: 0, lambda k: k % 3], ids=["at once", "slowly"])
def test_the_least_k_is_found_in_few_tries(answer, rounds_for):
    bounds, tried = climbed(answer, rounds_for)
    assert bounds.lower == bounds.upper == answer
    assert len(tried) < 100


def test_refuting_the_last_threshold_refutes_every_k():
    assert climbed(10**6, lambda k: 1)[0].impossible


@pytest.mark.parametrize(
    ("k", "enough"), [(2, False), (699, False), (700, True), (701, True), (10**30, True)]
)
def test_a_given_k_is_decided_and_never_exceeded(k, enough):
    bounds, tried = climbed(700, lambda k: 2, k)
    assert max(tried) <= k
    assert bounds.upper <= k if enough else k < bounds.lower <= 700


def test_a_hard_k_does_not_hold_up_the_upper_bound():
    order = climbed(8, lambda k: 50 if k < 8 else 0)[1]
    assert order.index(8) < 10


def test_a_given_k_that_takes_long_leaves_a_good_upper_bound():
    graph = as_graph(nx.star_graph(8))
    problem, turns = Problem(graph, 2), []
    (bounds := Bounds(problem, Limits())).offer(np.arange(9) + 1, "greedy")

    def turn(k, _):
        turns.append(k)
        if len(turns) > 50:
            raise TimeLimitError
        return Verdict(np.minimum(np.arange(9) + 1, k), "test") if k > 4 else None

    with context() as shared, pytest.raises(TimeLimitError):
        Ladder(problem, bounds, shared, lambda k, _: partial(turn, k), Pace()).climb()
    assert (turns[0], turns[-1], bounds.upper) == (2, 2, 5)
    assert [k for k in turns if k > 2] == [8, 7, 6, 5, 4]


@pytest.mark.parametrize("method", ["auto", "sat"])
def test_no_refutation_is_hurried_while_the_gap_is_wide(method, monkeypatch):
    seen, take_turn = set(), Ladder._take_turn

    def watched(ladder, rung):
        gap = (ladder._bounds.upper or 99) - ladder._bounds.lower
        seen.add((gap > 2, ladder._context.is_hurried))
        take_turn(ladder, rung)

    monkeypatch.setattr(Ladder, "_take_turn", watched)
    monkeypatch.setattr(tuning, "SMALL_VERTICES", 0)
    solve(nx.gnp_random_graph(60, 0.2, seed=0), method=method)
    assert (True, False) in seen and (True, True) not in seen


def test_where_every_vertex_has_a_list_no_unlisted_color_past_two_is_tried(monkeypatch):
    tried, take_turn = set(), Ladder._take_turn
    monkeypatch.setattr(Ladder, "_take_turn", lambda self, i: tried.add(self._ks[i]) or take_turn(self, i))
    graph = nx.disjoint_union(nx.cycle_graph(5), nx.star_graph(30))
    assert solve(graph, lists=dict.fromkeys(graph, (1, 7))).status == "not-colorable"
    assert tried == {2, 7}


@pytest.mark.parametrize("k", [None, 3, 5, 50])
def test_a_pattern_may_rule_out_more_colors_than_the_lists_have(k):
    graph = nx.complete_graph(7)
    result = solve(graph, k, cliques=2, lists=dict.fromkeys(graph, (1, 2, 3)))
    assert (result.status, result.lower_by) == ("not-colorable", "pigeonhole")


@pytest.mark.parametrize("method", ["auto", "sat"])
@pytest.mark.parametrize(("color", "k"), [(1, None), (1, 9), (3, None)])
def test_one_color_for_all_never_suffices(tmp_path, method, color, k):
    graph = nx.cycle_graph(400)
    result = solve(graph, k, method=method, lists=dict.fromkeys(graph, (color,)), proof=tmp_path / "proof")
    assert result.status == "not-colorable" and result.proof
