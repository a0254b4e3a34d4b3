import platform
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64") or not shutil.which("qemu-x86_64"),
    reason="needs qemu-user on Linux x86-64, to play a processor without POPCNT",
)


def without_popcnt(*arguments):
    command = ["qemu-x86_64", "-cpu", "qemu64", sys.executable, *arguments]
    return subprocess.run(command, input="Dhc\n", capture_output=True, text=True)


def test_the_command_refuses_a_processor_without_popcnt_in_one_line():
    run = without_popcnt("-m", "cliquecolor", "solve", "-")
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (70, "", 1)
    assert "POPCNT" in run.stderr


def test_a_kernel_cannot_even_be_imported_there():
    run = without_popcnt("-c", "import cliquecolor.cliques.frames")
    assert "ImportError: cliquecolor needs a processor with POPCNT" in run.stderr
