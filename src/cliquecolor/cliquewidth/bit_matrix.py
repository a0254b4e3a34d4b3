"""Reading a list of bit masks by columns, so that one operation on integers serves all of its rows."""

from collections.abc import Iterator, Sequence

# For each bit of a byte, the table that translates a byte to the digit "0" or "1".
_DIGITS = [bytes(ord("0") + (byte >> i & 1) for byte in range(256)) for i in range(8)]


class Columns(dict[int, int]):
    """`columns[j]` has bit i set if `rows[i]` has bit j set. Each is computed when it is first read."""

    def __init__(self, rows: Sequence[int], width: int) -> None:
        stride = self._stride = width // 8 + 1
        self._bytes = b"".join([row.to_bytes(stride, "little") for row in reversed(rows)])

    def __missing__(self, j: int) -> int:
        column = self[j] = int(self._bytes[j >> 3 :: self._stride].translate(_DIGITS[j & 7]) or b"0", 2)
        return column


def set_bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, ascending, in time linear in the length of the mask."""
    digits = bin(mask)
    last = len(digits) - 1
    i = digits.rfind("1")
    while i >= 0:
        yield last - i
        i = digits.rfind("1", 0, i)
