"""Compressed input. The standard library's readers of xz and bzip2 would skip a damaged later stream."""

import bz2
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from cliquecolor.core.errors import InputError

MAX_RATIO = 100  # of unpacked to packed size; one line repeated passes this even under `gzip -1`
RATIO_FREE_BYTES = 128 << 20  # up to here an archive may have any ratio

_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\x1f\x8b": lambda: zlib.decompressobj(wbits=31),
    rb"\xfd7zXZ\x00": lambda: lzma.LZMADecompressor(memlimit=1 << 30),
    rb"BZh[1-9](1AY|\x17rE)": bz2.BZ2Decompressor,
}
_BLOCK = 1 << 16  # what is left of one is copied for each stream that ends in it


def is_too_packed(unpacked: int, packed: int) -> bool:
    return unpacked > max(RATIO_FREE_BYTES, MAX_RATIO * packed)


class Contents(io.RawIOBase):
    """The bytes of a file or a pipe, decompressed if they begin like an archive."""

    def __init__(self, stream: Any, name: str) -> None:
        head = stream.read(10)
        self._blocks: Iterator[bytes] = chain([head], iter(lambda: stream.read1(_BLOCK), b""))
        for magic, new in _DECOMPRESSORS.items():
            if re.match(magic, head):
                self._blocks = _unpacked(self._blocks, new, name)
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        block = self._rest or next(self._blocks, b"")
        size = min(len(block), len(buffer))
        buffer[:size], self._rest = block[:size], block[size:]
        return size


def _unpacked(blocks: Iterator[bytes], new: Callable[[], Any], name: str) -> Iterator[bytes]:
    decompressor, packed, unpacked = None, 0, 0  # between the streams of an archive there is only padding
    for pending in blocks:
        packed += len(pending)
        while decompressor or (pending := pending.lstrip(b"\0")):
            decompressor = decompressor or new()
            try:
                block = decompressor.decompress(pending, _BLOCK)
            except (OSError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"the archive is damaged: {error}", name) from None
            pending = getattr(decompressor, "unconsumed_tail", b"")  # only zlib hands input back
            if decompressor.eof:
                pending, decompressor = decompressor.unused_data, None
            if is_too_packed(unpacked := unpacked + len(block), packed):
                cause = f"the archive unpacks to over {MAX_RATIO} times its size"
                raise InputError(f"{cause}; if it is sound, unpack it first", name)
            if block:
                yield block
            elif not pending:
                break
    if decompressor:
        raise InputError("the archive is cut short", name)
