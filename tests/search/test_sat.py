import contextlib
import os
import signal
import subprocess
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.api.solving import solve
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError, TimeLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.sat.process import Child, Children
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.search.sat.worker import SATISFIABLE
from tests import brute
from tests.search.instances import check, context, lazy, listed, lists_within, seeds

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can confine a child")


def decided(search, seconds=0.05):
    while not (verdict := search.step(seconds)):
        pass
    return verdict


def hard():
    return listed(nx.mycielski_graph(8), 7)


def is_running(pid):
    with contextlib.suppress(OSError), open(f"/proc/{pid}/stat") as status:
        return status.read().rpartition(")")[2].split()[0] != "Z"
    return False


@settings(max_examples=200)
@given(
    brute.graphs(12, 1), st.integers(2, 3), st.sampled_from([0, 0.5]), st.sampled_from([listed, lazy]), seeds
)
def test_the_verdict_is_right_with_listed_and_with_lazy_cliques(graph, k, share, kind, seed):
    lists = lists_within(graph, k, share, seed)
    with contextlib.closing(SatSearch(kind(graph, k, lists), None, Limits(), seed)) as search:
        check(decided(search).colors, graph, k, lists)


def test_a_check_that_was_given_up_is_not_taken_for_a_valid_coloring(monkeypatch):
    monkeypatch.setattr(tuning, "LAZY_STEPS", 1 - 200 * 21)
    search = SatSearch(lazy(nx.cycle_graph(21), 2), None, Limits(), 0)
    assert search._referee.violated(np.ones(21))[0] is None
    assert decided(search).colors is None


def test_the_method_needs_no_list_of_astronomically_many_cliques():
    result = solve(families.substitution(nx.cycle_graph(5), 20).graph, method="sat")
    assert (result.lower, result.upper, result.lower_by) == (3, 3, "sat")


def test_a_solver_whose_process_was_closed_for_others_is_sent_its_clauses_again():
    graph = nx.mycielski_graph(4)
    with context() as (_, limits, children, *_):
        searches = [SatSearch(listed(graph, 3), children, limits, seed) for seed in range(3)]
        for search in searches:
            assert search.step(0.2).colors is None
        assert [search._solver.closed for search in searches] == [True, False, False]
        assert searches[0].step(0.2).colors is None


def test_more_searches_than_processes_still_come_to_an_end(monkeypatch):
    monkeypatch.setattr(tuning, "SHORT_SAT", 0)
    with context() as (_, limits, children, *_):
        searches = [SatSearch(listed(nx.mycielski_graph(6), 5), children, limits, seed) for seed in range(3)]
        assert any(search.step(0.06) for _ in range(8) for search in searches)


def test_a_stop_ends_the_child_in_the_middle_of_its_call():
    limits = Limits()
    with contextlib.closing(Children(1 << 30)) as children, pytest.raises(TimeLimitError):
        threading.Timer(0.5, limits.stop).start()
        SatSearch(hard(), children, limits, 0).step(10**4)


@on_linux
def test_a_child_keeps_to_its_memory():
    probe = "from resource import *; setrlimit(RLIMIT_AS, (2**40,) * 2); print(getrlimit(RLIMIT_AS)[0])"
    if subprocess.run([sys.executable, "-c", probe], capture_output=True).stdout.strip() == b"-1":
        pytest.skip("qemu takes a limit on memory, and does not set it")
    clauses = np.array([10**7, 0], np.int32).tobytes()
    with contextlib.closing(Child(10**7, 20 << 20)) as child:
        assert child.solve(np.array([1, 0], np.int32).tobytes(), 1, Limits()).status == SATISFIABLE
        with pytest.raises(MemoryLimitError):
            child.solve(clauses, 1, Limits())


@pytest.mark.parametrize(("n", "pairs"), [(100_000, 1), (2, 200_000)])
def test_a_formula_that_its_solver_could_not_hold_is_refused_before_it_is_written(n, pairs):
    constraints = Constraints(Domains.of(n, 3), Cliques.from_lists([[0, 1]] * pairs))
    with pytest.raises(MemoryLimitError, match="needs more than its 20 MiB"):
        SatSearch(constraints, Children(40 << 20), Limits(), 0)
    SatSearch(constraints, Children(200 << 20), Limits(), 0)


@on_linux
def test_a_busy_child_dies_with_its_parent():
    program = (
        "from tests.search.test_sat import *; search = SatSearch(hard(), Children(1 << 30), Limits(), 0);"
        "search.step(0.11); print(search._solver._process.pid, flush=True); search.step(10**4)"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, env=environment) as parent:
        pid = int(parent.stdout.readline())
        time.sleep(0.2)
        assert is_running(pid)
        parent.kill()
    try:
        assert any(time.sleep(0.05) or not is_running(pid) for _ in range(600))
    finally:
        if is_running(pid):
            os.kill(pid, signal.SIGKILL)
