import itertools
import random
from collections import Counter

import networkx as nx
import pytest

from cliquecolor.api.solving import solve
from cliquecolor.census.outcome import Outcome, Query
from cliquecolor.census.taking import take_census
from cliquecolor.cluster.running import in_order
from cliquecolor.core import tuning
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from tests import brute


def test_connected_graphs_have_the_known_tallies():
    census = take_census(graph for graph in brute.atlas() if len(graph) >= 5 and nx.is_connected(graph))
    assert census.orders == {5: {2: 20, 3: 1}, 6: {2: 110, 3: 2}, 7: {2: 833, 3: 20}}
    assert (census.graphs, census.counts, census.matches) == (986, {2: 963, 3: 23}, [])


def test_the_census_agrees_with_solve_on_random_graphs():
    chance = random.Random(1)
    graphs = [
        nx.gnp_random_graph(chance.randint(0, 70), chance.choice([0.03, 0.1, 0.2, 0.3, 0.9]), seed=seed)
        for seed in range(50)
    ]
    values = [solve(graph, method="sat").upper for graph in graphs]
    census = take_census(graphs, at_least=3)
    assert census.counts == Counter(values)
    assert census.matches == [graph for graph, value in zip(graphs, values, strict=True) if value >= 3]


def test_graphs_and_lines_of_any_kind_can_be_mixed():
    large = nx.cycle_graph(101)
    odd = [
        "\ufeffDhc\r\n",
        b">>graph6<<Dhc",
        large,
        as_graph(nx.cycle_graph("abcde")),
        nx.to_sparse6_bytes(large),
    ]
    census = take_census(["?", *odd[:2], "", "A_", *odd[2:], nx.cycle_graph(100)], at_least=3)
    assert census.orders == {0: {0: 1}, 2: {2: 1}, 5: {3: 3}, 100: {2: 1}, 101: {3: 2}}
    assert census.matches == odd


def test_a_graph_that_is_hard_for_the_kernel_goes_to_the_portfolio(monkeypatch):
    monkeypatch.setattr(tuning, "CENSUS_STEPS", 100)
    assert take_census([nx.mycielski_graph(4)]).counts == {4: 1}


def test_a_graph_at_the_limit_is_kept_as_unknown(hard_line):
    census = take_census(["Dhc", hard_line, "A_"], at_least=9, timeout=0.2)
    assert (census.graphs, census.counts, census.unknown, census.matches) == (
        3,
        {2: 1, 3: 1},
        [hard_line],
        [],
    )


@pytest.mark.parametrize("bad", ["Dh", "Dhc\nDhc", "Dhé", 7, None])
def test_a_bad_item_is_reported_with_its_number(bad):
    with pytest.raises(InputError, match=r"^graphs:3002: "):
        take_census([*["Dhc"] * 3000, nx.path_graph(70), bad])


@pytest.mark.parametrize("single", ["Dhc", b"Dhc", nx.path_graph(3), 7])
def test_a_single_graph_is_refused(single):
    with pytest.raises(InputError, match="iterable"):
        take_census(single)


@pytest.mark.parametrize("option", ["at_least", "timeout", "threads"])
def test_a_negative_option_is_refused(option):
    with pytest.raises(InputError):
        take_census(["Dhc"], **{option: -1})


def test_only_a_few_shards_are_read_ahead():
    class Empty:
        def classify(self, query, limits):
            return Outcome()

    read, delivered = itertools.count(1), []
    leads = []

    def shards():
        for _ in range(200):
            leads.append(next(read) - len(delivered))
            yield Empty()

    delivered.extend(in_order(shards(), Query(None, None), Limits(threads=2)))
    assert len(delivered) == 200
    assert max(leads) <= 8


def test_ctrl_c_carries_the_census_so_far():
    def lines():
        yield from ["Dhc"] * 20_000
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        take_census(lines(), at_least=3, threads=1)
    census = caught.value.result
    assert 0 < census.graphs == census.counts[3] == len(census.matches)


def test_the_repr_is_short_however_many_graphs_are_kept():
    census = take_census(["Dhc"] * 1500 + ["A_"], at_least=3, each=True)
    assert repr(census) == "<Census of 1,501 graphs: counts {2: 1, 3: 1500}, 1,500 matches, 0 unknown>"
