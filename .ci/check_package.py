"""Install the package as a new user would, outside the checkout, and run the main job.

Arguments: any of wheel (the default), sdist and git.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options
    ).stdout


def check(source, folder):
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin/python", "-m", "pip", "install", "-q", "--no-compile", source)
    (package,) = folder.glob("lib/*/site-packages/cliquecolor")
    assert (package / "py.typed").exists()
    program = folder / "bin/cliquecolor"
    assert run(program, "--version", cwd=folder).startswith("cliquecolor ")

    # A file where each cache folder would go stops even root from writing a cache.
    for module in package.rglob("__init__.py"):
        shutil.rmtree(module.with_name("__pycache__"), ignore_errors=True)
        module.with_name("__pycache__").touch()
    nowhere = {"PATH": os.environ["PATH"], "HOME": os.devnull}
    run(
        program,
        "generate",
        "band",
        100,
        20,
        0.5,
        "-o",
        "band.gr",
        "--decomposition-out",
        "band.td",
        cwd=folder,
    )
    for arguments in (
        ["band.gr", "--method", "treewidth", "--decomposition", "band.td"],
        [ROOT / "examples/petersen.gr"],
    ):
        assert (
            json.loads(run(program, "solve", *arguments, "--json", cwd=folder, env=nowhere))["status"]
            == "optimal"
        )
    assert not list(folder.rglob("*.nbi"))


with tempfile.TemporaryDirectory() as name:
    scratch = Path(name)
    run(sys.executable, "-m", "build", "--outdir", scratch, ROOT, stderr=subprocess.STDOUT)
    sources = {
        "wheel": next(scratch.glob("*.whl")),
        "sdist": next(scratch.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }
    for kind in sys.argv[1:] or ["wheel"]:
        check(sources[kind], scratch / kind)
        print(f"{kind}: installs, and solves with no writable cache")
