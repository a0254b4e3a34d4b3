"""Natural numbers of any size, as little-endian runs of 32-bit limbs."""

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.bits import Word, shift_right
from cliquecolor.core.jit import bare_kernel

LIMB = 0xFFFFFFFF


def to_int(limbs: Array) -> int:
    return int.from_bytes(limbs.astype("<u4").tobytes(), "little")


@bare_kernel
def significant(number: Array) -> int:
    """The length without leading zeros."""
    length = len(number)
    while length and not number[length - 1]:
        length -= 1
    return length


@bare_kernel
def add_multiple(total: Array, number: Array, factor: Word) -> None:
    """total += number * factor, for a factor of one limb. The result must fit."""
    carry = np.int64(0)
    shared = min(len(number), len(total))
    for i in range(shared):
        carry += np.int64(number[i]) * factor + np.int64(total[i])
        total[i] = carry & LIMB
        carry = shift_right(carry, 32)
    while carry:
        carry += np.int64(total[shared])
        total[shared] = carry & LIMB
        carry >>= 32
        shared += 1


@bare_kernel
def add_product(total: Array, left: Array, right: Array) -> None:
    """total += left * right. The result must fit."""
    if len(left) < len(right):
        left, right = right, left
    for i in range(len(right)):
        if right[i]:
            add_multiple(total[i:], left, np.int64(right[i]))


@bare_kernel
def clear(number: Array) -> None:
    for i in range(len(number)):
        number[i] = 0


@bare_kernel
def is_less(left: Array, right: Array) -> bool:
    """Compare two numbers of the same length."""
    for i in range(len(left) - 1, -1, -1):
        if left[i] != right[i]:
            return bool(left[i] < right[i])
    return False
