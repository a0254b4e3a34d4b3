"""Run lint-imports on a copy of the source in which each kernel is a Python module with the same imports."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IMPORT = re.compile(r"(?m)^\s*(?:from (cliquecolor\S*) c?import (\([^)]*\)|.*)|c?import (cliquecolor\S*))")

with tempfile.TemporaryDirectory() as name:
    package = Path(name, "cliquecolor")
    shutil.copytree(ROOT / "src/cliquecolor", package, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for kernel in [*package.rglob("*.pyx"), *package.rglob("*.pxd")]:
        with kernel.with_suffix(".py").open("a") as file:
            for module, names, whole in IMPORT.findall(kernel.read_text()):
                print(f"import {whole}" if whole else f"from {module} import {names}", file=file)
    shutil.copy(ROOT / "pyproject.toml", name)
    command = ["lint-imports", "--no-cache"]
    sys.exit(subprocess.run(command, cwd=name, env={**os.environ, "PYTHONPATH": name}).returncode)
