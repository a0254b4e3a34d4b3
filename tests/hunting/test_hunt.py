import itertools
import json
import math
import random
import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from cliquecolor.api.files import read_graph
from cliquecolor.api.solving import clique_chromatic_number
from cliquecolor.core.errors import InputError, InternalError
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.hunting import hunts
from cliquecolor.hunting.annealing import MOST_COUNTED, Walk
from cliquecolor.hunting.hunts import hunt
from cliquecolor.hunting.quest import Quest, _permutation
from tests import brute

KINDS = ["maximal", "maximum", 2, 3, 4]
CLAW = nx.star_graph(3)


def partitions(graph, k, kind="maximal"):
    """By their restricted growth strings."""
    sets, strings = brute.forbidden(graph, kind), [()]
    for v in sorted(graph):
        strings = [(*s, c) for s in strings for c in range(min(k, max(s, default=-1) + 2))]
        ending = [members for members in sets if max(members) == v]
        strings = [s for s in strings if all(len({s[u] for u in members}) > 1 for members in ending)]
    return len(strings)


def energy(graph, k, kind, seed=0):
    """That of this very graph, at which the walk is stopped."""
    limits, start = Limits(), as_graph(graph)
    quest = Quest(Problem(start, k, cliques=kind), 64, [], lambda _: limits.stop() or True)
    walk = Walk(quest, start, np.arange(start.n), 64, [], seed)
    return walk.anneal(0.1, 10**9, limits.flag)[0]


def has_induced(graph, other):
    subsets = itertools.combinations(graph, len(other))
    sized = (s for s in map(graph.subgraph, subsets) if s.size() == other.size())
    return any(nx.is_isomorphic(subgraph, other) for subgraph in sized)


@pytest.mark.parametrize("kind", KINDS)
def test_the_energy_is_the_number_of_partitions(kind):
    chance = random.Random(1)
    for seed in range(120):
        graph, k = nx.gnp_random_graph(chance.randint(1, 8), chance.random(), seed), chance.randint(0, 5)
        assert energy(graph, k, kind) == partitions(graph, k, kind), (seed, k)


def test_a_count_on_64_vertices_is_exact():
    assert energy(nx.cycle_graph(64), 2, "maximal") == 1
    assert energy(nx.disjoint_union(nx.path_graph(50), nx.empty_graph(14)), 2, 2) == 2**14
    assert energy(nx.complete_graph(64), 64, 2) == 1
    assert energy(nx.complete_graph(64), 63, 2) == 0


@pytest.mark.parametrize("kind", ["maximal", 2])
def test_a_large_count_is_estimated_without_bias(kind):
    estimates = [energy(nx.cycle_graph(30), 3, kind, seed) / MOST_COUNTED for seed in range(30)]
    assert np.mean(estimates) == pytest.approx((2**30 + 2) / 6, rel=0.05)


def test_a_permutation_has_the_period():
    chance = random.Random(0)
    for n in range(1, 30):
        for period in range(1, n + 1):
            image, power = np.array(_permutation(n, period, chance)), np.arange(n)
            for _ in range(period):
                power = image[power]
            assert power.tolist() == sorted(image.tolist()) == list(range(n))


@pytest.mark.parametrize(
    ("n", "at_least", "kind", "cap"),
    [
        (1, 1, "maximal", None),
        (2, 2, "maximum", None),
        (5, 3, "maximal", None),
        (11, 4, "maximal", None),
        (11, 4, "maximum", 3),
        (11, 5, 2, 3),
        (7, 4, 3, None),
        (14, 3, 3, 3),
        (64, 4, "maximal", 2),
    ],
)
def test_what_is_found_needs_the_colors(n, at_least, kind, cap):
    result = hunt(n, at_least, cliques=kind, max_clique=cap, threads=1)
    graph = result.graph.to_networkx()
    assert (result.status, result.partitions, result.reason, list(graph)) == ("found", 0, None, [*range(n)])
    assert max(map(len, nx.find_cliques(graph))) <= (cap or n)
    assert clique_chromatic_number(graph, cliques=kind, method="sat") >= at_least


