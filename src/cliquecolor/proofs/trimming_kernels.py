"""Backward unit propagation over a refutation, to find the clauses that it needs.

This follows drat-trim (Wetzler, Heule and Hunt): go from the empty clause toward the formula, derive only
the lemmas that a later one used, and propagate over such lemmas first. Literals are numbered as in binary
DRAT: 2x for the variable x, and 2x + 1 for its negation.
"""

from typing import NamedTuple

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.bits import stopped
from cliquecolor.core.jit import bare_kernel

NONE = -1
UNUSED = 0  # as a last use


class Clauses(NamedTuple):
    """The formula's clauses and then the lemmas. The first two literals of each are the watched ones."""

    starts: Int64s
    literals: Int32s
    last_use: Int32s  # the last lemma whose derivation needs the clause
    units: Int32s  # the clauses with one literal, ascending
    # Watch 2c + i is that of clause c on its literal i. The watches on a literal form two linked lists:
    heads: Int32s  # at 2 * literal for the clauses known to be needed, and next to it for the others
    links: Int32s


class Trail(NamedTuple):
    true: Array  # for each literal
    literals: Int32s  # the true ones, in the order of their assignment
    reasons: Int32s  # for each variable, the clause that implied it
    seen: Int32s  # for each variable, the last lemma whose analysis reached it
    pending: Int32s  # a stack for that analysis


@bare_kernel
def _assign(trail: Trail, size: int, literal: int, reason: int) -> int:
    trail.true[literal] = 1
    trail.reasons[literal >> 1] = reason
    trail.literals[size] = literal
    return size + 1


@bare_kernel
def _undo(trail: Trail, size: int, keep: int) -> None:
    for position in range(keep, size):
        trail.true[trail.literals[position]] = 0
        trail.reasons[trail.literals[position] >> 1] = NONE


@bare_kernel
def _link(clauses: Clauses, watch: int) -> None:
    literal = clauses.literals[clauses.starts[watch >> 1] + (watch & 1)]
    head = 2 * literal + (clauses.last_use[watch >> 1] == UNUSED)
    clauses.links[watch] = clauses.heads[head]
    clauses.heads[head] = watch


@bare_kernel
def _find_watch(clauses: Clauses, trail: Trail, watch: int, first: int) -> bool:
    """Swap a literal that is not false into the watch's place, from the clause's literal `first` on."""
    literals, start = clauses.literals, clauses.starts[watch >> 1]
    for at in range(start + first, clauses.starts[(watch >> 1) + 1]):
        if not trail.true[literals[at] ^ 1]:
            place = start + (watch & 1)
            literals[at], literals[place] = literals[place], literals[at]
            return True
    return False


@bare_kernel
def _attach(clauses: Clauses, trail: Trail, clause: int) -> bool:
    """Watch a clause of two or more literals, and tell whether the trail leaves it nothing to imply."""
    first = _find_watch(clauses, trail, 2 * clause, 0)
    second = _find_watch(clauses, trail, 2 * clause + 1, 1)
    _link(clauses, 2 * clause)
    _link(clauses, 2 * clause + 1)
    return second or (first and trail.true[clauses.literals[clauses.starts[clause]]] != 0)


@bare_kernel
def _visit(clauses: Clauses, trail: Trail, size: int, head: int, lemma: int) -> tuple[int, int]:
    """Go through a list of watches on a false literal. Returns the trail's size, and a conflict or NONE."""
    following = clauses.heads[head]
    clauses.heads[head] = NONE
    conflict = NONE
    while following != NONE:
        watch = following
        following, clause = clauses.links[watch], watch >> 1
        if clause >= lemma:
            continue
        other = clauses.literals[clauses.starts[clause] + 1 - (watch & 1)]
        if conflict == NONE and not trail.true[other] and not _find_watch(clauses, trail, watch, 2):
            if trail.true[other ^ 1]:
                conflict = clause
            else:
                size = _assign(trail, size, other, clause)
        _link(clauses, watch)
    return size, conflict


