"""Bron and Kerbosch's search with Tomita's pivot, compiled, for maximal cliques of G inside color classes.

The search runs in a frame: a bit matrix whose columns are the vertices that a clique may use, and whose
rows are those vertices followed by the outsiders, which may only extend it. A sparse graph has a frame for
each vertex, over its later neighbors in a degeneracy order (Eppstein, Löffler and Strash). A dense graph
has a frame for each color class. An outsider adjacent to every candidate is the best pivot, and leaves no
branch: that is the cut which makes checking a coloring so much quicker than listing the cliques.
"""

from typing import NamedTuple

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.bits import bit, lowest, popcount, stopped
from cliquecolor.core.jit import bare_kernel

FINISHED, ENOUGH, NO_ROOM, NO_STEPS = range(4)  # how a search ends
FOUND, STEPS, FRAME = range(3)  # the entries of `Output.tally`


class Adjacency(NamedTuple):
    indptr: Int64s
    indices: Int32s


class Query(NamedTuple):
    colors: Int32s
    keys: Int32s  # of the frames: colors if `dense`, otherwise vertices
    dense: bool
    cap: int
    largest: int  # larger cliques are passed over
    spread: bool  # at most one clique for each first vertex


class Frame(NamedTuple):
    rows: Int64s  # the bit matrix
    vertex: Int32s  # of each row
    row: Int32s  # of each vertex, or -1
    outsiders: Int32s  # rows; those adjacent to the whole clique so far come first
    # The rest is the stack, with an entry or a bit set for each depth.
    remaining: Int32s  # how many outsiders are adjacent to the whole clique
    chosen: Int32s
    candidates: Int64s
    tried: Int64s
    branches: Int64s


class Output(NamedTuple):
    starts: Int64s
    members: Int32s
    tally: Int64s  # the cliques found, the steps left, and the frame to search next


@bare_kernel
def order_by_degeneracy(graph: Adjacency, degree: Int32s, first: Int32s, order: Int32s, rank: Int32s) -> None:
    """Batagelj and Zaversnik's bucket algorithm. `order` starts sorted by degree, with d from `first[d]`."""
    for i in range(len(order)):
        v = order[i]
        for arc in range(graph.indptr[v], graph.indptr[v + 1]):
            u = graph.indices[arc]
            if degree[u] > degree[v]:
                front = first[degree[u]]
                other = order[front]
                order[rank[u]], order[front] = other, u
                rank[other], rank[u] = rank[u], front
                first[degree[u]] += 1
                degree[u] -= 1


@bare_kernel
def _common(rows: Int64s, row: int, sets: Int64s, at: int, words: int) -> int:
    count = 0
    for w in range(words):
        count += popcount(rows[row * words + w] & sets[at + w])
    return count


@bare_kernel
def _best_of(
    frame: Frame, sets: Int64s, at: int, words: int, pivot: int, best: int, ideal: int
) -> tuple[int, int]:
    """The better of `pivot` and the columns in a bit set, with its neighbors among the candidates."""
    for w in range(words):
        word = sets[at + w]
        while word and best < ideal:
            row = 64 * w + lowest(word)
            word &= word - 1
            count = _common(frame.rows, row, frame.candidates, at, words)
            if count > best:
                pivot, best = row, count
    return pivot, best


@bare_kernel
def _choose_branches(frame: Frame, depth: int, words: int, size: int) -> None:
    """Branch on the non-neighbors of the vertex that has the most neighbors among `size` candidates."""
    at, pivot, best = depth * words, 0, -1
    for i in range(frame.remaining[depth]):
        count = _common(frame.rows, frame.outsiders[i], frame.candidates, at, words)
        if count > best:
            pivot, best = int(frame.outsiders[i]), count
            if best == size:
                break
    pivot, best = _best_of(frame, frame.tried, at, words, pivot, best, size)
    pivot, best = _best_of(frame, frame.candidates, at, words, pivot, best, size - 1)
    for w in range(words):
        frame.branches[at + w] = frame.candidates[at + w] & ~frame.rows[pivot * words + w]


@bare_kernel
def _next_branch(frame: Frame, depth: int, words: int) -> int:
    for w in range(words):
        word = frame.branches[depth * words + w]
        if word:
            frame.branches[depth * words + w] = word & (word - 1)
            return 64 * w + lowest(word)
    return -1


@bare_kernel
def _descend(frame: Frame, depth: int, words: int, column: int) -> tuple[int, int]:
    """Add a column to the clique. Returns how many candidates, and how many others, can still extend it."""
    at, size, others = depth * words, 0, 0
    frame.chosen[depth] = column
    for w in range(words):
        neighbors = frame.rows[column * words + w]
        frame.candidates[at + words + w] = frame.candidates[at + w] & neighbors
        frame.tried[at + words + w] = frame.tried[at + w] & neighbors
        size += popcount(frame.candidates[at + w] & neighbors)
        others += popcount(frame.tried[at + w] & neighbors)
    frame.candidates[at + (column >> 6)] &= ~bit(column)
    frame.tried[at + (column >> 6)] |= bit(column)
    kept = 0
    for i in range(frame.remaining[depth]):
        row = frame.outsiders[i]
        frame.outsiders[i] = frame.outsiders[kept]
        frame.outsiders[kept] = row
        kept += popcount(frame.rows[row * words + (column >> 6)] & bit(column))
    frame.remaining[depth + 1] = kept
    return size, others + kept