@pytest.mark.parametrize("kind", KINDS)
def test_every_run_stays_in_its_class_and_counts_truly(kind, monkeypatch):
    monkeypatch.setattr("cliquecolor.hunting.quest._STEPS", 5000)
    chance, met = random.Random(2), 0
    for number in range(25):
        n, cap, k = chance.randint(5, 8), chance.randint(2, 5), chance.randint(2, 3)
        other = nx.gnp_random_graph(chance.randint(3, 5), 0.5, number)
        without = [as_graph(other)] * (number % 3 > 0)
        quest = Quest(Problem(Graph.from_edges(n, []), k, cliques=kind), cap, without, None)
        least, graph = quest.run(number, Limits())
        if least < math.inf:
            graph, met = graph.to_networkx(), met + 1
            assert least == partitions(graph, k, kind)
            assert max(map(len, nx.find_cliques(graph))) <= cap
            assert not (without and has_induced(graph, other))
    assert met > 15


@pytest.mark.parametrize("without", [CLAW, [CLAW, "DhC"], "B?", (nx.path_graph(5), nx.path_graph(70))])
def test_forbidden_subgraphs_are_absent(without):
    n = 5 if without == "B?" else 8  # with no three independent vertices, only the 5-cycle needs 3
    graph = hunt(n, 3, without=without).graph.to_networkx()
    assert brute.clique_chromatic_number(graph) == 3
    for other in without if isinstance(without, list | tuple) else [without]:
        assert not has_induced(
            graph, nx.from_graph6_bytes(other.encode()) if isinstance(other, str) else other
        )


def test_a_test_gets_whole_graphs_and_need_not_pass_the_empty_one():
    def cubic(graph):
        assert list(graph) == list(range(10))
        return {degree for _, degree in graph.degree} == {3}

    assert cubic(hunt(10, 3, where=cubic).graph.to_networkx())


def test_an_error_in_a_test_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        hunt(8, 3, where=lambda _: 1 / 0)


def test_the_seed_decides_the_graph_and_the_threads_do_not():
    def edges(seed, threads):
        return hunt(12, 5, cliques=2, max_clique=3, seed=seed, threads=threads).graph.edges().tolist()

    assert edges(1, 1) == edges(1, 3) != edges(2, 3)


def stopped_after(runs, monkeypatch, error=None):
    """A limit that does not depend on the clock."""

    def some(_, quest, limits, scheduler):
        yield from (quest.run(number, limits) for number in range(runs))
        if error:
            raise error
        limits.stop()
        limits.check()

    monkeypatch.setattr(hunts, "in_order", some)
    monkeypatch.setattr(hunts, "_COUNTING_SECONDS", 60)
    monkeypatch.setattr("cliquecolor.hunting.quest._STEPS", 50_000)


def test_a_limit_gives_the_closest_graph_from_which_a_hunt_goes_on(monkeypatch):
    stopped_after(3, monkeypatch)
    result = hunt(10, 4)
    assert result.status == "unknown"
    assert result.partitions == partitions(result.graph.to_networkx(), 3) > 0
    assert hunt(10, 4, start=result.graph, seed=1).partitions <= result.partitions


@pytest.mark.parametrize("kind", ["maximal", 3])
def test_the_counter_counts_what_no_run_has(kind, monkeypatch):
    stopped_after(0, monkeypatch)
    graph = nx.gnp_random_graph(8, 0.5, 1)
    assert hunt(8, 5, cliques=kind, start=graph).partitions == partitions(graph, 4, kind)
    assert hunt(40, 4, start=nx.cycle_graph(40)).partitions == (2**40 + 2) // 6


def test_an_estimate_is_never_given_as_a_count(monkeypatch):
    stopped_after(1, monkeypatch)
    monkeypatch.setattr(hunts, "_COUNTING_SECONDS", 0)
    result = hunt(30, 9)
    assert (result.status, result.graph.n, result.partitions) == ("unknown", 30, None)


