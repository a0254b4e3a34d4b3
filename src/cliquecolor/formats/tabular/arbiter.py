"""Which layout a text has. Each layout says by itself how well it fits, and only this module compares them.

Those that fit best read the whole text, and one that cannot account for it drops out. One graph must be left.
"""

import contextlib
import enum
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cliquecolor.core.errors import InputError, option
from cliquecolor.core.graph import Graph
from cliquecolor.formats.tabular.rows import SAMPLE, Table
from cliquecolor.formats.tabular.signs import check_names


class Fit(enum.IntEnum):
    NO = 0
    PART = 1  # it would leave words unread, as it does weights
    DOUBT = 2  # it would read every word, but so it might by chance
    MATCH = 3


class Layout(NamedTuple):
    format: str
    what: str  # as messages call it
    judge: Callable[[Table], Fit]  # by the first rows, and by more only if those fit
    read: Callable[[Table], Graph]


def decide(table: Table, layouts: Sequence[Layout], preferred: str | None) -> tuple[Graph, str]:
    """The graph and its format. `preferred` breaks a tie. If none fits, the last layout says why not."""
    fits = dict.fromkeys(layouts, Fit.NO)
    for layout in layouts if len(layouts) > 1 else ():
        with contextlib.suppress(InputError):
            fits[layout] = layout.judge(table)
    least = Fit.MATCH if Fit.MATCH in fits.values() else Fit.PART
    best = [layout for layout in layouts if fits[layout] >= least] or layouts[-1:]
    may_be_chance = layouts[-1] in best or len(table.lines) < SAMPLE  # else the match is beyond doubt
    doubts = [x for x in layouts if may_be_chance and fits[x] == Fit.DOUBT and x not in best]
    graphs, notes, errors = {}, {}, []
    for layout in (*best, *doubts):
        table.notes.clear()
        try:
            check_names(table.document, graph := layout.read(table))
            graphs[layout], notes[layout] = graph, table.notes.copy()
        except InputError as error:
            errors.append(error)
    chosen = min((x for x in best if x in graphs), key=lambda x: x.format != preferred, default=None)
    if chosen is None:
        raise errors[0]
    document = table.whole._replace(notes=None)
    graph = graphs.pop(chosen)
    for rival, other in graphs.items() if chosen.format != preferred else ():
        if list(other.names) != list(graph.names) or other.edges().tobytes() != graph.edges().tobytes():
            line, advice = document.line_at(document.after_comments()), option("format", rival.format)
            if rival in best:
                cause = (
                    f"this may be {chosen.what}, or {rival.what}; use {option('format', chosen.format)} or"
                )
                raise document.error(f"{cause} {advice}", line)
            document.warn(f"this was read as {chosen.what}; if it is {rival.what}, use {advice}", line)
    for note in notes[chosen]:
        document.warn(*note)
    return graph, chosen.format
