from typing import TypeVar

_Kernel = TypeVar("_Kernel")

AVX2: bool

def fastest(kernel: _Kernel) -> _Kernel: ...