@bare_kernel
def _record(frame: Frame, root: int, length: int, out: Output) -> bool:
    found = out.tally[FOUND]
    end = out.starts[found]
    if found + 1 == len(out.starts) or end + length + 1 > len(out.members):
        return False
    if root >= 0:
        out.members[end] = root
        end += 1
    for i in range(length):
        out.members[end + i] = frame.vertex[frame.chosen[i]]
    out.starts[found + 1] = end + length
    out.tally[FOUND] += 1
    return True


@bare_kernel
def _search(frame: Frame, query: Query, root: int, columns: int, out: Output, flag: Int64s) -> int:
    """Record the frame's cliques, each with `root` unless that is -1."""
    words = (columns + 63) >> 6
    for w in range(words):
        frame.candidates[w] = -1 if 64 * w + 64 <= columns else bit(columns) - 1
        frame.tried[w] = 0
    depth, size, fresh = 0, columns, True
    while depth >= 0:
        if fresh:
            out.tally[STEPS] -= (size + int(frame.remaining[depth]) + 4) * words
            if out.tally[STEPS] < 0 or stopped(flag):
                return NO_STEPS
            _choose_branches(frame, depth, words, size)
        column = _next_branch(frame, depth, words)
        if column < 0:
            depth, fresh = depth - 1, False
            continue
        size, others = _descend(frame, depth, words, column)
        length = depth + 1 + (root >= 0)
        fresh = size > 0 and length < query.largest
        if fresh:
            depth += 1
        elif size == 0 and others == 0 and length > 1:
            if not _record(frame, root, depth + 1, out):
                return NO_ROOM
            if out.tally[FOUND] >= query.cap:
                return ENOUGH
            if query.spread:
                depth = -1 if root >= 0 else 0
    return FINISHED


@bare_kernel
def _enter(frame: Frame, v: int, row: int) -> int:
    frame.vertex[row], frame.row[v] = v, row
    return row + 1


@bare_kernel
def _connect(frame: Frame, later: Adjacency, columns: int, rows: int, read: int, out: Output) -> bool:
    """Fill the matrix from the arcs of the first `read` rows. False if an outsider extends every clique."""
    words = (columns + 63) >> 6
    for i in range(rows * words):
        frame.rows[i] = 0
    for a in range(read - 1, -1, -1):
        v, count = frame.vertex[a], 0
        out.tally[STEPS] -= later.indptr[v + 1] - later.indptr[v] + 1
        for arc in range(later.indptr[v], later.indptr[v + 1]):
            b = frame.row[later.indices[arc]]
            if 0 <= b < columns:
                frame.rows[a * words + (b >> 6)] |= bit(b)
                count += 1
            if b >= 0 and a < columns:
                frame.rows[b * words + (a >> 6)] |= bit(a)
        if count == columns:
            return False
    kept = 0
    for a in range(columns, rows):
        if _common(frame.rows, a, frame.rows, a * words, words):
            frame.outsiders[kept] = a
            kept += 1
    frame.remaining[0] = kept
    return True


@bare_kernel
def _enter_neighbors(
    frame: Frame, graph: Adjacency, later: Adjacency, colors: Int32s, v: int
) -> tuple[int, int]:
    """Number the columns and rows of a vertex's frame."""
    rows = 0
    for arc in range(later.indptr[v], later.indptr[v + 1]):
        if colors[later.indices[arc]] == colors[v]:
            rows = _enter(frame, later.indices[arc], rows)
    columns = rows
    if columns:
        for arc in range(graph.indptr[v], graph.indptr[v + 1]):
            if frame.row[graph.indices[arc]] < 0:
                rows = _enter(frame, graph.indices[arc], rows)
    return columns, rows


@bare_kernel
def _enter_class(frame: Frame, colors: Int32s, color: int) -> tuple[int, int]:
    """Number the columns and rows of a color's frame."""
    rows = 0
    for v in range(len(colors)):
        if colors[v] == color:
            rows = _enter(frame, v, rows)
    columns = rows
    for v in range(len(colors)):
        if colors[v] != color:
            rows = _enter(frame, v, rows)
    return columns, rows


@bare_kernel
def search_frames(
    graph: Adjacency, later: Adjacency, query: Query, frame: Frame, out: Output, flag: Int64s
) -> int:
    """Search from frame `out.tally[FRAME]` on. A frame that runs out of room is taken back whole."""
    status = FINISHED
    while out.tally[FRAME] < len(query.keys):
        key, before = query.keys[out.tally[FRAME]], out.tally[FOUND]
        if query.dense:
            columns, rows = _enter_class(frame, query.colors, key)
        else:
            columns, rows = _enter_neighbors(frame, graph, later, query.colors, key)
        if columns and _connect(frame, later, columns, rows, columns if query.dense else rows, out):
            status = _search(frame, query, -1 if query.dense else key, columns, out, flag)
        for row in range(rows):
            frame.row[frame.vertex[row]] = -1
        if status == NO_ROOM:
            out.tally[FOUND] = before
        if status != FINISHED:
            break
        out.tally[FRAME] += 1
    return status
