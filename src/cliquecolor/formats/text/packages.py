"""Graph files that are not text as they stand: a zip or tar archive, and binary DIMACS."""

import io
import os
import re
import zlib
from collections.abc import Collection

import numpy as np

from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.archive import MAX_RATIO, is_too_packed
from cliquecolor.formats.text.document import Document, Source, check_size, decode, extension, read_bytes
from cliquecolor.formats.text.words import fill

_DIMACS = rb"(?P<length>\d{1,7})\n(?=(?:c.*\n|\s)*+p[ \t]+\w+[ \t]+(?P<n>\d{1,9})[ \t]+\d)"
_PACKAGE = re.compile(rb"(?P<zip>PK\x03\x04)|(?P<tar>(?s:.{257})ustar)|" + _DIMACS)
_OTHER_KINDS = r"\.(?:html?|md|pdf|png|jpe?g|svg|bib|td)$"
_NO_GRAPH = re.compile(rf"(?i)(?:^|/)(?:\.[^/]|__macosx|readme|license|copying|meta\.|ent\.)|{_OTHER_KINDS}")
_SHEET = ("[Content_Types].xml", "mimetype")


def read_unpacked(path: Source, extensions: Collection[str]) -> Document:
    """A file, or the one graph in it. `extensions` are those of graphs."""
    data, name = read_bytes(path, _PACKAGE)
    match = _PACKAGE.match(data)
    if match and not match["n"]:
        member, content = _unpack(data, name, extensions, bool(match["zip"]))
        file = io.BytesIO(content)
        file.name = f"{name}/{member}"
        data, name = read_bytes(file, _PACKAGE)
        match = _PACKAGE.match(data)
    return decode(_as_text(data, match, name) if match and match["n"] else data, name)


def _unpack(data: bytes, name: str, extensions: Collection[str], is_zip: bool) -> tuple[str, bytes]:
    import tarfile
    import zipfile

    def choose(sizes: dict[str, int]) -> str:
        member = _choose(list(sizes), name, extensions)
        check_size(sizes[member], name)
        if is_too_packed(sizes[member], len(data)):
            raise InputError(f"the archive unpacks to over {MAX_RATIO} times its size; unpack it first", name)
        return member

    try:
        if not is_zip:
            with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
                entries = {entry.name: entry for entry in tar if entry.isfile()}
                file = tar.extractfile(entries[member := choose({key: e.size for key, e in entries.items()})])
                return member, file.read() if file else b""
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if set(_SHEET) & set(archive.namelist()):
                raise InputError("this is a spreadsheet or another office document; save it as CSV", name)
            sizes = {entry.filename: entry.file_size for entry in archive.infolist() if not entry.is_dir()}
            entry = archive.getinfo(choose(sizes))
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or entry.flag_bits & 1:
                raise InputError("the archive is encrypted, or packed in a rare way; unpack it first", name)
            with archive.open(entry) as file:
                return entry.filename, file.read(entry.file_size + 1)
    except InputError:
        raise
    except (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"the archive is damaged or cut short: {error}", name) from None


def _choose(members: list[str], name: str, extensions: Collection[str]) -> str:
    """KONECT calls its graph `out.*`, and SuiteSparse as the archive, beside matrices of other things."""
    members = [member for member in members if not _NO_GRAPH.search(member)]
    namesake = os.path.basename(name).partition(".")[0] + ".mtx"
    called = [member for member in members if os.path.basename(member).startswith(("out.", namesake))]
    graphs = [member for member in members if extension(member) in extensions]
    for chosen in (members, called, graphs):
        if len(chosen) == 1:
            return chosen[0]
    found = ", ".join(map(repr, (graphs or members)[:4])) or "none"
    raise InputError(f"the archive must hold one graph, but has {found}; unpack it", name)


def _as_text(data: bytes, match: re.Match[bytes], name: str) -> bytes:
    """Binary DIMACS has the length of its text, the text, and the lower triangle, a row in whole bytes."""
    start, n = match.end() + int(match["length"]), int(match["n"])
    full, rest = divmod(n, 8)
    if len(data) - start != (full + 1) * (4 * full + rest):
        raise InputError(f"this binary DIMACS file has not the length that {n} vertices take", name)
    bits, starts = np.frombuffer(data, np.uint8)[start:], np.cumsum(np.append(0, np.arange(n) // 8 + 1))
    pieces = [data[match.end() : start], b"\n"]
    for v in range(n):
        lower = np.flatnonzero(np.unpackbits(bits[starts[v] : starts[v + 1]], count=v + 1)) + 1
        pieces += map(str.encode, fill(f"e {v + 1} %s\n", lower))
    return b"".join(pieces)
