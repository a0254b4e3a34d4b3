"""The one place that opens, decompresses and decodes input."""

from __future__ import annotations

import contextlib
import io
import json
import math
import os
import re
import sys
import warnings
from collections.abc import Iterator
from typing import IO, Any, NamedTuple, TypeAlias

from cliquecolor.core import tuning
from cliquecolor.core.arguments import require_type
from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.core.limits import format_size
from cliquecolor.formats.text.archive import Contents

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | IO[Any]  # what is read may also be an open file

MAX_BYTES = 2 << 30  # of a file that is read whole, once unpacked

COMPRESSIONS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}  # each with its standard module
_OTHER_BINARIES = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
    rb"(?s).{257}ustar(?:  )?\x00": "a tar archive; unpack it",
    rb">>\w+_code": "multicode or planar code; save it as graph6",
}
_ENCODINGS = "utf_8 ascii utf_32 utf_16 utf_32_le utf_32_be utf_16_le utf_16_be cp1252 latin_1".split()  # noqa: SIM905
_KEEP_ALL: dict[str, Any] = {"threshold": math.inf, "language_threshold": 2, "preemptive_behaviour": False}
_DECLARED = re.compile(rb"(?i)\s*<\?xml[^>]{0,99}encoding\s*=\s*[\"'](?!utf|us-|ascii)([\w-]+)")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_COMMENTS = re.compile(rb"(?:\s*+[#%].*+)*+\s*+")
_BLOCK = 1 << 20
_LONGEST_LINE = 64 << 20  # of a stream
_HEAD = 4096  # bytes that tell a binary file


class MisfitError(InputError):
    """The text may be in another format than the one that it is read in."""

    formats: tuple[str, ...]  # to be advised, if they read it


class Document(NamedTuple):
    """A whole input as UTF-8 with LF line ends, and its name for messages."""

    data: bytes
    name: str
    sure: bool = False  # the user has named its format
    order: int | None = None  # the vertices and the edges that its first lines announced
    size: int | None = None
    is_line: bool = False  # of a file of many graphs
    notes: list[tuple[str, int | None]] | None = None  # holds the warnings back, while a reading is on trial

    @property
    def text(self) -> str:
        return self.data.decode()

    def json(self, **options: Any) -> Any:
        """The value that the text stands for, with its faults turned into InputError."""
        try:
            return json.loads(self.text, **options)
        except json.JSONDecodeError as error:
            is_short = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
            cause = "the JSON is cut short" if is_short else "this is not valid JSON"
            raise self.error(f"{cause}: {error.msg}", error.lineno) from None
        except RecursionError:
            raise self.error("the JSON is nested too deeply") from None
        except InputError:  # from a hook
            raise
        except ValueError:
            raise self.error("the JSON has a number with too many digits") from None

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number."""
        return enumerate(io.TextIOWrapper(io.BytesIO(self.data), "utf-8", newline="\n"), 1)

    def uncommented(self) -> Iterator[tuple[int, str]]:
        """The same, but for blank lines and comments."""
        return ((number, line) for number, line in self.lines() if line.lstrip()[:1] not in "#%")

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def after_comments(self, offset: int = 0) -> int:
        """Where the first word from here on begins that is not in a comment of `#` or `%`."""
        match = _COMMENTS.match(self.data, offset)
        return match.end() if match else offset

    def offset_of(self, line: int) -> int:
        offset = 0
        for _ in range(line - 1):
            offset = self.data.index(b"\n", offset) + 1
        return offset

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.data) - 1)

    def error(self, cause: str, line: int | None = None, *formats: str) -> InputError:
        if not formats:
            return InputError(cause, self.name, line)
        error = MisfitError(cause, self.name, line)
        error.formats = formats
        return error

    def miscounted(self, cause: str, is_short: bool = True) -> InputError:
        """For a file that ends with less, or more, than it should have."""
        return self.error(cause + "; is the file cut short?" * is_short, self.last_line)

    def doubt(self, cause: str, line: int | None = None, *formats: str) -> None:
        """Refuse what may as well be read in another way, unless the user has named the format."""
        if not self.sure:
            raise self.error(cause, line, *formats)

    def warn(self, cause: str, line: int | None = None) -> None:
        """Only for what cannot change the graph that was meant."""
        if self.notes is None:
            warnings.warn(str(self.error(cause, line)), InputWarning, stacklevel=2)
        else:
            self.notes.append((cause, line))


def display_name(path: Source) -> str:
    if not isinstance(path, str | os.PathLike):
        return name if isinstance(name := getattr(path, "name", None), str) else "the open file"
    return "standard input" if path == "-" else os.fspath(path)


def extension(path: PathLike | None) -> str:
    """The extension that tells the format, in lower case: ".gr" for "a.GR.xz"."""
    require_type(path, str | os.PathLike | None, "a path")
    stem, last = os.path.splitext(os.fspath(path or "").lower())
    return os.path.splitext(stem)[1] if last in COMPRESSIONS else last


def excerpt(text: str) -> str:
    """A user's text as a message quotes it: short, and without control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


