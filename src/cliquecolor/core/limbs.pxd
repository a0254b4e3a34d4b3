"""Natural numbers of any size, as little-endian runs of 32-bit limbs. Every result must fit."""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

ctypedef uint32_t Limb


cdef struct Number:
    Limb* limbs
    int64_t length


cdef inline void clear(Number number) noexcept nogil:
    memset(number.limbs, 0, number.length * sizeof(Limb))


cdef inline Number trimmed(Number number) noexcept nogil:
    """Without leading zeros."""
    while number.length and not number.limbs[number.length - 1]:
        number.length -= 1
    return number


cdef inline void add_multiple(Number total, Number number, uint64_t factor) noexcept nogil:
    """total += number * factor, for a factor of one limb."""
    cdef int64_t shared = min(number.length, total.length), i
    cdef uint64_t carry = 0
    for i in range(shared):
        carry += number.limbs[i] * factor + total.limbs[i]
        total.limbs[i] = <Limb>carry
        carry >>= 32
    while carry:
        carry += total.limbs[shared]
        total.limbs[shared] = <Limb>carry
        carry >>= 32
        shared += 1


cdef inline void add_product(Number total, Number left, Number right) noexcept nogil:
    cdef int64_t i
    if left.length < right.length:
        left, right = right, left
    for i in range(min(right.length, total.length)):
        if right.limbs[i]:
            add_multiple(Number(total.limbs + i, total.length - i), left, right.limbs[i])


cdef inline void add_product_of(Number total, const Number* factors, int count, Limb* room) noexcept nogil:
    """Add the product of the factors, of which the first is the longest. `room` holds two totals."""
    cdef Limb one = 1
    cdef Number product = Number(&one, 1), factor, larger
    cdef int f
    for f in reversed(range(1, count)):
        factor = trimmed(factors[f])
        larger = Number(room + (f & 1) * total.length, min(product.length + factor.length, total.length))
        clear(larger)
        add_product(larger, factor, product)
        product = trimmed(larger)
    add_product(total, factors[0] if count else product, product)


cdef inline bint is_less(Number left, Number right) noexcept nogil:
    """Compare the limbs that `left` has."""
    cdef int64_t i
    for i in reversed(range(left.length)):
        if left.limbs[i] != right.limbs[i]:
            return left.limbs[i] < right.limbs[i]
    return False


cdef inline void scale(Number number, uint64_t factor, uint64_t divisor) noexcept nogil:
    """number = number * factor / divisor, for one limb each. The product must fit, and divide evenly."""
    cdef uint64_t carry = 0
    cdef int64_t i
    for i in range(number.length):
        carry += number.limbs[i] * factor
        number.limbs[i] = <Limb>carry
        carry >>= 32
    for i in reversed(range(number.length if divisor > 1 else 0)):
        carry = carry << 32 | number.limbs[i]
        number.limbs[i] = <Limb>(carry // divisor)
        carry %= divisor
