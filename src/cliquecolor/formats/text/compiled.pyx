# cython: boundscheck=True
"""Reading and writing many words without a Python object for each. These are users' bytes."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint32_t

from cliquecolor.core.bits cimport Word, prefetch

cdef enum:
    AHEAD = 8  # words whose slots are fetched while this one is looked up


@cython.final
cdef class NameTable:
    """Numbers for the words of a file of a given size, in order of appearance."""

    cdef int64_t[::1] slots  # open addressing: `start in text << 32 | number`, or -1
    cdef unsigned char[::1] text  # the names, each with a line end
    cdef int64_t count, length

    def __init__(self, size):
        self.slots, self.text = np.full(0, -1), np.empty(size + 1, np.uint8)

    def names(self):
        return str(self.text.base[: self.length].data, "utf-8").split("\n")[: self.count]

    def number(self, const unsigned char[::1] block, const int64_t[:] starts, const int64_t[:] lengths):
        """The number of each of these words of a block."""
        cdef int64_t words = starts.shape[0], i, j
        if 2 * (self.count + words) > self.slots.shape[0]:
            self.grow(2 << (<object>(self.count + words)).bit_length())
        cdef int[::1] numbers = np.empty(words, np.int32)
        cdef uint32_t mask = self.slots.shape[0] - 1, code
        with nogil:
            for i in range(words):
                code = 2166136261U  # FNV-1a, with its high bits folded into the low ones
                for j in range(starts[i], starts[i] + lengths[i]):
                    code = (code ^ block[j]) * 16777619U
                numbers[i] = (code ^ code >> 15) & mask
            for i in range(words):
                if i + 2 * AHEAD < words:
                    prefetch(&self.slots[numbers[i + 2 * AHEAD]])
                    prefetch(&self.text[max(self.slots[numbers[i + AHEAD]], 0) >> 32])
                numbers[i] = self.find(block, starts[i], lengths[i], numbers[i])
        return numbers.base

    cdef inline int find(
        self, const unsigned char[::1] block, int64_t start, int64_t length, int64_t slot
    ) except -1 nogil:
        cdef int64_t at, j
        while self.slots[slot] >= 0:
            at, j = self.slots[slot] >> 32, 0
            while j < length and self.text[at + j] == block[start + j]:
                j += 1
            if j == length and self.text[at + j] == b"\n":
                return <int>self.slots[slot]
            slot = (slot + 1) & (self.slots.shape[0] - 1)
        self.slots[slot] = self.length << 32 | self.count
        for j in range(length):
            self.text[self.length + j] = block[start + j]
        self.text[self.length + length] = b"\n"
        self.length += length + 1
        self.count += 1
        return self.count - 1

    cdef grow(self, slots):
        known = self.text.base[: self.length]  # each name is written again where it is
        ends = np.flatnonzero(known == ord("\n"))
        lengths = np.diff(ends, prepend=-1) - 1
        self.slots, self.count, self.length = np.full(slots, -1), 0, 0
        self.number(known, ends - lengths, lengths)


def find_words(const unsigned char[::1] block):
    """Each word's start, length and value, or -1, and the first word of each line. A blank ends the block."""
    words, lines = np.empty((3, block.shape[0] // 2), np.int64), np.empty(block.shape[0], np.int64)
    cdef int64_t[::1] starts = words[0], lengths = words[1], values = words[2], first = lines
    cdef int64_t count = 0, line = 1, start = 0, value = 0, at
    cdef bint is_number
    first[0] = 0
    with nogil:
        for at in range(block.shape[0]):
            if block[at] > 32:
                is_number = 48 <= block[at] <= 57 and value >= 0 and at - start < 18
                value = 10 * value + block[at] - 48 if is_number else -1
                continue
            if at > start:
                starts[count], lengths[count], values[count], count = start, at - start, value, count + 1
            if block[at] == b"\n":
                first[line], line = count, line + 1
            start, value = at + 1, 0
    return *words[:, :count], lines[:line]


def fill_numbers(const unsigned char[::1] template, const int64_t[::1] numbers):
    """As many copies of the template as it takes to put a number in place of each zero byte."""
    cdef int64_t holes = np.count_nonzero(np.asarray(template) == 0), end = 0, used = 0, i, j
    cdef int64_t copies = numbers.shape[0] // max(holes, 1)
    cdef unsigned char[::1] text = np.empty(copies * (template.shape[0] + 20 * holes), np.uint8)
    cdef Word number, rest
    with nogil:
        for _ in range(copies):
            for i in range(template.shape[0]):
                text[end] = template[i]
                end += 1
                if template[i]:
                    continue
                number = numbers[used]
                if numbers[used] < 0:
                    number, text[end - 1] = -number, b"-"
                    end += 1
                used += 1
                j, rest = end - 1, number // 10
                while rest:
                    end, rest = end + 1, rest // 10
                for j in reversed(range(j, end)):
                    text[j], number = 48 + number % 10, number // 10
    return str(text.base[:end].data, "utf-8")
