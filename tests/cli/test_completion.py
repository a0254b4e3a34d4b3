import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("shell", "line", "expected"),
    [
        ("zsh", "cliquecolor co", "compadd -- count\n"),
        ("zsh", "cliquecolor solve ", "_files\n"),
        ("fish", "cliquecolor reduce ", "nae-sat\nsat\nlist-coloring\n"),
        ("fish", "cliquecolor reduce sat f.cnf --gr", "--group-size\n"),
        ("powershell", "cliquecolor reduce", "nae-sat::: \nsat::: \nlist-coloring::: \n"),
    ],
)
def test_scripts_that_are_already_installed_get_their_answers(cli, monkeypatch, shell, line, expected):
    monkeypatch.setenv("_CLIQUECOLOR_COMPLETE", f"complete_{shell}")
    monkeypatch.setenv("_TYPER_COMPLETE_ARGS", line)
    assert cli().stdout == expected


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_completion_is_installed_once_and_works_in_bash(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("SHELL", "/bin/bash")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    (tmp_path / ".bashrc").write_text("mine=1")
    assert cli("--install-completion").returncode == cli("--install-completion").returncode == 0
    assert (tmp_path / ".bashrc").read_text() == "mine=1\n" + cli("--show-completion").stdout
    script = ". ~/.bashrc; COMP_WORDS=(cliquecolor solve --me x); COMP_CWORD=2; "
    script += '_cliquecolor; echo "${COMPREPLY[@]}"'
    assert subprocess.check_output(["bash", "-c", script], text=True) == "--method --memory\n"


def test_an_unknown_shell_is_named(cli, monkeypatch):
    monkeypatch.setenv("SHELL", "/bin/ed")
    run = cli("--show-completion")
    assert (run.returncode, "set SHELL" in run.stderr) == (2, True)
