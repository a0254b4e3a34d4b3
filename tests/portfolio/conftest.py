import pytest

from cliquecolor.search import small


@pytest.fixture(autouse=True)
def _small_graphs_reach_the_portfolio(monkeypatch):
    monkeypatch.setattr(small, "MOST_VERTICES", 0)
