import pytest

from cliquecolor.core import tuning


@pytest.fixture(autouse=True)
def _small_graphs_reach_the_portfolio(monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_VERTICES", 0)
