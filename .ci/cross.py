"""Build the kernels for another platform with Zig, and run the tests there under an emulator.

    cross.py windows|arm|macos [ARGUMENTS FOR PYTEST]

It runs on Linux x86-64, and needs micromamba, with Debian's wine and wine64 or its qemu-user.
macOS is only compiled. The target's Python and packages stay in build/TARGET until that is deleted.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VERSION = "3.12"
TARGETS = {  # as conda-forge, Zig and pip call them
    "arm": ("linux-aarch64", "aarch64-linux-gnu.2.28", "manylinux_2_28_aarch64"),
    "macos": ("osx-arm64", "aarch64-macos.11.0", "macosx_11_0_arm64"),
    "windows": ("win-64", "x86_64-windows-gnu", "win_amd64"),
}
# The tests of clusters skip without Dask, which never finishes setting its clock under Wine.
FOR_TESTS = ["dratify", "hypothesis", "matplotlib", "pytest", "pytest-timeout"]

target, *arguments = sys.argv[1:]
subdir, triple, tag = TARGETS[target]
home = ROOT / "build" / target
python, packages, library = home / "python", home / "packages", home / "lib"


def run(*command, **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    if code := subprocess.run(list(map(str, command)), cwd=ROOT, env=environment).returncode:
        sys.exit(code)


def fetch():
    if not python.exists():
        wanted = [f"python={VERSION}"] + ["sysroot_linux-aarch64=2.28"] * (target == "arm")
        create = ["micromamba", "create", "-qy", "--override-channels", "-c", "conda-forge", "-p", python]
        run(*create, "--platform", subdir, *wanted, CONDA_OVERRIDE_GLIBC="2.28", CONDA_OVERRIDE_OSX="11.0")
    if target != "macos" and not packages.exists():
        wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"] + FOR_TESTS
        if target == "windows":
            wanted += ["numpy==2.1.3", "colorama"]  # a NumPy that is known to run under Wine 8
        platforms = [f"--platform={name}" for name in {tag, tag.replace("_2_28", "2014")}]
        install = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--only-binary=:all:"]
        run(*install, *platforms, "--python-version", VERSION, "--target", packages, *wanted)


def build():
    """With setup.py itself, so that the flags are those of a wheel."""
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", triple]
    include = python / ("include" if target == "windows" else f"include/python{VERSION}")
    link = {"macos": ["-undefined", "dynamic_lookup"], "windows": [str(python / "libs/python3.lib")]}
    run(
        *(sys.executable, "setup.py", "-q", "build", "--build-base", home, "--build-lib", library),
        CC=shlex.join([*zig, f"-I{include}"]),
        CFLAGS="-DNDEBUG -fwrapv",
        LDSHARED=shlex.join([*zig, "-shared", *link.get(target, [])]),
        _PYTHON_HOST_PLATFORM=tag,
    )
    for kernel in library.rglob("*.abi3.so") if target == "windows" else ():
        shutil.copy(kernel, kernel.with_suffix("").with_suffix(".pyd"))


def test():
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # each child would compile NumPy again
    if target == "windows":
        # Wine 8 aborts in Python's `_wmi`, and gives Python no usable handle for a stream that is a file.
        (python / "Lib/site-packages/cross.pth").write_text(
            "../../../lib\n../../../packages\nimport sys; sys.modules['_wmi'] = None\n"
        )
        piped = ["bash", "-o", "pipefail", "-c", ': | wine "$@" 2>&1 | cat', "wine", python / "python.exe"]
        # No drivers, which slow each look at a file; and Microsoft's C library, as Wine's lacks `cimag`.
        os.environ.update(WINEDLLOVERRIDES="winedevice.exe=d;ucrtbase=n,b", WINEDEBUG="-all")
        run(*piped, "-m", "pytest", *arguments, WINEPREFIX=home / "wine")
    elif target == "arm":
        (python / f"lib/python{VERSION}/site-packages/cross.pth").write_text(f"{library}\n{packages}\n")
        # Python takes this script for itself, and so its children are emulated too.
        emulated, system = python / "bin/emulated", python / "aarch64-conda-linux-gnu/sysroot"
        qemu = [shutil.which("qemu-aarch64"), "-cpu", "neoverse-n1", "-L", system, "-0", emulated]
        emulated.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, [*qemu, python / "bin/python"]))} "$@"\n')
        emulated.chmod(0o755)
        run(emulated, "-m", "pytest", *arguments)


fetch()
build()
test()
