"""Every example in the manual runs, and prints what the manual says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pages_with("console")
def test_the_shell_examples_print_what_the_page_shows(page, scratch_folder):
    """Each exits with 0, unless a comment after it says otherwise."""
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    runnable = [b for b in blocks(page, "console") if "geng" not in b or shutil.which("nauty-geng")]
    for block in runnable:
        for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            run = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                env=environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            shown, code = f"{command}\n{run.stdout}", re.search(r"# exits with (\d+)$", command)
            assert doctest.OutputChecker().check_output(expected, run.stdout, FLAGS), shown
            assert run.returncode == (int(code[1]) if code else 0), shown
    if runnable != blocks(page, "console"):
        pytest.skip("some of its examples need nauty-geng; the others pass")


@pages_with("pycon")
def test_the_python_examples_print_what_the_page_shows(page, scratch_folder):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0
    )
    results = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert (results.failed, results.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_source_files_exist(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
    files = re.findall(r"`([a-z_]+/[a-z_/0-9]+\.(?:py|pyx|pxd))`", page.read_text("utf-8"))
    assert [
        file for file in files if not any((base / file).exists() for base in (ROOT, ROOT / "src/cliquecolor"))
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_sections_exist(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text("utf-8")):
        headings = re.findall(
            r"^#+ (.*)", (page.parent / (name or page.name)).read_text("utf-8"), re.MULTILINE
        )
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_manual_counts_the_lines_of_the_checker_truly():
    files = [*(folder := ROOT / "src/cliquecolor/proofs/checker").glob("*.py"), *folder.glob("*.pyx")]
    lines = sum(len(file.read_text("utf-8").splitlines()) for file in files)
    assert f"which has {lines} lines" in (ROOT / "docs/proofs.md").read_text("utf-8")
