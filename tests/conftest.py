import shutil
import signal
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import HealthCheck, settings

from cliquecolor.core import builds

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and the commands that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time, and workers that collect in different seconds would name them apart."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(params=[False, True], ids=["baseline", "avx2"])
def both_builds(request, monkeypatch):
    """Run a test with each build of the vectorized kernels."""
    if request.param and not builds.AVX2:
        pytest.skip("this processor has no AVX2")
    monkeypatch.setattr(builds, "AVX2", request.param)


@pytest.fixture
def cli(tmp_path):
    """Run the command line as a process, in the test's own folder."""

    def run(*arguments, stdin=""):
        command = [sys.executable, "-m", "cliquecolor", *map(str, arguments)]
        return subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", cwd=tmp_path, timeout=300
        )

    return run


@pytest.fixture
def geng():
    """Run nauty's geng, and give its lines as text."""
    path = shutil.which("nauty-geng") or shutil.which("geng")
    if path is None:
        pytest.skip("nauty is not installed")
    return lambda arguments: subprocess.check_output([path, "-q", *arguments.split()], text=True)


@pytest.fixture(scope="session")
def hard_line():
    """A random graph whose value no method here finds soon."""
    return nx.to_sparse6_bytes(nx.gnp_random_graph(1000, 0.03, seed=0), header=False).decode().strip()
