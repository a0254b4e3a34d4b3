"""Compressed input. The standard library's readers of xz and bzip2 would skip a damaged later stream."""

import bz2
import io
import lzma
import re
import zlib
from collections.abc import Callable
from typing import Any

from cliquecolor.core.errors import InputError

MAX_RATIO = 100  # of unpacked to packed size; one line repeated passes this even under `gzip -1`
RATIO_FREE_BYTES = 128 << 20  # up to here an archive may have any ratio

_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\x1f\x8b": lambda: zlib.decompressobj(wbits=31),
    rb"\xfd7zXZ\x00": lambda: lzma.LZMADecompressor(memlimit=1 << 30),
    rb"BZh[1-9](1AY|\x17rE)": bz2.BZ2Decompressor,
}
_BLOCK = 1 << 16


def is_too_packed(unpacked: int, packed: int) -> bool:
    return unpacked > max(RATIO_FREE_BYTES, MAX_RATIO * packed)


class Contents(io.RawIOBase):
    """The bytes of a file or a pipe, decompressed if they begin like an archive."""

    def __init__(self, stream: Any, name: str) -> None:
        self._stream = stream
        self._name = name
        self._pending: bytes = stream.read(10)
        matching = (new for magic, new in _DECOMPRESSORS.items() if re.match(magic, self._pending))
        self._start = next(matching, None)
        self._decompressor: Any = None  # between the streams of an archive there is none
        self._packed = self._unpacked = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = len(buffer)
        if self._start:
            block = self._unpack(self._start, size)
        else:
            block, self._pending = self._pending[:size] or self._stream.read1(size), self._pending[size:]
        buffer[: len(block)] = block
        return len(block)

    def _unpack(self, start: Callable[[], Any], size: int) -> bytes:
        while True:
            if self._decompressor is None:
                self._pending = self._pending.lstrip(b"\0")  # padding
                self._decompressor = start() if self._pending else None
            if self._decompressor and (block := self._decompress(size)):
                return block
            if not self._pending:
                self._pending = self._stream.read1(_BLOCK)
                self._packed += len(self._pending)
                if not self._pending and self._decompressor:
                    raise InputError("the archive is cut short", self._name)
                if not self._pending:
                    return b""

    def _decompress(self, size: int) -> bytes:
        decompressor = self._decompressor
        try:
            block: bytes = decompressor.decompress(self._pending, size)
        except (OSError, lzma.LZMAError, zlib.error) as error:
            raise InputError(f"the archive is damaged: {error}", self._name) from None
        self._pending = getattr(decompressor, "unconsumed_tail", b"")  # only zlib hands input back
        if decompressor.eof:
            self._pending, self._decompressor = decompressor.unused_data, None
        self._unpacked += len(block)
        if is_too_packed(self._unpacked, self._packed):
            cause = f"the archive unpacks to over {MAX_RATIO} times its size; if it is sound, unpack it first"
            raise InputError(cause, self._name)
        return block
