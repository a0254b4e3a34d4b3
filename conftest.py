"""Examples, in docstrings and in the manual, run in a scratch folder that holds `examples/`."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture
def scratch_folder(tmp_path, monkeypatch):
    # The default way of copying calls a function that Wine 8 lacks.
    shutil.copytree(Path(__file__).with_name("examples"), tmp_path / "examples", copy_function=shutil.copy)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _docstrings_run_in_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("scratch_folder")
