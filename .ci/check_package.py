"""Install the package as a new user would, outside the checkout, and run the main job.

Arguments, of which the default is wheel:
    wheel, sdist, checkout, git    install from that
    no-compiler                    install from the sdist, with no C compiler on the path
    lowest                         run the tests with exactly the lower bounds of all dependencies
    the path of a Python           run the tests on the wheel under that Python
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, **options)
    if done.returncode:
        sys.exit(f"{done.stdout}\nfailed: {' '.join(done.args)}")
    return done.stdout


def install(folder, *requirements, python=sys.executable, env=None):
    run(python, "-m", "venv", folder)
    run(folder / "bin/python", "-m", "pip", "install", "-q", *requirements, env=env)


def solves(folder):
    (package,) = folder.glob("lib/*/site-packages/cliquecolor")
    assert (package / "py.typed").exists()
    assert (package / "core/traversal.pyi").exists()
    program, bare = folder / "bin/cliquecolor", {"PATH": os.devnull, "HOME": os.devnull}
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
    for arguments in (["--method", "treewidth", "--decomposition", "band.td"], ["--method", "sat"], []):
        answer = json.loads(run(program, "solve", "band.gr", *arguments, "--json", cwd=folder, env=bare))
        assert answer["status"] == "optimal"
    return "installs and solves"


def passes_the_tests(folder):
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    output = run(
        folder / "bin/pytest", "-q", "-n", "auto", "tests", cwd=ROOT, env={**os.environ, "PATH": path}
    )
    return output.splitlines()[-1]


def lower_bounds(requirements):
    return [requirement.replace(">=", "==") for requirement in requirements if ">=" in requirement]


def check(kind, folder, sdist, wheel):
    if kind == "lowest":
        settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
        project, extras = settings["project"], settings["project"]["optional-dependencies"].values()
        install(folder, *lower_bounds(settings["build-system"]["requires"]))
        pins = lower_bounds([*project["dependencies"], *(line for extra in extras for line in extra)])
        run(
            folder / "bin/python",
            "-m",
            "pip",
            "wheel",
            "--no-deps",
            "--no-build-isolation",
            sdist,
            cwd=folder,
        )
        install(folder, f"{next(folder.glob('*.whl'))}[dev]", *pins)
        return passes_the_tests(folder)
    if kind == "no-compiler":
        tools = folder.with_name("tools")
        tools.mkdir()
        (tools / "uname").symlink_to(shutil.which("uname"))
        install(folder, "--no-cache-dir", sdist, env={**os.environ, "PATH": str(tools)})
        return solves(folder)
    sources = {"wheel": wheel, "sdist": sdist, "checkout": ROOT, "git": f"git+{ROOT.as_uri()}"}
    if kind in sources:
        install(folder, sources[kind])
        return solves(folder)
    install(folder, f"{wheel}[dev]", python=kind)
    return passes_the_tests(folder)


def keep_kernels(wheel, started):
    """Put them where setup.py builds for the editable install. An edit since `started` makes one stale."""
    folder = ROOT / "build" / os.getenv("CLIQUECOLOR_BUILD", "release") / "inplace"
    with zipfile.ZipFile(wheel) as archive:
        for member in archive.namelist():
            if member.endswith(".so"):
                os.utime(archive.extract(member, folder), (started, started))


with tempfile.TemporaryDirectory() as name:
    scratch, started = Path(name), time.time()
    run(sys.executable, "-m", "build", "--outdir", scratch, ROOT, stderr=subprocess.STDOUT)
    built = next(scratch.glob("*.tar.gz")), next(scratch.glob("*.whl"))
    keep_kernels(built[1], started)
    for number, kind in enumerate(sys.argv[1:] or ["wheel"]):
        print(f"{kind}: {check(kind, scratch / str(number), *built)}", flush=True)