@contextlib.contextmanager
def open_bytes(path: Source) -> Iterator[IO[bytes]]:
    """A binary stream of a file, or of standard input for "-", decompressed if its content calls for it."""
    name = display_name(path)
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed", name)
    if not isinstance(path, str | os.PathLike) and not hasattr(path, "read"):
        raise InputError(f"expected a path or an open file, not {type(path).__name__}")
    with contextlib.ExitStack() as stack:
        try:
            if isinstance(path, str | os.PathLike):
                file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            else:
                file = io.BytesIO(content.encode() if isinstance(content := path.read(), str) else content)
            contents = Contents(file, name)
        except OSError as error:
            cause = "this is a folder, not a file" if os.path.isdir(name) else error.strerror
            raise InputError(cause or str(error), name) from None
        except ValueError as error:
            raise InputError(f"it cannot be read: {error}", name) from None
        yield io.BufferedReader(contents, _BLOCK)


def read_document(path: Source) -> Document:
    """A whole file, decompressed and decoded."""
    return decode(*read_bytes(path))


def read_bytes(path: Source, binary: re.Pattern[bytes] | None = None) -> tuple[bytes, str]:
    """A whole file, decompressed, and its name. It must be text, or begin like the pattern."""
    name = display_name(path)
    if isinstance(path, str | os.PathLike) and os.path.isfile(path) and path != "-":
        check_size(os.path.getsize(path), name)
    with open_bytes(path) as stream:
        block = stream.read(_BLOCK)
        if len(block) == _BLOCK and not (binary and binary.match(block)) and _CONTROL.search(block, 0, _HEAD):
            # A large binary file is refused before the rest is read. One cut may split a character.
            heads = (_decoded(block[:size])[0].encode() for size in (_HEAD, _HEAD + 2))
            if all(map(_CONTROL.search, heads)):
                raise _binary(block, name)
        contents = io.BytesIO()
        while block:
            contents.write(block)
            check_size(contents.tell(), name)
            block = stream.read(_BLOCK)
    return contents.getvalue(), name


class TextStream:
    """A file that may be too large to hold, decoded and with LF line ends. Empty lines are left out."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self._name, self._buffer = name, io.BufferedReader(stream, _BLOCK)  # type: ignore[type-var]
        head = self._buffer.peek(_HEAD)  # cut where no character is split; the names come early
        head = head[:16] if b"\0" in head[:16] else head.rpartition(b"\n")[0]
        encoding = "utf_8" if _is_plain(head) else _decoded(head)[1]
        self._text = io.TextIOWrapper(self._buffer, encoding, "replace")

    def block(self) -> str:
        """Some whole lines, or nothing at the end."""
        while block := self._text.read(tuning.TEXT_BLOCK):
            block += (rest := self._text.readline(_LONGEST_LINE))
            if len(rest) == _LONGEST_LINE:
                raise InputError(f"a line is longer than {format_size(_LONGEST_LINE)}", self._name)
            block = re.sub("\n\n+", "\n", block) if "\n\n" in block else block
            if block := block.lstrip("\n\ufeff").removesuffix("\x1a"):
                return block
        return ""

    def close(self) -> None:
        """The stream stays open."""
        self._text.detach().detach()


def check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file is over the limit of {format_size(MAX_BYTES)}", name)


def decode(data: bytes, name: str) -> Document:
    """Bring text in any of the usual encodings, with any line ends, to UTF-8 with LF."""
    if not _is_plain(raw := data):  # files that were joined have a byte-order mark at the start of each part
        data = _decoded(raw)[0].removeprefix("\ufeff").replace("\n\ufeff", "\n").encode()
    if b"\0" in data or _CONTROL.search(data, 0, _HEAD):
        raise _binary(raw, name)
    if len(data) > len(raw) and b"\0" not in raw:  # a name may be there in two spellings
        letter = max(set(raw.decode(errors="ignore")) & set(data.decode()), default="")
        if not letter.isascii():
            raise InputError(f"{letter} is there in UTF-8 and in another encoding; save all as UTF-8", name)
    if b"\r" in data:
        for line_end in (b"\r\r\n", b"\r\n", b"\r"):  # the first is CRLF that was converted once more
            data = data.replace(line_end, b"\n")
    return Document(data.removesuffix(b"\x1a"), name)  # the end-of-file mark of DOS


def _is_plain(data: bytes) -> bool:
    return data.isascii() and b"\0" not in data


def _decoded(data: bytes) -> tuple[str, str]:
    """The text and its encoding. Names are no prose, so the reading with the most ASCII is the best."""
    from charset_normalizer import CharsetMatch, from_bytes

    def rank(reading: CharsetMatch) -> tuple[bool, int, int]:
        text, place = str(reading), [*_ENCODINGS, reading.encoding].index(reading.encoding)
        is_garbled = "\0" in text or 3 * text.count("\n") < 2 * data.count(b"\n")
        return is_garbled, -len(text.encode("ascii", "ignore")), place

    encodings = [xml[1].decode()] if (xml := _DECLARED.match(data)) else _ENCODINGS
    matches = from_bytes(data, cp_isolation=encodings, **_KEEP_ALL)
    best = min((x for match in matches for x in (match, *match.submatch)), key=rank, default=None)
    return (str(best), best.encoding) if best else ("\0", "utf_8")


def _binary(data: bytes, name: str) -> InputError:
    kinds = (what for magic, what in _OTHER_BINARIES.items() if re.match(magic, data))
    return InputError("this is " + next(kinds, "binary, or damaged text; save it as text or as graph6"), name)
