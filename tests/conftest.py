import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def both_tiers(request, monkeypatch):
    """Run a test once with the kernels interpreted, and once with them compiled."""
    monkeypatch.setenv("CLIQUECOLOR_JIT", request.param)


@pytest.fixture
def cli(tmp_path):
    """Run the command line as a process, in the test's own folder."""

    def run(*arguments, stdin=""):
        command = [sys.executable, "-m", "cliquecolor", *map(str, arguments)]
        return subprocess.run(command, input=stdin, capture_output=True, text=True, cwd=tmp_path, timeout=300)

    return run
