# cython: boundscheck=True
"""Lines of DIMACS literals, to and from arrays. These are users' bytes.

In an array, DELETE stands for the `d` that begins a deletion, and NARROW plus a size for the `w5` of a tree.
"""

import numpy as np

from cliquecolor.cliques import evidence

from libc.stdint cimport int64_t

from cliquecolor.search.layers cimport NARROW

cdef int DELETE = evidence.DELETE

cdef enum:
    MOST_DIGITS = 18


def spell(const int[::1] numbers, bint is_tree=False):
    """A line for each clause; or all of a tree, with a blank after each word."""
    text = np.empty(12 * numbers.shape[0], np.uint8)
    cdef unsigned char[::1] out = text
    cdef int64_t size = 0, i, j, number, rest
    with nogil:
        for i in range(numbers.shape[0]):
            number = numbers[i]
            if number == DELETE:
                out[size], out[size + 1], size = b"d", b" ", size + 2
                continue
            if number < 0 or (is_tree and number >= NARROW):
                out[size], size = ord("-") if number < 0 else ord("w"), size + 1
                number = -number if number < 0 else number - NARROW
            rest = number
            while rest > 9:
                rest, size = rest // 10, size + 1
            j = size
            while number > 9:
                out[j], number, j = 48 + number % 10, number // 10, j - 1
            out[j], out[size + 1], size = 48 + number, 32 if numbers[i] or is_tree else 10, size + 2
    return text[:size].tobytes()


def read(const unsigned char[::1] text, int64_t variables, bint is_tree=False):
    """The numbers of the first lines that are well formed, and their bytes.

    Also whether the next line fails by a variable above `variables`. A line ends with a zero, and only that
    of a tree has others.
    """
    numbers = np.empty(text.shape[0] // 2 + 1, np.int32)
    cdef int[::1] out = numbers
    cdef int64_t at = 0, size = 0, whole = 0, end = 0, value = 0, first
    cdef unsigned char mark
    cdef bint beyond = False
    with nogil:
        while at < text.shape[0]:
            mark = text[at]
            if mark == b" " or mark == b"\t":
                at += 1
                continue
            if mark == b"\n" and size > whole and out[size - 1] == 0:
                whole, end, at = size, at + 1, at + 1
                continue
            if size > whole and out[size - 1] == 0 and not is_tree:
                break
            at += mark == b"-" or (mark == b"w" and is_tree) or (mark == b"d" and not is_tree)
            first, value = at, 0
            while at < text.shape[0] and 48 <= text[at] <= 57 and at - first < MOST_DIGITS:
                value, at = 10 * value + text[at] - 48, at + 1
            if at == text.shape[0] or not (text[at] == b" " or text[at] == b"\t" or text[at] == b"\n"):
                break
            if mark == b"d":
                if at > first or size > whole or is_tree:
                    break
                value = DELETE
            elif at == first or (text[first] == 48 and (mark != 48 or at > first + 1)):
                break
            elif value > (9 if mark == b"w" else variables):
                beyond = True
                break
            out[size], size = -value if mark == b"-" else NARROW + value if mark == b"w" else value, size + 1
    return numbers[:whole], end, beyond
