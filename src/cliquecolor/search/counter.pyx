"""Counting and listing by search, among listed sets.

It branches on a vertex and propagates. What is left falls into components, whose counts multiply and are kept
in a cache, as in sharpSAT. Colors that nothing tells apart form a *run*, whose first stands for all, so the
work does not grow with k. A small component with two colors is one table of bits: the paper's oracle.
"""

import numpy as np

from cliquecolor.search.subsets import oracle
from cliquecolor.core import costs, tuning
from cliquecolor.core.errors import MemoryLimitError, option

cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t
from libc.string cimport memcmp, memcpy, memset

from cliquecolor.cliques.yates cimport zeta
from cliquecolor.core.bits cimport Flag, Word, bit, low_bits, lowest, popcount, reverse, stopped
from cliquecolor.core.bitsets cimport count_bits, has, is_any, list_bits, meets, put
from cliquecolor.core.limbs cimport Limb, Number, add_multiple, add_product, clear, scale, trimmed
from cliquecolor.core.memory cimport Arena
from cliquecolor.search.residuals cimport (
    WORDS, Color, Residual, Words, close, describe, length, sift, spread, weigh
)

MOST_VERTICES = 64 * WORDS

cdef enum:
    NODE = 150  # steps, beside those for the sets


cdef struct Level:
    Residual part  # that is counted here
    int vertex  # that is branched on,
    int place  # the run of colors that it is at,
    int64_t offset  # and the next of those
    Residual rest  # after this choice
    bint alive  # it may yet have a coloring
    Word waiting[WORDS]  # its vertices that are still to be counted
    Number total, product, spare  # of the choices so far, and of this one's components so far
    Word* key  # its length and its hash come first, and the total lies behind it; or NULL
    Word* above_part  # where the stack is free
    Word* above_rest


