import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.platforms import not_on_windows


def use_shell(name, monkeypatch, home):
    if not (shell := shutil.which(name)):
        pytest.skip(f"needs {name}")
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("SHELL", shell)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("reduce sat f.cnf --gr", "plain,--group-size"),
        ("solve g.gr --lists l", "file,l"),
        ("--version so", "plain,solve"),
    ],
)
def test_options_and_files_are_completed(cli, monkeypatch, words, expected):
    monkeypatch.setenv("_CLIQUECOLOR_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"cliquecolor {words}")
    monkeypatch.setenv("COMP_CWORD", str(len(words.split())))
    assert cli().stdout.split() == [expected]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere bash is old, or has another profile")
def test_completion_is_installed_once_and_works_in_bash(cli, monkeypatch, tmp_path):
    use_shell("bash", monkeypatch, tmp_path)
    (tmp_path / ".bashrc").write_text("mine=1")
    assert cli("--install-completion").returncode == cli("--install-completion").returncode == 0
    assert (tmp_path / ".bashrc").read_text() == "mine=1\n" + cli("--show-completion").stdout
    script = ". ~/.bashrc; COMP_WORDS=(cliquecolor solve --me x); COMP_CWORD=2; "
    script += '_cliquecolor_completion cliquecolor; echo "${COMPREPLY[@]}"'
    assert subprocess.check_output(["bash", "-c", script], text=True) == "--method --memory\n"


@not_on_windows("has neither shell")
@pytest.mark.parametrize(
    ("shell", "variable", "profile"),
    [("zsh", "ZDOTDIR", ".zshrc"), ("fish", "XDG_CONFIG_HOME", "fish/completions/cliquecolor.fish")],
)
def test_the_script_goes_where_the_shell_looks(cli, monkeypatch, tmp_path, shell, variable, profile):
    use_shell(shell, monkeypatch, tmp_path)
    monkeypatch.setenv(variable, str(tmp_path / "elsewhere"))
    assert cli("--install-completion").returncode == 0
    assert f"{shell}_complete" in (tmp_path / "elsewhere" / profile).read_text()


def test_an_unknown_shell_is_named(cli, monkeypatch):
    monkeypatch.setenv("SHELL", "/bin/ed")
    run = cli("--show-completion")
    assert (run.returncode, "set SHELL" in run.stderr) == (2, True)
