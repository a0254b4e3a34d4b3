import sys

import pytest


@pytest.fixture(params=["python", "native"])
def both_checkers(request, monkeypatch):
    if request.param == "native":
        pytest.importorskip("cdclkit_native")
    else:
        monkeypatch.setitem(sys.modules, "cdclkit_native", None)
