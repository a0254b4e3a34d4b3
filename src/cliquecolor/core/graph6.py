"""Decoding graph6 and sparse6, the formats of nauty: one graph a line, six bits a character."""

import re

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError

MAX_VERTICES = 50_000_000  # that any input may announce
BIAS = 63  # a character is its six bits plus this
HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<")

_FOREIGN = re.compile(rb"[^?-~]")


def decode(line: bytes) -> tuple[int, Array]:
    """The order and the edges of a line of graph6, sparse6 or digraph6."""
    line = line.strip()
    line = line[1:-1] if line[:1] in (b"'", b'"') and line[-1:] == line[:1] else line
    if header := HEADER.match(line):
        line = line[header.end() :]
    if line.startswith(b";"):
        raise InputError("this line of incremental sparse6 is damaged, or has no graph before it")
    kind = line[:1] if line[:1] in (b":", b"&") else b""
    if foreign := _FOREIGN.search(line, len(kind)):
        raise InputError(f"the character {foreign[0].decode('latin-1')!r} cannot occur in graph6 or sparse6")
    n, body = _split_order(np.frombuffer(line, np.uint8)[len(kind) :] - np.uint8(BIAS))
    if kind == b":":
        return n, _sparse_edges(n, body)
    if kind == b"&":
        return n, np.stack(np.divmod(_set_bits(n, body, n * n), max(n, 1)), axis=1)
    places = _set_bits(n, body, n * (n - 1) // 2)
    columns = column_starts(np.arange(n))
    heads = np.searchsorted(columns, places, side="right") - 1
    return n, np.stack((places - columns[heads], heads), axis=1)


def column_starts(v: Array) -> Array:
    """The bit of the edge 0-v: the upper triangle is written column by column."""
    return np.asarray(v * (v - 1) // 2)


def _split_order(values: Array) -> tuple[int, Array]:
    marks = values[:2].tolist()
    start, end = (2, 8) if marks == [63, 63] else (1, 4) if marks[:1] == [63] else (0, 1)
    if len(values) < end:
        raise InputError("the line is cut short within the number of vertices")
    n = sum(value << 6 * place for place, value in enumerate(reversed(values[start:end].tolist())))
    if n > MAX_VERTICES:
        raise InputError(f"{n:,} vertices are over the limit of {MAX_VERTICES:,}")
    return n, values[end:]


def _bits(values: Array) -> Array:
    return np.unpackbits(values[:, None], axis=1)[:, 2:]


def _set_bits(n: int, body: Array, count: int) -> Array:
    """Where the ones are among the `count` bits of a matrix."""
    if len(body) != (needed := -(-count // 6)):
        fault = "cut short" if len(body) < needed else "too long"
        raise InputError(f"the line is {fault}: {n} vertices take {needed} characters, not {len(body)}")
    occupied = np.flatnonzero(body)
    rows, columns = np.nonzero(_bits(body[occupied]))
    places = 6 * occupied[rows] + columns
    if len(places) and places[-1] >= count:
        raise InputError("the last character has bits set past the last pair of vertices")
    return places


def _sparse_edges(n: int, body: Array) -> Array:
    """Each group of a bit b and a number x adds b to v, and then either raises v to x or is the edge x-v."""
    width = max(n - 1, 0).bit_length()
    bits = _bits(body).ravel()
    groups = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    x = np.zeros(len(groups), np.int64)
    for column in groups.T[1:]:
        x = 2 * x + column
    steps = np.cumsum(groups[:, 0], dtype=np.int64)
    v = steps + np.maximum.accumulate(np.concatenate(([0], x - steps)))[:-1]
    is_edge = (x <= v) & (v < n)
    # Only padding follows the last edge: ones, but for a first bit that may be zero, within one character.
    rest = bits[(np.flatnonzero(is_edge).max(initial=-1) + 1) * (width + 1) :]
    if len(rest) > 5 or not rest[1:].all():
        raise InputError("the line is cut short or damaged: it does not end with an edge")
    return np.stack((x[is_edge], v[is_edge]), axis=1)


def changed(n: int, edges: Array, line: bytes) -> Array:
    """The edges after a line of incremental sparse6, which lists those that come or go."""
    if foreign := _FOREIGN.search(line := line.strip()[1:]):
        raise InputError(f"the character {foreign[0].decode('latin-1')!r} cannot occur in sparse6")
    changes = _sparse_edges(n, np.frombuffer(line, np.uint8) - np.uint8(BIAS))
    keys = np.setxor1d(edges @ (n, 1), changes @ (n, 1))
    return np.stack(np.divmod(keys, max(n, 1)), axis=1)
