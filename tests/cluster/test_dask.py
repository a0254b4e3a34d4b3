"""A real scheduler and real worker processes, all started here and all on loopback."""

import json
import subprocess
import sys
import time

import networkx as nx
import pytest

from cliquecolor import count_clique_colorings, solve, write_graph
from cliquecolor.census.taking import take_census
from cliquecolor.cluster import dask
from cliquecolor.core.errors import InputError, naming_flags, option
from cliquecolor.core.limits import Limits
from cliquecolor.hunting.hunts import hunt
from cliquecolor.portfolio import table

distributed = pytest.importorskip("distributed")
cloudpickle = pytest.importorskip("cloudpickle")

WORKER = """
import asyncio, sys, distributed

async def work():
    options = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0", nthreads=1)
    options.update(name=sys.argv[2], memory_limit=sys.argv[3])
    async with distributed.Worker(sys.argv[1], **options) as worker:
        await worker.finished()

asyncio.run(work())
"""


class Cluster:
    def __init__(self, local, client):
        self.local, self.client, self.address = local, client, local.scheduler_address
        self.processes = []

    def start_worker(self, name, prelude="", memory="auto"):
        command = [sys.executable, "-c", prelude + WORKER, self.address, name, memory]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def start(self, *arguments):
        command = [sys.executable, "-m", "cliquecolor", *arguments, "--scheduler", self.address]
        pipe = subprocess.PIPE
        self.processes.append(subprocess.Popen(list(map(str, command)), stdout=pipe, stderr=pipe, text=True))
        return self.processes[-1]

    def running(self):
        """How many tasks each worker has in its threads."""
        return dict(
            self.client.run(lambda dask_worker: (dask_worker.name, len(dask_worker.active_keys))).values()
        )


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "scheduler_port": 0, "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=0, dashboard_address="127.0.0.1:0", **options) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        cluster = Cluster(local, client)
        yield cluster
        for process in cluster.processes:
            process.kill()
            process.communicate()


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("the cluster never got there")


def test_a_worker_killed_mid_run_changes_nothing(cluster, geng, tmp_path):
    doomed = cluster.start_worker("doomed")
    cluster.start_worker("spared")
    cluster.client.wait_for_workers(2)
    census = cluster.start("census", "--geng", "-c 9", "--shards", 40, "--at-least", 3, "--json")
    wait_until(lambda: cluster.running()["doomed"])
    doomed.kill()
    assert census.poll() is None
    matches, report = census.communicate(timeout=200)
    alone = take_census(geng("-c 9").splitlines(), at_least=3)
    assert json.loads(report)["counts"] == {str(value): number for value, number in alone.counts.items()}
    assert sorted(matches.splitlines()) == sorted(alone.matches)


def test_lines_and_graphs_travel_to_workers_which_stop_when_the_client_dies(cluster, tmp_path, hard_line):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    graphs = ["Dhc", nx.cycle_graph(101), nx.path_graph(3)]
    assert take_census(graphs, at_least=3, scheduler=cluster.address) == take_census(graphs, at_least=3)
    with pytest.raises(InputError, match=r"^graphs:2: the line is cut short"):
        take_census(["Dhc", "Dh"], scheduler=cluster.address)
    (tmp_path / "hard.s6").write_text(hard_line)
    census = cluster.start("census", tmp_path / "hard.s6")
    wait_until(lambda: cluster.running()["only"])
    census.kill()
    wait_until(lambda: not cluster.running()["only"])


