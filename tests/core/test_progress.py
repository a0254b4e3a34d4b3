"""`progress=True`, as a program in a terminal, in a pipe and in a notebook sees it."""

import os
import signal
import subprocess
import sys

import pytest

from tests.platforms import not_on_windows

HARD = "import cliquecolor as cc; G = cc.families.gnp(1000, 0.03).graph\n"
ENDLESS = {
    "solve": "cc.solve(G, progress=True)",
    "witness": "cc.witness(G, 4, progress=True)",
    "take_census": "cc.take_census(iter(lambda: 'Dhc', None), progress=True)",
}


@not_on_windows("has no `openpty`")
@pytest.mark.parametrize("call", ENDLESS.values(), ids=ENDLESS)
def test_a_terminal_gets_a_bar_and_then_its_cursor_back(call):
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen([sys.executable, "-c", HARD + call], env=environment, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"0:00:0" not in shown:
            shown += os.read(ours, 1024)
        process.send_signal(signal.SIGINT)
        while b"KeyboardInterrupt" not in shown:
            shown += os.read(ours, 1024)
    os.close(ours)
    assert shown.count(b"\x1b[?25l") == shown.count(b"\x1b[?25h") == 1


def test_a_pipe_gets_nothing():
    code = HARD + "print(cc.solve(G, timeout=1.2, progress=True).status)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("unknown\n", "")


def test_a_notebook_gets_one_display_that_is_emptied_in_the_end():
    manager = pytest.importorskip("jupyter_client.manager")
    pytest.importorskip("ipykernel")
    messages = []
    with manager.run_kernel(stderr=subprocess.DEVNULL) as kernel:
        code = HARD + "_ = cc.solve(G, timeout=2.5, progress=True)"
        kernel.execute_interactive(code, output_hook=messages.append, timeout=200)
    first, *updates = (x for x in messages if x["msg_type"] not in ("status", "execute_input"))
    assert (first["msg_type"], {x["msg_type"] for x in updates}) == ("display_data", {"update_display_data"})
    assert "0:00:0" in first["content"]["data"]["text/html"]
    assert updates[-1]["content"]["data"] == {"text/plain": ""}
