"""What a command checks before any work: each output is writable, is no input, and suits its extension."""

import os
import re
import stat
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from cliquecolor.core.errors import InputError
from cliquecolor.formats import catalog
from cliquecolor.formats.text.document import display_name, extension
from cliquecolor.formats.text.output import try_output


class Kind(NamedTuple):
    """What a file holds."""

    name: str
    extensions: str  # those that suit it; any that no kind claims will do too
    command: str = ""  # that writes it


COLORING = Kind("a coloring", ".txt .json .csv .tsv .tab .graphml .dot .gv", "solve -o")
GRAPH = Kind("a graph", " ".join(format.extensions for format in catalog.FORMATS), "generate -o")
DECOMPOSITION = Kind("a decomposition", ".td .nwk .cw .txt", "decompose -o")
PICTURE = Kind("a picture", ".svg .png .pdf .tex .jpg .jpeg .gif .eps", "draw -o")
CERTIFICATE = Kind("a certificate", ".cert .drat .txt", "solve --proof")
FORMULA = Kind("a formula", ".cnf .dimacs .txt")
REFUTATION = Kind("a refutation", ".lrat .txt")
SUBGRAPH = GRAPH._replace(command="witness -o")  # or a hypergraph
LISTS = Kind("lists", ".txt .json")
ROLES = Kind("roles", ".txt")
GRAPH_LINES = Kind("lines of graph6", ".g6 .graph6 .s6 .sparse6 .txt")
CHECKPOINT = Kind("a checkpoint", ".json .txt")

# An extension that suits several kinds is known as the first.
_KNOWN = (PICTURE, COLORING, DECOMPOSITION, CERTIFICATE, GRAPH, Kind("a formula", ".cnf"))


def check_paths(inputs: Iterable[str | None], *outputs: tuple[str | None, Kind]) -> None:
    """Refuse paths that cannot all be what they are given for. None stands for a file that is not used."""
    read = [path for path in inputs if path is not None]
    if read.count("-") > 1:
        raise InputError("only one file can be - (standard input)")
    sources = {_identity(path, 0) for path in read} - {None}
    written: set[Hashable] = set()
    for path, kind in outputs:
        if path is None:
            continue
        identity, place = _identity(path, 1), "standard output" if path == "-" else path
        if identity in sources:
            raise InputError(f"this is also an input, and writing {kind.name} would destroy it", place)
        if identity is not None and identity in written:
            raise InputError(f"two outputs would go to {place}; give each a file of its own")
        written.add(identity)
        _check_extension(path, kind)
        if kind is GRAPH:
            catalog.for_writing(path)
    # The shell may have sent what is printed to a file that is named here too.
    printed = _identity("-", 1)
    for path, _ in outputs:
        if path is not None and not _is_standard(path, 1) and _identity(path, 1) == printed:
            raise InputError(f"two outputs would go to {path}, as standard output does too")
    if printed in sources:
        raise InputError("standard output goes to a file that is also an input")
    for path, kind in outputs:
        may_be_folder = kind is CERTIFICATE and extension(path) not in kind.extensions.split()
        if not may_be_folder:
            try_output(path, in_place=kind is CHECKPOINT)


class Folder:
    """It takes a file for each graph, named after that."""

    def __init__(self, path: str) -> None:
        if path == "-" or os.path.isfile(path) or extension(path) in CERTIFICATE.extensions.split():
            raise InputError("one file would belong to one graph; for several, name a folder", path)
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder: {error.strerror}", path) from None
        self._path = path
        self._taken: Counter[str] = Counter()

    def file_for(self, source: str, suffix: str) -> str:
        stem = re.sub(r"[: ]", "-", os.path.basename(display_name(source)))
        self._taken[stem.lower()] += 1
        repeat = self._taken[stem.lower()]
        return os.path.join(self._path, stem + f"~{repeat}" * (repeat > 1) + suffix)


def _is_standard(path: str, descriptor: int) -> bool:
    return path in ("-", ("/dev/stdin", "/dev/stdout")[descriptor], f"/dev/fd/{descriptor}")


def _identity(path: str, descriptor: int) -> Hashable:
    """The same for all names of one file, links included. None for a device or a pipe, which keep nothing."""
    is_standard = _is_standard(path, descriptor)
    try:
        status = os.stat(descriptor if is_standard else path)
    except (OSError, ValueError):
        return descriptor if is_standard else os.path.normcase(os.path.realpath(path))
    if stat.S_ISREG(status.st_mode):  # some drives of Windows give every file the number 0
        return status.st_dev, status.st_ino or (descriptor if is_standard else os.path.realpath(path))
    return descriptor if is_standard else None


def _check_extension(path: str, kind: Kind) -> None:
    suffix = extension(path)
    known = next((other for other in _KNOWN if suffix in other.extensions.split()), None)
    # A checkpoint that is there already tells by its content whether it is one.
    if known is None or suffix in kind.extensions.split() or (kind is CHECKPOINT and os.path.isfile(path)):
        return
    writer = f", which `cliquecolor {known.command}` writes" if known.command else ""
    suitable = kind.extensions.split()[0]
    advice = f"for {kind.name}, use {suitable} or the like"
    raise InputError(f"{suffix} is for {known.name}{writer}; {advice}", path)