def test_cubes_go_to_the_workers_and_a_lost_one_changes_nothing(cluster, tmp_path):
    doomed = cluster.start_worker("doomed")
    cluster.start_worker("spared")
    cluster.client.wait_for_workers(2)
    graph, path = nx.gnp_random_graph(108, 0.5, seed=0), tmp_path / "g.gr"
    write_graph(graph, path)
    run = cluster.start("solve", path, "--json", "--checkpoint", tmp_path / "there")
    wait_until(lambda: (tmp_path / "there").exists() and b"shard" in (tmp_path / "there").read_bytes())
    wait_until(lambda: cluster.running()["doomed"])
    doomed.kill()
    output, errors = run.communicate(timeout=200)
    result, alone = json.loads(output), solve(graph, checkpoint=tmp_path / "here")
    assert (result["lower"], result["lower_by"], errors) == (3, "branching", "")
    assert list(result["coloring"].values()) == list(alone.coloring.values())
    there, here = ({*(tmp_path / name).read_text().splitlines()} for name in ("there", "here"))
    assert there == here


COUNT_LAYOUTS = """
from cliquecolor.search import branching
branching.layouts, fastest = [], branching.fastest
branching.fastest = lambda kernel: branching.layouts.append(kernel) or fastest(kernel)
"""


def test_a_worker_lays_the_cliques_out_once_and_drops_them_after_the_run(cluster):
    cluster.start_worker("only", COUNT_LAYOUTS)
    cluster.client.wait_for_workers(1)
    assert solve(nx.gnp_random_graph(108, 0.5, seed=0), 2, scheduler=cluster.address).lower_by == "branching"

    def on_worker(module, name):
        return cluster.client.run(lambda: len(getattr(sys.modules[module], name))).popitem()[1]

    assert cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] > 3
    assert on_worker("cliquecolor.search.branching", "layouts") == 1
    wait_until(lambda: not on_worker("cliquecolor.cluster.dask", "_jobs"))


def test_workers_take_cubes_for_three_colors_too(cluster, monkeypatch):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    monkeypatch.setattr(table, "SAT", table.SAT[1:])
    result = solve(nx.mycielski_graph(5), method="sat", scheduler=cluster.address)
    assert (result.lower, result.upper, result.lower_by) == (5, 5, "cubes")
    assert cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] > 3


def test_workers_count_cubes(cluster):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    graph = nx.gnp_random_graph(24, 0.2, 1)
    assert count_clique_colorings(graph, 3, scheduler=cluster.address) == count_clique_colorings(graph, 3)
    assert cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] > 3


IMPOSTORS = {
    "has no cliquecolor": "import sys; sys.modules['cliquecolor'] = None",
    "has cliquecolor 0.0.7": "import cliquecolor; cliquecolor.__version__ = '0.0.7'",
    "with other code": "from cliquecolor.core import release; release.source_digest = str",
}


def test_a_worker_that_differs_is_named_even_if_it_would_get_no_work(cluster):
    cluster.start_worker("sound")
    cluster.start_worker("odd", IMPOSTORS["has cliquecolor 0.0.7"])
    cluster.client.wait_for_workers(2)
    with pytest.raises(InputError, match=r"the worker odd \(tcp://127.0.0.1:\d+\) has cliquecolor 0.0.7"):
        take_census([], scheduler=cluster.address)


@pytest.mark.parametrize("fault", IMPOSTORS)
def test_a_worker_that_joins_late_is_checked_too(cluster, tmp_path, fault):
    (tmp_path / "a.g6").write_text("Dhc\n")
    census = cluster.start("census", tmp_path / "a.g6")
    assert "no workers yet" in census.stderr.readline()
    cluster.start_worker("late", IMPOSTORS[fault])
    output, errors = census.communicate(timeout=200)
    assert (census.returncode, output.split()) == (2, ["order", "graphs", "all", "0"])
    assert "the worker late (" in errors
    assert fault in errors


