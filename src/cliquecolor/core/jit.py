"""Kernels: plain functions on arrays, which are compiled once they have work enough to repay it.

Importing Numba takes longer than a small graph takes to solve, and compiling far longer. So `@kernel`
only marks a function, and a caller writes `fast(function, work)(...)` to get either the function itself
or its machine code. A kernel must therefore give the same result both ways: keep words in int64 and use
`cliquecolor.core.bits`. Kernels call one another directly.

CLIQUECOLOR_JIT=always or never overrides the choice.
"""

import os
from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])

# Interpreting this many inner-loop steps takes a fraction of the time that loading Numba does.
PATIENCE = 200_000

KERNELS: dict[Callable[..., Any], dict[str, Any]] = {}  # each with its options for Numba
_compiled: dict[Callable[..., Any], Any] = {}
_interpreted_work: Counter[Callable[..., Any]] = Counter()


def kernel(function: F) -> F:
    """Mark a function as one that Numba can compile."""
    KERNELS[function] = {"_nrt": True}
    return function


def inline_kernel(function: F) -> F:
    """Mark a small kernel that LLVM must inline, so that a hot loop pays no call for it."""
    KERNELS[function] = {"_nrt": True, "forceinline": True}
    return function


def bare_kernel(function: F) -> F:
    """Mark a kernel that neither makes nor returns an array, so that it need not count references."""
    KERNELS[function] = {"_nrt": False}
    return function


def fast(function: F, work: float) -> F:
    """The quickest way to run a kernel for about `work` inner-loop steps. Compiled, it frees the GIL."""
    mode = os.environ.get("CLIQUECOLOR_JIT")
    if function not in _compiled or mode == "never":
        _interpreted_work[function] += int(min(work, PATIENCE + 1))
        if mode == "never" or (mode != "always" and _interpreted_work[function] <= PATIENCE):
            return np.errstate(over="ignore")(function)  # words wrap around, as in machine code
        from cliquecolor.core.compiler import compile_kernel

        _compiled[function] = compile_kernel(function, KERNELS)
    compiled: F = _compiled[function]
    return compiled
