import os
import subprocess
import sys
from pathlib import Path

import pytest

from cliquecolor.cli.app import run
from tests.platforms import not_on_windows, symlink

FILES = {
    "g": "a b\nb c\n",
    "l": "a 1\n",
    "c": "a 1\nb 2\nc 1\n",
    "d": "((a,b),c);\n",
    "f": "p cnf 1 1\n1 0\n",
    "six": "Dhc\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    yield
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize("alias", [None, symlink, os.link])
@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("solve g -o", "g"),
        ("solve g --proof", "g"),
        ("solve g --lists l -o", "l"),
        ("solve g --decomposition d --proof", "d"),
        ("decompose g -o", "g"),
        ("draw g --coloring c -o", "c"),
        ("generate substitution g 2 -o", "g"),
        ("generate substitution g 2 -o new --decomposition-out", "g"),
        ("reduce nae-sat f -o", "f"),
        ("reduce sat f -k 3 --lists-out", "f"),
        ("reduce sat f -k 3 --roles-out", "f"),
        ("reduce list-coloring g --lists l -k 3 --decomposition-out", "l"),
        ("census six --unknown-out", "six"),
        ("census six --checkpoint", "six"),
    ],
)
def test_no_command_writes_over_its_input(capsys, command, victim, alias):
    if alias:
        alias(victim, "alias")
    assert run([*command.split(), "alias" if alias else f"./{victim}"]) == 2
    assert "also an input" in capsys.readouterr().err


@pytest.mark.parametrize(
    "command",
    [
        "solve g -o new --proof ./new",
        "solve g -o new --proof link",
        "solve g -o - --proof -",
        "generate band 5 2 1 -o new --decomposition-out here/new",
        "reduce nae-sat f -o new --roles-out link",
        pytest.param("reduce nae-sat f -o /dev/stdout --solve", marks=not_on_windows("has no /dev")),
        "census six --unknown-out new --checkpoint link",
    ],
)
def test_two_outputs_never_share_a_path(capsys, command):
    if "link" in command or "here" in command:
        symlink("new", "link")
        symlink(".", "here")
    assert run(command.split()) == 2
    assert "two outputs" in capsys.readouterr().err
    assert not Path("new").exists()


@pytest.mark.parametrize("command", ["solve - -o g < g", "solve g >> g", "solve g -o new > new"])
def test_the_files_behind_the_standard_streams_count(command):
    assert subprocess.run(f'"{sys.executable}" -m cliquecolor {command}', shell=True).returncode == 2


def test_a_decomposition_may_replace_its_source_and_devices_may_be_shared():
    Path("e").write_text(FILES["d"])
    assert run(["decompose", "g", "--kind", "expression", "--from", "e", "-o", "e"]) == 0
    assert run(["solve", "g", "-o", os.devnull, "--proof", os.devnull]) == 0


@pytest.mark.parametrize(
    ("command", "hint"),
    [
        ("solve missing -o x.png", "cliquecolor draw"),
        ("solve missing -o x.TD.gz", "cliquecolor decompose"),
        ("solve missing -o x.gr", "is for a graph"),
        ("solve missing -o x.cert", "solve --proof"),
        ("solve missing --proof x.svg", "cliquecolor draw"),
        ("decompose missing -o x.pdf", "cliquecolor draw"),
        ("draw missing -o x.nwk", "cliquecolor decompose"),
        ("reduce nae-sat missing -o x.png", "cliquecolor draw"),
        ("reduce nae-sat missing -o x.gml", "choose from .gr"),
        ("reduce nae-sat missing --roles-out x.cnf", "is for a formula"),
        ("census missing --checkpoint x.png", "cliquecolor draw"),
    ],
)
def test_the_extension_of_something_else_is_refused_before_the_work(capsys, command, hint):
    assert run(command.split()) == 2
    assert hint in capsys.readouterr().err
