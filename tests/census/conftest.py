import shutil
import subprocess

import networkx as nx
import pytest


@pytest.fixture
def geng():
    """Run nauty's geng, and give its lines as text."""
    path = shutil.which("nauty-geng") or shutil.which("geng")
    if path is None:
        pytest.skip("nauty is not installed")
    return lambda arguments: subprocess.check_output([path, "-q", *arguments.split()], text=True)


@pytest.fixture(scope="session")
def hard_line():
    """The Mycielski graph that needs 9 colors, for which no method here can refute 8."""
    return nx.to_sparse6_bytes(nx.mycielski_graph(9), header=False).decode().strip()