@cython.final
cdef class Counter:
    """A cube is a sequence of pairs, each a vertex and its color. A `handicap` puts its vertex off."""

    cdef Arena arena
    cdef readonly list cuts  # the first color of each run, and k + 1
    cdef Residual whole
    cdef Level* levels
    cdef int depth
    cdef int64_t n, words, steps, table_bits, cached_sets
    cdef double bits  # of a color
    cdef bint listing, renaming
    cdef Word* top  # of the stack
    cdef Word* end
    cdef Word* ring  # the cache: keys with their counts, of which the oldest are overwritten
    cdef Word* slots  # by hash: where in the ring, and 12 more bits of the hash
    cdef int64_t written, ring_size, slot_count
    cdef const double[::1] handicap
    cdef Word supersets[2][64]  # of each set of six vertices, and their complements
    cdef float prices[64 * WORDS]
    cdef int gains[64 * WORDS]
    cdef int listed[64 * WORDS]

    def __init__(self, sets, k, lists, handicap, cache_words, limits):
        cdef const int64_t[::1] starts = sets.starts
        cdef const int[::1] members = sets.members
        cdef int64_t room = limits.memory // limits.threads // 8, i, j, v  # in words
        self.arena, self.handicap = Arena(), handicap
        self.n, self.words, self.bits = len(handicap), (len(handicap) + 63) // 64, np.log2(k + 1)
        self.table_bits, self.cached_sets = tuning.BITS_PER_SET, tuning.CACHED_SETS
        self.supersets[0] = oracle.SUPERSETS
        for i in range(64):
            self.supersets[1][i] = reverse(self.supersets[0][i])
        self.levels = <Level*>self.arena.take(sizeof(Level) * (self.n + 2))
        named = [c for own in lists.values() for c in own if c <= k]
        self.cuts = sorted({1, k + 1, *named, *[c + 1 for c in named]})
        runs = min(k, len(self.cuts) + 2 * self.n) + 2  # a depth holds a few copies of each, and its numbers
        stack = min(room // 4, (self.n + 2) * runs * (5 * len(sets) * self.words + self.n + 200) + (1 << 16))
        self.top = <Word*>self.arena.take(8 * stack)
        self.end = self.top + <int64_t>stack
        self.ring_size = 1 << (min(room // 2, cache_words) + 16).bit_length() - 1
        self.ring = <Word*>self.arena.take(9 * self.ring_size)
        self.slots, self.slot_count, self.written = self.ring + self.ring_size, 1, self.ring_size + 1
        self.slots[0] = 0

        cdef Word* masks = <Word*>memset(self.reserve(len(sets) * self.words), 0, 8 * len(sets) * self.words)
        for i in range(len(sets)):
            for j in range(starts[i], starts[i + 1]):
                put(masks + i * self.words, members[j])
        self.whole.count, self.whole.colors = len(self.cuts) - 1, self.new_colors(len(self.cuts) - 1)
        for i in range(self.words):
            self.whole.open[i] = low_bits(self.n - 64 * i)
        for i in range(self.whole.count):
            color = &self.whole.colors[i]
            color.first, color.copies = self.cuts[i], self.cuts[i + 1] - self.cuts[i]
            color.sets, color.size = masks, len(sets) * self.words
            color.may, color.support = self.whole.open, self.whole.open
            for v, own in lists.items():
                color.may[v >> 6] ^= bit(v) * <bint>(color.first not in own)
        self.levels[0].above_part = self.top

    def enter(self, cube=(), bint listing=False, bint renaming=True):
        """Begin on a cube. With `renaming`, the first color of a run stands for all."""
        cdef Level* level = self.levels
        cdef int64_t name
        cdef int v, c
        self.top, self.depth, self.listing, self.renaming = level.above_part, 0, listing, renaming
        level.part.count, level.place, level.key, level.alive = 0, 0, NULL, True
        self.make_numbers(level, self.n)
        level.rest, level.product.limbs[0] = self.whole, 1
        level.rest.colors = self.new_colors(self.whole.count)
        memcpy(level.rest.colors, self.whole.colors, sizeof(Color) * self.whole.count)
        for v, name in cube:
            c = level.rest.count - 1
            while level.rest.colors[c].first > name:
                c -= 1
            scale(level.product, level.rest.colors[c].copies, 1)
            self.assign(&level.rest, v, c, name - level.rest.colors[c].first)
        self.settle(level, self.words)
        return self

    def branch(self, cube):
        """The choices that cut a cube: none if it is refuted, and None if it leaves no vertex open."""
        cdef Residual* rest = &self.levels[0].rest
        self.enter(cube, True)
        if not self.levels[0].alive or not is_any(rest.open, self.words):
            return None if self.levels[0].alive else []
        v = self.choose(rest, self.words)
        return [(v, rest.colors[c].first) for c in range(rest.count) if has(rest.colors[c].may, v)]

    def count(self, limits, seconds=1e9):
        """Go on for so long. None if that does not end the count."""
        cdef Number total = self.levels[0].total
        cdef int64_t last = self.steps + min(seconds, 1e9) / costs.COUNTING_STEP // 1 + 1
        cdef Flag flag = limits.flag
        with nogil:
            if self.words == 1:
                self.count_until(last, flag, <int8_t>1)
            elif self.words == 2:
                self.count_until(last, flag, <int16_t>2)
            elif self.words == 3:
                self.count_until(last, flag, <int32_t>3)
            else:
                self.count_until(last, flag, self.words)
        limits.check()
        return None if self.depth >= 0 else int.from_bytes((<char*>total.limbs)[: 4 * total.length], "little")

    def fill(self, most, limits, seconds=1e9):
        """Go on listing for so long. Returns up to `most` colorings as rows, and whether that was all."""
        cdef int[:, ::1] rows = np.empty((most, self.n), np.int32)
        cdef int64_t last = self.steps + min(seconds, 1e9) / costs.COUNTING_STEP // 1 + 1
        cdef Flag flag = limits.flag
        cdef int found = 0, c, i
        with nogil:
            while self.depth >= 0 and found < rows.shape[0] and self.steps < last and not stopped(flag):
                level = &self.levels[self.depth]
                if not level.alive:
                    self.depth -= not self.next_choice(level, self.words)
                elif is_any(level.rest.open, self.words):
                    level.alive, level[1].part = False, level.rest
                    self.descend(self.words)
                else:
                    for c in range(level.rest.count):
                        for i in range(list_bits(level.rest.colors[c].may, self.words, self.listed)):
                            rows[found, self.listed[i]] = level.rest.colors[c].first
                    level.alive, found = False, found + 1
        limits.check()
        return rows.base[:found], self.depth < 0

    cdef int count_until(self, int64_t last, Flag flag, Words words) except -1 nogil:
        while self.depth >= 0 and self.steps < last and not stopped(flag):
            level = &self.levels[self.depth]
            if level.alive and is_any(level.waiting, length(words)):
                self.next_component(level, words)
                continue
            if level.alive:
                add_multiple(level.total, level.product, 1)
            if not self.next_choice(level, words):
                self.depth -= 1
                if level.key:
                    self.remember(level)
                if self.depth >= 0:
                    multiply(level - 1, level.total)
        return 0

    cdef inline int next_choice(self, Level* level, Words words) except -1 nogil:
        cdef Color* color = level.part.colors + level.place
        while level.place < level.part.count and not has(color.may, level.vertex):
            level.place, color = level.place + 1, color + 1
        if level.place == level.part.count:
            return False
        self.top, level.rest = level.above_part, level.part
        self.assign(&level.rest, level.vertex, level.place, level.offset)
        level.offset += 1
        if self.renaming or level.offset == color.copies:
            level.place, level.offset = level.place + 1, 0
        if not self.listing:
            clear(level.product)
            level.product.limbs[0] = color.copies
        self.settle(level, words)
        return True

    cdef inline int assign(self, Residual* rest, int v, int place, int64_t offset) except -1 nogil:
        """Give v one color of a run, which falls into those before, that one, and those after."""
        cdef const Color* old = rest.colors
        cdef Color* color = self.new_colors(rest.count + 2)
        cdef int64_t[4] cuts = [0, offset, offset + 1, old[place].copies]
        cdef int c, piece
        rest.colors = color
        for c in range(rest.count):
            for piece in range(3 if c == place else 1):
                color[0] = old[c]
                if c == place:
                    color.first, color.copies = color.first + cuts[piece], cuts[piece + 1] - cuts[piece]
                if piece != 1:
                    color.may[v >> 6] &= ~bit(v)
                color += color.copies > 0
        rest.count = color - rest.colors
        return 0

    cdef inline int settle(self, Level* level, Words words) except -1 nogil:
        """Propagate a choice. In a count, the vertices that it leaves in no set are done at once."""
        cdef Residual* rest = &level.rest
        cdef Word free, choices
        cdef int w, c
        level.alive = self.propagate(rest, words)
        level.above_rest = self.top
        for w in range(length(words) if level.alive and not self.listing else 0):
            free = rest.open[w]
            for c in range(rest.count):
                free &= ~rest.colors[c].support[w]
            level.waiting[w] = rest.open[w] = rest.open[w] ^ free
            while free:
                choices = 0
                for c in range(rest.count):
                    choices += rest.colors[c].copies * (rest.colors[c].may[w] >> lowest(free) & 1)
                scale(level.product, choices, 1)
                free &= free - 1
        return 0

    cdef inline int propagate(self, Residual* rest, Words words) except -1 nogil:
        """False at a conflict. Sets that lie above the colors on the stack are theirs, to sift in place."""
        cdef Word stale
        cdef int c = 0, clean = 0, w
        self.steps += NODE
        while clean < rest.count:
            if not clean and not close(rest, words):
                return False
            color, c, clean, stale = &rest.colors[c], c + 1 if c + 1 < rest.count else 0, clean + 1, 0
            for w in range(length(words)):
                stale |= color.support[w] & ~(color.may[w] & rest.open[w])
            if stale:
                self.steps, clean = self.steps + color.size, 0
                out = color.sets if color.sets > <Word*>rest.colors else self.reserve(color.size)
                if not sift(color, rest.open, out, words):
                    return False
        return True

    cdef inline int next_component(self, Level* level, Words words) except -1 nogil:
        cdef Level* below = level + 1
        cdef Residual* part = &below.part
        cdef Word found = 0
        cdef int64_t sets = 0
        cdef int c = 0, idle = 0, w, vertices
        for w in range(length(words)):
            part.open[w] = 0 if found else level.waiting[w] & -level.waiting[w]
            found |= level.waiting[w]
        while idle < level.rest.count:
            self.steps += level.rest.colors[c].size
            idle = 0 if spread(&level.rest.colors[c], level.waiting, part.open, words) else idle + 1
            c = c + 1 if c + 1 < level.rest.count else 0
        self.top = level.above_rest
        color = part.colors = self.new_colors(level.rest.count)
        for c in range(level.rest.count):
            color[0] = level.rest.colors[c]
            for w in range(length(words)):
                color.may[w] &= part.open[w] | ~level.rest.open[w]
            color += meets(color.may, part.open, length(words))
        part.count = color - part.colors
        for w in range(length(words)):
            level.waiting[w] ^= part.open[w]
        self.propagate(part, words)  # which only drops the sets of the other components
        for c in range(part.count):
            sets += part.colors[c].size // length(words)
        vertices = count_bits(part.open, length(words))
        if part.count == 2 and part.colors[0].copies + part.colors[1].copies == 2:
            if vertices <= 20 and 1 << vertices <= self.table_bits * sets:
                sets = self.tabulate(part, words)
                level.alive = sets > 0
                scale(level.product, sets, 1)
                return 0
        # Among many sets the same component seldom comes again, unless it has just split off.
        found = sets <= self.cached_sets * vertices or vertices < count_bits(level.rest.open, length(words))
        below.key = self.make_key(part, sets, words) if found else NULL
        self.make_numbers(below, vertices)
        if below.key and self.recall(below):
            multiply(level, below.total)
        else:
            self.descend(words)
        return 0

    cdef inline int descend(self, Words words) except -1 nogil:
        self.depth += 1
        level = &self.levels[self.depth]
        level.vertex, level.above_part = self.choose(&level.part, words), self.top
        level.place = level.offset = level.alive = 0
        return 0

    cdef inline int choose(self, Residual* part, Words words) except -1 nogil:
        """The vertex with few colors, each of which brings many sets close to being full."""
        cdef int count = list_bits(part.open, length(words), self.listed), best = 0, c, i, v
        memset(self.prices, 0, sizeof(float) * count)
        for c in range(part.count):
            color = &part.colors[c]
            weigh(color, part.open, self.reserve(color.size), self.gains, words)
            self.top, self.steps = self.top - color.size, self.steps + 3 * color.size + 4 * count
            for i in range(count):
                v = self.listed[i]
                self.prices[i] += has(color.may, v) / <float>(64 + self.gains[v])
                self.gains[v] = 0
        cdef double least = 1e308
        for i in range(count):
            if self.prices[i] * self.handicap[self.listed[i]] < least:
                best, least = i, self.prices[i] * self.handicap[self.listed[i]]
        return self.listed[best]

    cdef inline int64_t tabulate(self, const Residual* part, Words words) except -1 nogil:
        """For each of two colors, the oracle of its sets. That of the second is read backward."""
        cdef int count = list_bits(part.open, length(words), self.listed), high = max(count - 6, 0), c, w
        cdef int64_t size = <int64_t>1 << high, valid = 0, i
        cdef Word* full = <Word*>memset(self.reserve(2 * size), 0, 16 * size)
        cdef int places[64 * WORDS]
        cdef Word word, row
        for i in range(count):
            places[self.listed[i]] = 1 << i
        for c in range(2):
            for i in range(part.colors[c].size // length(words)):
                row = 0
                for w in range(length(words)):
                    word = part.colors[c].sets[i * length(words) + w] & part.open[w]
                    while word:
                        row, word = row | places[64 * w + lowest(word)], word & (word - 1)
                full[c * size + (row >> 6)] |= self.supersets[c][row & 63]
            zeta(full + c * size, high, False)
            self.steps += 5 * part.colors[c].size + 2 * size
        for i in range(size):
            valid += popcount(~(full[i] | full[2 * size - 1 - i]))
        return valid >> max(6 - count, 0)

    cdef inline Word* make_key(self, Residual* part, int64_t sets, Words words) except NULL nogil:
        """It describes the colors in the order of their own hashes, and those that are alike become a run."""
        cdef int64_t room = (sets + part.count) * length(words) + 3 * part.count + 2, i
        cdef Word* key = self.reserve(2 * room)
        cdef Word* out = key + room
        cdef Word* last = NULL
        cdef Color* colors = part.colors
        cdef int c, kept = 0
        self.steps += 2 * room + NODE
        for c in range(part.count):
            own, out = out, describe(&colors[c], part.open, out + 2, words)
            colors[c].first, own[0], own[1] = own - key, out - own, 0  # a count needs no names
            for i in range(2, out - own):
                own[1] = (own[1] ^ own[1] >> 29 ^ own[i]) * 0x9E3779B97F4A7C15ULL
            while c and own[1] < key[colors[c - 1].first + 1]:
                colors[c], colors[c - 1], c = colors[c - 1], colors[c], c - 1
        out, key[1] = key + 2, 0
        for c in range(part.count):
            own = key + colors[c].first
            key[1] += own[1] * colors[c].copies
            if last and last[0] == own[0] and not memcmp(last + 2, own + 2, 8 * own[0] - 16):
                colors[kept - 1].copies += colors[c].copies
            else:
                last, out = <Word*>memcpy(out, own, 8 * own[0]), out + own[0]
                colors[kept], kept = colors[c], kept + 1
            last[1] = colors[kept - 1].copies
        key[0], key[1], part.count, self.top = out - key, key[1] ^ key[1] >> 32, kept, out
        return key

    cdef inline bint recall(self, Level* level) noexcept nogil:
        """The hash only says where to look."""
        cdef Word slot = self.slots[level.key[1] & (self.slot_count - 1)]
        cdef Word* entry = self.ring + (slot >> 12 & (self.ring_size - 1))
        if (slot ^ level.key[1] >> 52) & 4095 or <int64_t>(slot >> 12) < self.written - self.ring_size:
            return False
        if entry[0] != level.key[0] or memcmp(entry, level.key, 8 * entry[0]):
            return False
        memcpy(level.total.limbs, entry + entry[0], 4 * level.total.length)
        return True

    cdef inline void remember(self, const Level* level) noexcept nogil:
        cdef int64_t size = level.key[0] + (level.total.length + 1) // 2
        if size > -self.written & (self.ring_size - 1):  # no entry wraps around
            self.written += -self.written & (self.ring_size - 1)
        if size <= self.ring_size:
            memcpy(self.ring + (self.written & (self.ring_size - 1)), level.key, 8 * size)
            self.slots[level.key[1] & (self.slot_count - 1)] = self.written << 12 | level.key[1] >> 52
            self.written += size
        while 16 * self.slot_count <= min(4 * (self.written - self.ring_size), self.ring_size):
            memcpy(self.slots + self.slot_count, self.slots, 8 * self.slot_count)
            self.slot_count *= 2

    cdef inline int make_numbers(self, Level* level, int vertices) except -1 nogil:
        cdef int64_t size = <int64_t>(vertices * self.bits / 32) + 1
        cdef Limb* limbs = <Limb*>memset(self.reserve(2 * size), 0, 8 * size)
        level.total, level.product = Number(limbs, size), Number(limbs + size, size)
        level.spare = Number(limbs + 2 * size, size)
        return 0

    cdef inline Color* new_colors(self, int64_t count) except NULL nogil:
        return <Color*>self.reserve(count * sizeof(Color) // 8)

    cdef inline Word* reserve(self, int64_t words) except NULL nogil:
        if words > self.end - self.top:
            with gil:
                raise MemoryLimitError(f"the search needs more memory; raise {option('memory')}")
        self.top += words
        return self.top - words


cdef inline void multiply(Level* level, Number factor) noexcept nogil:
    clear(level.spare)
    add_product(level.spare, level.product, trimmed(factor))
    level.product, level.spare, level.alive = level.spare, level.product, trimmed(factor).length > 0
