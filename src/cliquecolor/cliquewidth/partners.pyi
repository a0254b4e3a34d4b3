from typing import final

@final
class MergeTypes:  # only kernels use it
    def __init__(self, *args: object) -> None: ...

@final
class Partners:  # only kernels use it
    def __init__(self, *args: object) -> None: ...
