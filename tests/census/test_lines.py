import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.census import lines
from cliquecolor.census.lines import neighborhoods as decoded
from cliquecolor.census.outcome import Query
from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits
from cliquecolor.formats.graphs.graph6 import decode_line
from tests import brute

WRITERS = [nx.to_graph6_bytes, nx.to_sparse6_bytes]


def settle(graphs, write=nx.to_graph6_bytes, budget=50_000_000):
    text = np.frombuffer(b"".join(write(graph, header=False) for graph in graphs), np.uint8)
    orders, values, _ = lines.settle(
        text, np.append(-1, np.flatnonzero(text == ord("\n"))), Query(None, None), budget, Limits().flag
    )
    assert orders.tolist() == list(map(len, graphs))
    return values.tolist()


def fully_decoded(line):
    try:
        graph = decode_line(line)
    except InputError:
        return None
    return [sum(1 << u for u in graph.neighbors(v).tolist()) for v in range(graph.n)]


@pytest.mark.parametrize("write", WRITERS)
def test_orders_up_to_512_are_decoded(write):
    for n in [*range(2, 68), 127, 128, 129, 130, 193, 512]:
        graph = nx.gnp_random_graph(n, [0.05, 0.5, 0.95][n % 3] if n < 200 else 0.01, seed=n)
        expected = [sum(1 << u for u in graph[v]) for v in graph]
        line = write(graph, header=False).strip()
        assert decoded(line) == decoded(line + b"\r") == expected
    assert decoded(write(nx.path_graph(513), header=False).strip()) is None


@settings(max_examples=300)
@given(
    graph=brute.graphs(18, 2),
    write=st.sampled_from(WRITERS),
    place=st.integers(0, 999),
    cut=st.integers(0, 2),
    junk=st.binary(max_size=1) | st.text("?@AB^_}~:", max_size=2).map(str.encode),
)
def test_a_damaged_line_is_declined_or_read_as_the_full_decoder_reads_it(graph, write, place, cut, junk):
    line = write(graph, header=False).strip()
    place %= len(line) + 1
    line = line[:place] + junk + line[place + cut :]
    assert decoded(line) is None or decoded(line) == fully_decoded(line)


def test_the_kernel_agrees_with_brute_force_on_all_small_graphs():
    graphs = brute.atlas()
    assert settle(graphs) == list(map(brute.clique_chromatic_number, graphs))


@pytest.mark.parametrize("write", WRITERS)
def test_the_last_of_64_vertices_counts(write):
    cycle = nx.empty_graph(64)
    nx.add_cycle(cycle, [0, 1, 2, 62, 63])
    star = nx.relabel_nodes(nx.star_graph(63), {0: 63, 63: 0})
    assert settle([cycle, star, nx.cycle_graph(64), nx.complete_graph(64)], write) == [3, 2, 2, 2]


def test_known_values_are_met():
    graphs = [nx.mycielski_graph(5), nx.line_graph(nx.complete_graph(6)), nx.turan_graph(63, 21)]
    assert settle(graphs) == [5, 3, 2]


def test_a_graph_over_the_budget_is_left_unsettled():
    assert settle([nx.mycielski_graph(5), nx.cycle_graph(5)], budget=5000) == [lines.UNSETTLED, 3]


def test_a_graph_with_too_many_cliques_is_left_unsettled():
    assert settle([nx.disjoint_union(nx.turan_graph(57, 19), nx.cycle_graph(5))]) == [lines.UNSETTLED]