def test_an_empty_class_has_no_closest_graph(monkeypatch):
    stopped_after(2, monkeypatch)
    for result in hunt(6, 3, max_clique=2, without="B?"), hunt(6, 3, where=lambda _: False):
        assert (result.status, result.graph, result.partitions) == ("unknown", None, None)


def test_ctrl_c_carries_the_closest_graph(monkeypatch):
    stopped_after(1, monkeypatch, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        hunt(8, 4)
    assert (caught.value.result.graph.n, caught.value.result.reason) == (8, "interrupted")


def test_a_start_that_needs_the_colors_is_the_answer():
    start = nx.convert_node_labels_to_integers(nx.mycielski_graph(4))
    assert nx.utils.graphs_equal(hunt(11, 4, start=start).graph.to_networkx(), start)


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (nx.path_graph(5), {}, "needs too few"),
        (nx.complete_graph(5), {"cliques": 2, "max_clique": 4}, "clique of more than 4"),
        (nx.cycle_graph(5), {"without": nx.path_graph(4)}, "induced subgraph"),
        (nx.cycle_graph(5), {"where": nx.is_tree}, "fails the test"),
    ],
)
def test_a_false_find_is_caught(graph, options, cause, monkeypatch):
    monkeypatch.setattr(Quest, "run", lambda *_: (0.0, as_graph(graph)))
    with pytest.raises(InternalError, match=cause):
        hunt(5, 3, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"n": 65}, "over the limit of 64"),
        ({"n": 0}, "at least 1"),
        ({"at_least": 0}, "at least 1"),
        ({"max_clique": 1}, "at least 2"),
        ({"cliques": "all"}, "maximal"),
        ({"where": "planar"}, "a function"),
        ({"without": "@"}, "forbidden graph"),
        ({"without": "no-such.gr"}, "no-such.gr"),
        ({"start": "Dhc"}, "has 5 vertices, not 6"),
        ({"start": nx.complete_graph(6), "max_clique": 3}, "clique of more than 3"),
        ({"start": nx.star_graph(5), "without": "CF"}, "'CF' as an induced subgraph"),
    ],
)
def test_bad_arguments_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        hunt(**{"n": 6, "at_least": 3, **options})


def test_the_command_prints_graph6_and_writes_a_file(cli, tmp_path):
    (tmp_path / "square.txt").write_text("a b\nb c\nc d\nd a\n")
    run = cli("hunt", "-n", 7, "--at-least", 3, "--without", "square.txt", "--without", "CF", "-o", "out.gr")
    graph = nx.from_graph6_bytes(run.stdout.encode())
    assert (run.returncode, run.stderr, brute.clique_chromatic_number(graph)) == (0, "", 3)
    assert not has_induced(graph, nx.cycle_graph(4)) and not has_induced(graph, CLAW)
    assert nx.is_isomorphic(read_graph(tmp_path / "out.gr").to_networkx(), graph)


def test_the_command_ends_at_its_limit_and_never_says_none(cli):
    run = cli("hunt", "-n", 5, "--at-least", 4, "--start", "Dhc", "--timeout", 0.5, "--json")
    fields = json.loads(run.stdout)
    assert (run.returncode, fields["status"]) == (3, "unknown")
    assert "proves nothing" in run.stderr
    if fields["graph"]:  # on a busy machine the limit may come before all else
        assert fields["partitions"] == partitions(nx.from_graph6_bytes(fields["graph"].encode()), 3)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_prints_the_closest_graph():
    script = (
        "import os, sys, time; from cliquecolor.cli import app\n"
        "from cliquecolor.core.limits import Limits\n"
        "def report(self, stage, *_):\n"
        f"    if 'fewest' in stage: os.kill(os.getpid(), {signal.SIGINT}); time.sleep(60)\n"
        "Limits.report = report\n"
        "sys.exit(app.run(['hunt', '-n', '7', '--at-least', '4']))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert (run.returncode, len(nx.from_graph6_bytes(run.stdout))) == (130, 7)
