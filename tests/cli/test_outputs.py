"""Outputs that cannot be written, that fill up, or that nobody reads."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from cliquecolor.cli.app import run

FILES = {"g": "a b\nb c\nc d\nd e\ne a\n", "bad": "a 1\n", "f": "p cnf 1 2\n1 0\n-1 0\n", "six": "A_\nDhc\n"}

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs its devices")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def unread(command, **options):
    """The exit code, when both standard streams are pipes whose reader has left."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        arguments = [sys.executable, "-m", "cliquecolor", *command.split()]
        return subprocess.run(arguments, stdout=pipe, stderr=pipe, **options).returncode


@pytest.mark.parametrize(
    ("command", "code", "written"),
    [
        ("verify g bad", 1, []),
        ("solve six -k 2", 1, []),
        ("solve g -k 2 -o - --proof new", 1, ["new"]),
        ("count g -k 3 --timeout 0 --json", 3, []),
        ("reduce nae-sat f --solve -o new", 1, ["new"]),
        ("generate band 5000 3 1 --decomposition-out new", 0, ["new"]),
        ("census six --each --unknown-out new", 0, ["new"]),
        ("sample g -k 3 -n 1000000000000", 0, []),
    ],
)
def test_a_closed_pipe_changes_no_verdict_and_no_file(command, code, written):
    assert unread(command) == code
    assert sorted(set(os.listdir()) - set(FILES)) == written


@linux
def test_a_closed_pipe_ends_an_endless_census():
    with subprocess.Popen(["yes", "Dhc"], stdout=subprocess.PIPE) as endless:
        assert unread("census --each", stdin=endless.stdout) == 0


@pytest.mark.parametrize("path", ["no/file", "g/file", "no/", ""])
@pytest.mark.parametrize(
    "command",
    [
        "solve missing -o",
        "solve missing --checkpoint",
        "solve g --proof",
        "verify missing --proof missing --cnf-out",
        "verify missing --proof missing --lrat-out",
        "witness missing -o",
        "decompose missing -o",
        "draw missing -o",
        "generate substitution missing 2 -o",
        "generate substitution missing 2 --decomposition-out",
        "reduce sat missing -k 3 --lists-out",
        "reduce nae-sat missing --roles-out",
        "reduce nae-sat missing --picture",
        "census missing --unknown-out",
        "census missing --checkpoint",
    ],
)
def test_each_output_is_tried_before_the_work(capsys, command, path):
    assert run([*command.split(), path]) == 2
    printed, message = capsys.readouterr()
    assert not printed and (f"{path}: cannot write" if path else "a file to write") in message
    assert sorted(os.listdir()) == sorted(FILES)


@linux
@pytest.mark.parametrize(
    ("command", "printed"),
    [
        ("solve g -o /dev/full --proof new", "\ne "),
        ("solve g -o new --proof /dev/full", "optimal"),
        ("verify g --proof cert --cnf-out /dev/full --lrat-out new", "valid: a proof"),
        ("verify g --proof cert --cnf-out new --lrat-out /dev/full", "valid: a proof"),
        ("generate band 5 2 1 -o /dev/full --decomposition-out new", ""),
        ("reduce nae-sat f -o /dev/full --roles-out new --solve", "s UNSATISFIABLE"),
        ("witness g -o /dev/full", "5 vertices in 5 sets"),
        ("decompose g -o /dev/full", "s td 3 3 5"),
    ],
)
def test_an_output_that_fills_up_does_not_stop_the_others(capsys, command, printed):
    assert run(["solve", "g", "-k", "2", "--proof", "cert"]) == 1
    capsys.readouterr()
    assert run(command.split()) == 2
    out, err = capsys.readouterr()
    assert printed in out and "/dev/full: cannot write the file: No space" in err
    assert "new" not in command or Path("new").read_text()


@linux
def test_a_full_standard_output_is_named_and_the_files_are_written():
    command = [
        sys.executable,
        "-m",
        "cliquecolor",
        "generate",
        "band",
        "5000",
        "3",
        "1",
        "--decomposition-out",
        "new",
    ]
    with open("/dev/full", "wb") as full:
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, ended.stderr) == (2, "standard output: No space left on device\n")
    assert Path("new").read_text().startswith("s td")


@linux
def test_a_row_keeps_its_result_if_its_proof_cannot_be_written(capsys):
    os.mkdir("proofs")
    os.symlink("/dev/full", "proofs/six-1.cert")
    assert run(["solve", "six", "--proof", "proofs", "--json"]) == 2
    rows = map(json.loads, capsys.readouterr().out.splitlines())
    assert [(row["upper"], row["proof"]) for row in rows] == [(2, None), (3, "proofs/six-2.cert")]