@bare_kernel
def _propagate(clauses: Clauses, trail: Trail, size: int, start: int, lemma: int) -> tuple[int, int]:
    needed = others = start  # how far each kind of list has been visited
    conflict = NONE
    while conflict == NONE and others < size:
        if needed < size:
            head = 2 * (trail.literals[needed] ^ 1)
            needed += 1
        else:
            head = 2 * (trail.literals[others] ^ 1) + 1
            others += 1
        size, conflict = _visit(clauses, trail, size, head, lemma)
    return size, conflict


@bare_kernel
def _propagate_units(clauses: Clauses, trail: Trail, lemma: int) -> tuple[int, int]:
    size = 0
    for clause in clauses.units:
        if clause >= lemma:
            break
        literal = clauses.literals[clauses.starts[clause]]
        if trail.true[literal ^ 1]:
            return size, clause
        if not trail.true[literal]:
            size = _assign(trail, size, literal, clause)
    return _propagate(clauses, trail, size, 0, lemma)


@bare_kernel
def _mark(clauses: Clauses, trail: Trail, conflict: int, lemma: int) -> None:
    """Note that the lemma uses the conflict, and all the reasons behind it."""
    trail.pending[0] = conflict
    depth = 1
    while depth:
        depth -= 1
        clause = trail.pending[depth]
        clauses.last_use[clause] = max(clauses.last_use[clause], lemma)
        for at in range(clauses.starts[clause], clauses.starts[clause + 1]):
            variable = clauses.literals[at] >> 1
            if trail.seen[variable] != lemma and trail.reasons[variable] != NONE:
                trail.seen[variable] = lemma
                trail.pending[depth] = trail.reasons[variable]
                depth += 1


@bare_kernel
def _derive(clauses: Clauses, trail: Trail, root: int, lemma: int) -> bool:
    """Mark what refutes the lemma's negation, on top of the first `root` literals of the trail."""
    size, conflict = root, NONE
    for at in range(clauses.starts[lemma], clauses.starts[lemma + 1]):
        literal = clauses.literals[at]
        if trail.true[literal]:
            conflict = trail.reasons[literal >> 1]
            break
        if not trail.true[literal ^ 1]:
            size = _assign(trail, size, literal ^ 1, NONE)
    if conflict == NONE:
        size, conflict = _propagate(clauses, trail, size, root, lemma)
    if conflict != NONE:
        _mark(clauses, trail, conflict, lemma)
    _undo(trail, size, root)
    return conflict != NONE


@bare_kernel
def _is_reason(clauses: Clauses, trail: Trail, clause: int) -> bool:
    start = clauses.starts[clause]
    for at in range(start, min(start + 2, clauses.starts[clause + 1])):
        if trail.reasons[clauses.literals[at] >> 1] == clause:
            return True
    return False


@bare_kernel
def mark_needed(
    clauses: Clauses, trail: Trail, originals: int, by_death: Int32s, deaths: Int32s, flag: Int64s
) -> bool:
    """Fill in `last_use`, starting from the last lemma. False if one does not follow by unit propagation.

    Clause c is deleted just before the lemma deaths[c], and `by_death` has the latest deletions first.
    """
    root = revived = 0
    conflict, stale = NONE, True
    for lemma in range(len(deaths) - 1, originals - 1, -1):
        stale = stale or conflict != NONE or _is_reason(clauses, trail, lemma)
        while revived < len(by_death) and deaths[by_death[revived]] > lemma:
            if by_death[revived] < lemma and not _attach(clauses, trail, by_death[revived]):
                stale = True
            revived += 1
        if clauses.last_use[lemma] == UNUSED:
            continue
        if stale:
            _undo(trail, root, 0)
            root, conflict = _propagate_units(clauses, trail, lemma)
            stale = False
        if conflict != NONE:
            _mark(clauses, trail, conflict, lemma)
        elif stopped(flag) or not _derive(clauses, trail, root, lemma):
            return False
    return True
