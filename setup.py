"""Builds the kernels: each .pyx file is one extension module. All else is in pyproject.toml.

CLIQUECOLOR_BUILD=checked turns bounds checks on, and =sanitized adds AddressSanitizer and UBSan.
"""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from Cython.Build.Dependencies import create_dependency_tree
from Cython.Compiler.Main import CompilationOptions, Context, default_options
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

MODE = os.environ.get("CLIQUECOLOR_BUILD", "release")
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if MODE == "sanitized" else []
OPTIMIZATION = {"release": ["-O3", "-g0"], "checked": ["-O1", "-g0"], "sanitized": ["-O1", "-g"]}[MODE]
DIRECTIVES = {
    "auto_pickle": False,
    "autotestdict": False,
    "boundscheck": MODE != "release",
    "cdivision": True,
    "initializedcheck": MODE != "release",
    "show_performance_hints": False,  # they advise against the bounds checks that we ask for
    "wraparound": False,
}
SHARED = "cliquecolor.core._cython"  # Cython's own support code, which each module would otherwise repeat
# These have loops that vectorize, and get a second build: see core/builds.pyx.
VECTORIZED = [
    "cliquewidth.dominance",
    "proofs.replay",
    "search.counter",
    "search.planes",
    "search.subsets.transforms",
    "treewidth.sweep",
]
STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")  # free-threaded Python has none
X86 = sysconfig.get_platform().endswith(("x86_64", "amd64")) and "arm64" not in os.getenv("ARCHFLAGS", "")


class Kernel(Extension):
    def __init__(self, name, source=None, avx2=False):
        super().__init__(name, [], include_dirs=["src"], py_limited_api=STABLE_ABI)
        self.define_macros = [("Py_LIMITED_API", "0x030B0000")] * STABLE_ABI
        self.define_macros += [("CYTHON_CLINE_IN_TRACEBACK", "0")]
        self.source, self.avx2 = source, avx2

    def is_current(self, product):
        return product.exists() and product.stat().st_mtime > max(map(os.path.getmtime, self.depends))

    def translate(self):
        """The C file, which is the same for every platform and every Python."""
        c_file = Path("build", MODE, "c", *self.name.split(".")).with_suffix(".c")
        if not self.is_current(c_file):
            c_file.parent.mkdir(parents=True, exist_ok=True)
            what = [f"--generate-shared={c_file}"]
            if self.source:
                what = [self.source, f"--module-name={self.name}", f"--shared={SHARED}", "-o", c_file]
            directives = [f"-X{name}={value}" for name, value in DIRECTIVES.items()]
            cython = [sys.executable, "-m", "cython", "-3", "-Werror", "-Isrc"]
            subprocess.run([*cython, *directives, *what], check=True)
        return c_file


class BuildKernels(build_ext):
    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()
        if self.inplace:  # pip's folder is temporary, and the next edit would then rebuild everything
            self.build_lib = f"build/{MODE}/inplace"

    def build_extensions(self):
        options = CompilationOptions(default_options, include_path=["src"])
        tree = create_dependency_tree(Context.from_options(options))
        for kernel in self.extensions:
            used = map(os.path.abspath, tree.all_dependencies(kernel.source) if kernel.source else [])
            ours = [os.path.relpath(path) for path in used if path.startswith(os.path.abspath("src"))]
            kernel.depends = [*ours, "setup.py", "src/cliquecolor/core/intrinsics.h"]
        super().build_extensions()

    def build_extension(self, kernel):
        if kernel.is_current(Path(self.get_ext_fullpath(kernel.name))):
            return
        kernel.sources = [str(kernel.translate())]
        if self.compiler.compiler_type == "msvc":
            kernel.extra_compile_args = ["/arch:AVX2"] * kernel.avx2
        else:
            # Never -march=native: wheels travel. core/builds.pyx refuses a processor without popcnt.
            instructions = ["-mpopcnt"] * (X86 and kernel.name not in (SHARED, "cliquecolor.core.builds"))
            instructions += ["-mavx2", "-mbmi", "-mbmi2", "-funroll-loops"] * kernel.avx2
            kernel.extra_compile_args = [*OPTIMIZATION, *SANITIZERS, *instructions, "-ffp-contract=off"]
            kernel.extra_link_args = SANITIZERS
        super().build_extension(kernel)


def kernels():
    yield Kernel(SHARED)
    for path in sorted(Path("src").rglob("*.pyx")):
        name = ".".join(path.with_suffix("").parts[1:])
        yield Kernel(name, path.as_posix())
        if X86 and name.removeprefix("cliquecolor.") in VECTORIZED:
            yield Kernel(f"{name}_avx2", path.as_posix(), avx2=True)


def compiles(compiler):
    """It is tried, since a Mac without the developer tools has a /usr/bin/clang that only offers them."""
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder, "trial.c")).write_text("#include <stdlib.h>\nint trial;\n")
        command = [*shlex.split(compiler), "-c", source, "-o", source.with_suffix(".o")]
        return bool(shutil.which(command[0])) and not subprocess.run(command, capture_output=True).returncode


def borrow_a_compiler():
    """Where no C compiler works, use Zig's. Returns what pip must install for that."""
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC")
    if not compiler or compiles(compiler):
        return []
    zig = f"{shlex.quote(sys.executable)} -m ziglang cc -mcpu=baseline"
    unresolved = " -undefined dynamic_lookup" if sys.platform == "darwin" else ""
    os.environ.update(CC=zig, LDSHARED=f"{zig} -shared{unresolved}")
    return ["ziglang>=0.14"]


setup(
    ext_modules=list(kernels()),
    cmdclass={"build_ext": BuildKernels},
    setup_requires=borrow_a_compiler(),
    options={"bdist_wheel": {"py_limited_api": "cp311"} if STABLE_ABI else {}},
)
