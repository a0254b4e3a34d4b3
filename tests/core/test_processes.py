"""Windows, as CPython's source describes it, played by a stand-in for Popen."""

import errno
import subprocess
import sys
from unittest import mock

import pytest

from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.search.sat.process import Child


@pytest.fixture
def popen(monkeypatch):
    stand_in = mock.MagicMock()
    process = stand_in.return_value
    process.stdin.write.side_effect = process.__exit__.side_effect = OSError(errno.EINVAL, "Invalid argument")
    process.wait.return_value = 3
    monkeypatch.setattr(subprocess, "Popen", stand_in)
    return stand_in


def test_on_windows_a_child_gets_its_own_group_and_its_death_is_understood(popen, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    child = Child(1, 1 << 20)
    assert popen.call_args.kwargs["creationflags"] == 0x200
    with pytest.raises(MemoryLimitError):
        child.solve(b"", 1, Limits())
    child.close()


def test_elsewhere_an_invalid_argument_is_no_dead_child(popen, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    with pytest.raises(OSError, match="Invalid argument"):
        Child(1, 1 << 20).solve(b"", 1, Limits())
    assert popen.call_args.kwargs["start_new_session"]