def test_a_lost_scheduler_leaves_the_tally_and_the_bounds_so_far(cluster, tmp_path, hard_line):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    (tmp_path / "easy.g6").write_text("Dhc\n")
    (tmp_path / "hard.s6").write_text(hard_line)
    census = cluster.start("census", tmp_path / "easy.g6", tmp_path / "hard.s6", "--each", "--json")
    assert census.stdout.readline() == "Dhc 3\n"
    write_graph(nx.gnp_random_graph(150, 0.5, seed=0), tmp_path / "dense.gr")
    solving = cluster.start("solve", tmp_path / "dense.gr", "--json", "--threads", 1)
    wait_until(lambda: sum(key.startswith("memoryview") for key in list(cluster.local.scheduler.tasks)) > 1)
    cluster.client.close()
    cluster.local.close()
    lost = f"{cluster.address}: the connection to the scheduler was lost"
    note, tally = census.communicate(timeout=200)[1].splitlines()
    assert (census.returncode, note) == (3, f"{lost}: the tally covers only the first graphs")
    assert (json.loads(tally)["counts"], json.loads(tally)["complete"]) == ({"3": 1}, False)
    result = json.loads(solving.communicate(timeout=200)[0])
    assert (solving.returncode, result["status"], result["reason"]) == (3, "unknown", lost)
    assert 2 <= result["lower"] < result["upper"] == max(result["coloring"].values())


DIE = """
import os
from cliquecolor.cluster import dask
dask._unpacked = lambda sent: os._exit(1)
"""


def test_a_task_outlives_more_workers_than_dask_allows(cluster, tmp_path):
    cluster.local.scheduler.allowed_failures = 0
    (tmp_path / "a.g6").write_text("Dhc\n")
    census = cluster.start("census", tmp_path / "a.g6", "--json")
    cluster.start_worker("doomed", DIE).wait()
    cluster.start_worker("spared")
    assert (json.loads(census.communicate(timeout=200)[0])["counts"], census.returncode) == ({"3": 1}, 0)


def test_a_task_keeps_to_the_memory_of_its_worker_and_names_options_as_its_client_does(cluster):
    class Job:
        def run(self, shard, limits):
            return limits.memory, option("memory"), limits.more_memory

    cluster.start_worker("small", memory="1000MiB")
    cluster.client.wait_for_workers(1)
    with dask.connect(cluster.address) as workers, naming_flags(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(dask, "pickle", cloudpickle)  # the worker cannot import this file
        found = [workers.hire(Job(), Limits(memory=size))([0])[0].result() for size in ("4G", "1M")]
    assert found == [(650 << 20, "--memory", "give the worker small more memory"), (1 << 20, "--memory", "")]


def test_without_a_scheduler_dask_is_not_loaded():
    script = (
        "import sys; from cliquecolor.cli.app import run; run(['census']); sys.exit('dask' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], input=b"Dhc\n").returncode == 0


def test_a_live_client_stands_for_its_scheduler_and_stays_open(cluster):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    assert take_census(["Dhc"], scheduler=cluster.client).counts == {3: 1}
    assert solve(nx.mycielski_graph(5), scheduler=cluster.client).upper == 5
    assert cluster.client.submit(abs, -1).result() == 1
    with distributed.Client(cluster.address, set_as_default=False) as closed:
        pass
    with pytest.raises(InputError, match="closed"):
        take_census(["Dhc"], scheduler=closed)


def test_workers_find_the_critical_graphs_and_the_hereditary_numbers(cluster):
    cluster.start_worker("only")
    graphs, options = nx.graph_atlas_g(), {"hereditary": True, "critical": True, "each": True}
    there, here = take_census(graphs, scheduler=cluster.address, **options), take_census(graphs, **options)
    assert (there.values, there.matches) == (here.values, here.matches)
    assert [len(graph) for graph in there.matches] == [0, 1, 2, 5, 7]


def test_a_hunt_finds_the_same_graph_on_workers_and_takes_a_lambda(cluster):
    cluster.start_worker("only")
    cluster.client.wait_for_workers(1)
    options = {"n": 9, "at_least": 3, "where": lambda graph: graph.size() % 2}
    there, here = hunt(**options, scheduler=cluster.client), hunt(**options)
    assert there.graph.edges().tolist() == here.graph.edges().tolist()
    assert there.graph.m % 2
