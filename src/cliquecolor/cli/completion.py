"""Completion in the shell, which calls us back with the line so far in the environment.

Users' shell profiles hold these scripts, or Typer's, which use the same variables. So the protocol is fixed.
"""

import os
import sys
from pathlib import Path

import click

from cliquecolor.core.errors import InputError

REQUEST = "_CLIQUECOLOR_COMPLETE"

_WINDOWS = sys.platform == "win32"
_POWERSHELL = (
    ("Documents/PowerShell" if _WINDOWS else ".config/powershell") + "/Microsoft.PowerShell_profile.ps1",
    "Register-ArgumentCompleter -Native -CommandName cliquecolor -ScriptBlock { param($word, $line) "
    f"$Env:{REQUEST} = 'complete_powershell'; $Env:_TYPER_COMPLETE_ARGS = \"$line\"; "
    "$Env:_TYPER_COMPLETE_WORD_TO_COMPLETE = $word; cliquecolor | ForEach-Object { ($_ -split ':::')[0] }; "
    f"$Env:{REQUEST} = '' }}",
)
_SHELLS = {  # the profile, below the home folder, and the script
    "bash": (
        ".bashrc",
        '_cliquecolor() { COMPREPLY=($(COMP_WORDS="${COMP_WORDS[*]}"; env COMP_WORDS="$COMP_WORDS" '
        f"COMP_CWORD=$COMP_CWORD {REQUEST}=complete_bash cliquecolor)); }}; "
        "complete -o default -F _cliquecolor cliquecolor",
    ),
    "zsh": (
        ".zshrc",
        '_cliquecolor() { eval $(env _TYPER_COMPLETE_ARGS="${words[1,$CURRENT]}" '
        f"{REQUEST}=complete_zsh cliquecolor); }}; "
        "(( $+functions[compdef] )) || { autoload -U compinit; compinit; }; compdef _cliquecolor cliquecolor",
    ),
    "fish": (
        ".config/fish/completions/cliquecolor.fish",
        f'complete -c cliquecolor -a "(env {REQUEST}=complete_fish '
        '_TYPER_COMPLETE_ARGS=(commandline -cp) cliquecolor)"',
    ),
    "powershell": _POWERSHELL,
    "pwsh": _POWERSHELL,
}


def _shell() -> tuple[str, str]:
    name = Path(os.environ.get("SHELL", "powershell" if _WINDOWS else "")).stem
    if name not in _SHELLS:
        raise InputError(f"there is completion for {', '.join(_SHELLS)}; set SHELL to one of them")
    return _SHELLS[name]


def show() -> None:
    print(_shell()[1])


def install() -> None:
    name, script = _shell()
    profile = Path.home() / name
    profile.parent.mkdir(parents=True, exist_ok=True)
    if not profile.exists() or script.encode() not in profile.read_bytes():
        with profile.open("a", encoding="utf-8") as file:
            file.write(f"\n{script}\n")
    print(f"Completion is in {profile}, and starts with your next shell.")


def complete(command: click.Command) -> int:
    """Print the commands or options that fit the word at the cursor. Returns the exit code."""
    shell = os.environ[REQUEST].removeprefix("complete_")
    line = os.environ.get("COMP_WORDS" if shell == "bash" else "_TYPER_COMPLETE_ARGS", "")
    words = [*line.split()[1:], ""]
    if shell == "bash":
        words = words[: max(int(os.environ.get("COMP_CWORD", 1)), 1)]
    elif len(words) > 1 and (
        os.environ.get("_TYPER_COMPLETE_WORD_TO_COMPLETE") if "power" in shell else line[-1] != " "
    ):
        words.pop()
    for word in words[:-1]:
        command = getattr(command, "commands", {}).get(word, command)
    names = ["--help", *(flag for option in command.params for flag in option.opts)]
    names = names if words[-1].startswith("-") else getattr(command, "commands", [])
    fitting = [name for name in names if name.startswith(words[-1])]
    if os.environ.get("_TYPER_COMPLETE_FISH_ACTION") == "is-args":
        return int(not fitting)
    if shell == "zsh":
        fitting = [f"compadd -- {' '.join(fitting)}" if fitting else "_files"]
    sys.stdout.writelines(name + "::: " * ("power" in shell) + "\n" for name in fitting)
    return 0
