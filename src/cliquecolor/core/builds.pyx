"""The choice between the two builds of a vectorized kernel. A wheel must run on any processor."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec

from cliquecolor.core.bits cimport can_count_bits, has_avx2

if not can_count_bits():
    raise ImportError("cliquecolor needs a processor with POPCNT, which a virtual machine may hide")

AVX2 = has_avx2() and find_spec("cliquecolor.search.subsets.transforms_avx2") is not None


def fastest(kernel):
    """This function or class, from the build of its module that suits the processor."""
    return _with_avx2(kernel) if AVX2 else kernel


@cache
def _with_avx2(kernel):
    return getattr(import_module(f"{kernel.__module__}_avx2"), kernel.__name__)
