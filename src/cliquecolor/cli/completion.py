"""Setting up Click's completion in the user's shell."""

import os
import subprocess
import sys
from pathlib import Path

import click
from click.shell_completion import get_completion_class

from cliquecolor.core.errors import InputError

_POWERSHELL = ("-NoProfile", "-Command", "[Console]::OutputEncoding = [Text.Encoding]::UTF8; $PROFILE")
# Each shell is asked for the file that it reads. The terminals of macOS start bash as a login shell.
_PROFILES = {
    "bash": (
        "-c",
        "case $OSTYPE in darwin*) ls ~/.bash_profile || ls ~/.bash_login || echo ~/.profile;; "
        "*) echo ~/.bashrc;; esac",
    ),
    "zsh": ("-c", "print -r ${ZDOTDIR:-$HOME}/.zshrc"),
    "fish": ("-c", "echo $__fish_config_dir/completions/cliquecolor.fish"),
    "powershell": _POWERSHELL,
    "pwsh": _POWERSHELL,
}
_ZSH_START = "(( $+functions[compdef] )) || { autoload -U compinit; compinit; }\n"


def _shell() -> Path:
    shell = Path(os.environ.get("SHELL", "powershell" if sys.platform == "win32" else ""))
    if shell.stem not in _PROFILES:
        raise InputError(f"there is completion for {', '.join(_PROFILES)}; set SHELL to one of them")
    return shell


def script(app: click.Command, variable: str) -> str:
    name = _shell().stem
    completer = get_completion_class("powershell" if name == "pwsh" else name)
    assert completer
    return _ZSH_START * (name == "zsh") + completer(app, {}, "cliquecolor", variable).source()


def install(script: str) -> str:
    """Add the script to the shell's profile, unless it is there, and say where that is."""
    shell = _shell()
    answer = subprocess.run([shell, *_PROFILES[shell.stem]], capture_output=True)
    if answer.returncode or not answer.stdout.strip():
        raise InputError("it names no profile; add what --show-completion prints to yours", str(shell))
    profile = Path(answer.stdout.decode("utf-8-sig", "surrogateescape").splitlines()[-1])
    profile.parent.mkdir(parents=True, exist_ok=True)
    if not profile.exists() or script.encode() not in profile.read_bytes():
        with profile.open("ab") as file:
            file.write(f"\n{script}".encode())
    return f"Completion is in {profile}, and starts with your next shell."
