"""Every example in the manual runs, and prints what the manual says."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("console")
def test_the_shell_examples_print_what_the_page_shows(page, scratch_folder):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for block in blocks(page, "console"):
        if (
            "geng" in block
            and subprocess.run("command -v nauty-geng", shell=True, capture_output=True).returncode
        ):
            continue
        for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            run = subprocess.run(
                ["bash", "-c", command],
                env=environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            assert doctest.OutputChecker().check_output(expected, run.stdout, FLAGS), (
                f"{command}\n{run.stdout}"
            )


@pages_with("pycon")
def test_the_python_examples_print_what_the_page_shows(page, scratch_folder):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0
    )
    results = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert (results.failed, results.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_source_files_exist(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
    files = re.findall(r"`([a-z_]+/[a-z_/0-9]+\.(?:py|pyx|pxd))`", page.read_text())
    assert [
        file for file in files if not any((base / file).exists() for base in (ROOT, ROOT / "src/cliquecolor"))
    ] == []


def test_the_manual_counts_the_lines_of_the_checker_truly():
    files = [*(folder := ROOT / "src/cliquecolor/proofs/checker").glob("*.py"), *folder.glob("*.pyx")]
    lines = sum(len(file.read_text().splitlines()) for file in files)
    assert f"which has {lines} lines" in (ROOT / "docs/proofs.md").read_text()
