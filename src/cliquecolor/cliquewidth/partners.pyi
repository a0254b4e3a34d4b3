from typing import final

@final
class Partners:  # only kernels use it
    def __init__(self, *args: object) -> None: ...
