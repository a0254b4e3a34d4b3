"""Run all the benchmarks, one after another, and print their tables."""

import subprocess
import sys

from benchmarks.harness import parser

NAMES = (
    "treewidth",
    "decompositions",
    "cliquewidth",
    "signatures",
    "lower_bound",
    "reading",
    "counting",
    "census",
    "hunt",
    "library",
    "sweep",
    "hard",
    "cluster",
    "large",
    "threshold",
    "sets",
    "proofs",
    "witnesses",
    "portfolio",
)

corpus = parser(__doc__).parse_args().corpus
for name in NAMES:
    print(f"\n## {name}", flush=True)
    options = ["--corpus", corpus] if corpus else []
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *options], check=True)
