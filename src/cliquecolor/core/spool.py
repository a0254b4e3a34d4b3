"""Arrays that may be too many to hold."""

import os
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import LimitError

_IN_MEMORY = 8 << 20


def no_room(cause: object) -> LimitError:
    return LimitError(f"the proof cannot be kept in {tempfile.gettempdir()}: {cause}; set TMPDIR")


class Spool:
    """A list of arrays, which moves to a temporary file as it grows.

    If that fails, the search that fills it is to go on. So the error waits until it is read.
    """

    def __init__(self, first: Iterable[Array] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY, buffering=0)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._spans: list[tuple[int, int, np.dtype[Any]]] = []
        self.failure: str | None = None
        for array in first:
            self.add(array)

    def add(self, array: Array) -> None:
        try:
            start, left = self._file.seek(0, os.SEEK_END), b"" if self.failure else array.tobytes()
            while left:
                left = left[self._file.write(left) :]
            self._spans.append((start, array.nbytes, array.dtype))
        except OSError as error:
            self.failure = error.strerror or str(error)

    def __iter__(self) -> Iterator[Array]:
        return self._read(self._spans)

    def __reversed__(self) -> Iterator[Array]:
        return self._read(self._spans[::-1])

    def _read(self, spans: list[tuple[int, int, np.dtype[Any]]]) -> Iterator[Array]:
        if self.failure:
            raise no_room(self.failure)
        for start, size, kind in spans:
            self._file.seek(start)
            yield np.frombuffer(self._file.read(size), kind)
