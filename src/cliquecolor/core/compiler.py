"""The one module that imports Numba: it turns kernels into machine code, and caches that on disk."""

import contextlib
import hashlib
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FunctionType
from typing import Any

import numba
from llvmlite import ir
from numba.core import caching, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys
from numba.core.types.misc import unliteral
from numba.extending import intrinsic

from cliquecolor.core import bits


def _instruction(name: str, *flags: int) -> Any:
    """An LLVM intrinsic from one word to one word."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        operands = [*arguments, *(ir.Constant(ir.IntType(1), flag) for flag in flags)]
        shape = ir.FunctionType(ir.IntType(64), [operand.type for operand in operands])
        return builder.call(builder.module.declare_intrinsic(f"llvm.{name}.i64", fnty=shape), operands)

    return intrinsic(lambda context, word: (types.int64(types.int64), generate))


def _shift_right(context: Any, word: Any, places: Any) -> Any:
    return types.int64(types.int64, types.int64), lambda _, builder, __, operands: builder.lshr(*operands)


def _stopped(context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        value = builder.load_atomic(data, "monotonic", 8, typ=ir.IntType(64))
        return builder.icmp_signed("!=", value, value.type(0))

    return types.boolean(flag), generate


# What each Python function stands for inside compiled code.
_native: dict[Callable[..., Any], Any] = {
    bits.popcount: _instruction("ctpop"),
    bits.lowest: _instruction("cttz", 0),
    bits.reverse: _instruction("bitreverse"),
    bits.shift_right: intrinsic(_shift_right),
    bits.stopped: intrinsic(_stopped),
}
_lock = threading.RLock()


class _ReadOnlyLocator(caching.InTreeCacheLocator):  # type: ignore[misc]
    """The last resort: code that was compiled beside the source before the install became read-only."""

    def ensure_cache_path(self) -> None:
        os.listdir(self.get_cache_path())


class _Locators(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (*caching.CompileResultCacheImpl._locator_classes, _ReadOnlyLocator)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache, except that a damaged or unwritable one costs time and nothing else."""

    _impl_class = _Locators

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first load all its typing rules, which takes 0.2 s and serves only to compile.
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except Exception:
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, data)


@contextlib.contextmanager
def _wrapping_arithmetic() -> Iterator[None]:
    """Numba tells LLVM that signed integers never overflow, but our words do. Others' code is left alone."""
    from numba.cpython import numbers

    with global_compiler_lock:
        original, numbers._int_arith_flags = numbers._int_arith_flags, lambda _: []
        try:
            yield
        finally:
            numbers._int_arith_flags = original


def _global_names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def compile_kernel(function: Any, kernels: Mapping[Any, dict[str, Any]]) -> Any:
    """The compiled form of a kernel, in which the kernels that it calls are compiled too."""
    if getattr(numba.config, "DISABLE_JIT", False):
        return function
    with _lock:
        return _dispatcher(function, kernels, inner=False)


def _dispatcher(function: Any, kernels: Mapping[Any, dict[str, Any]], inner: bool) -> Any:
    namespace = dict(function.__globals__)
    # Numba notices a change to the kernel's own file only, so the cached name covers all that it uses.
    digest = hashlib.sha256(function.__code__.co_code + repr((inner, function.__code__.co_names)).encode())
    digest.update(repr([c for c in function.__code__.co_consts if isinstance(c, int | float)]).encode())
    for name in _global_names(function.__code__):
        value = namespace.get(name)
        if isinstance(value, FunctionType) and (value in kernels or value in _native):
            if value not in _native:
                _native[value] = _dispatcher(value, kernels, inner=True)
            namespace[name] = _native[value]
            digest.update(namespace[name].__qualname__.encode() if value in kernels else b"")
        elif isinstance(value, int | float):
            digest.update(repr(value).encode())
    twin = FunctionType(function.__code__, namespace, function.__name__, function.__defaults__)
    twin.__qualname__ = f"{function.__name__}_{digest.hexdigest()[:8]}"
    # The code that unpacks Python's arguments often takes longer to compile than the kernel does.
    wrappers = {"no_cpython_wrapper": inner, "no_cfunc_wrapper": True}
    dispatcher = numba.njit(nogil=True, error_model="numpy", **wrappers, **kernels[function])(twin)
    # Left alone, Numba compiles a kernel once more for each constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template(tuple(map(unliteral, given)), named)
    dispatcher._compiler.compile = _wrapping_arithmetic()(dispatcher._compiler.compile)
    with contextlib.suppress(RuntimeError):  # there is nowhere to keep a cache
        dispatcher._cache = _Cache(twin)
    return dispatcher
