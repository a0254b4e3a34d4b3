from typing import final

@final
class MergeTypes:  # only kernels use it
    def __init__(self, *args: object) -> None: ...
