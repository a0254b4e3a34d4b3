"""The one place that opens, decompresses and decodes input."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from typing import IO, Any, NamedTuple, TypeAlias

from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.core.limits import format_size
from cliquecolor.formats.text.archive import Contents

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | IO[Any]  # what is read may also be an open file

MAX_BYTES = 2 << 30  # of a file that is read whole, once unpacked

COMPRESSIONS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}  # each with its standard module
_OTHER_ARCHIVES = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
    rb"(?s).{257}ustar(?:  )?\x00": "a tar archive; unpack it",
}
_BYTE_ORDER_MARKS = {  # the marks of UTF-32 first, as one begins with a mark of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# From the stand-ins for bytes that are not UTF-8 to Windows-1252, or to Latin-1 where that has a gap.
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
_COMMENTS = re.compile(rb"(?:\s*+[#%].*+)*+\s*+")
_BLOCK = _TEXT_BLOCK = 1 << 20
_LONGEST_LINE = 64 << 20  # of a stream
_BINARY = "this is a binary file, not text"


class MisfitError(InputError):
    """The text seems to be in another format than the one that it is read in."""


class Document(NamedTuple):
    """A whole input as UTF-8 with LF line ends, and its name for messages."""

    data: bytes
    name: str
    sure: bool = False  # the user has named its format
    order: int | None = None  # the vertices and the edges that its first lines announced
    size: int | None = None
    notes: list[tuple[str, int | None]] | None = None  # holds the warnings back, while a reading is on trial

    @property
    def text(self) -> str:
        return self.data.decode()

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

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)

    def miscounted(self, cause: str, is_short: bool = True) -> InputError:
        """For a file that ends with less, or more, than it should have."""
        return self.error(cause + "; is the file cut short?" * is_short, self.last_line)

    def doubt(self, cause: str, line: int | None = None) -> None:
        """Refuse what seems to be of another format, unless the user is sure."""
        if not self.sure:
            raise MisfitError(cause, self.name, line)

    def warn(self, cause: str, line: int | None = None) -> None:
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
    with contextlib.ExitStack() as stack:
        try:
            if isinstance(path, str | os.PathLike):
                file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            else:
                file = io.BytesIO(_read_open(path, name))
            contents = Contents(file, name)
        except OSError as error:
            cause = "this is a folder, not a file" if os.path.isdir(name) else error.strerror
            raise InputError(cause or str(error), name) from None
        yield io.BufferedReader(contents, _BLOCK)


def _read_open(file: IO[Any], name: str) -> bytes:
    if not hasattr(file, "read"):
        raise InputError(f"expected a path or an open file, not {type(file).__name__}")
    try:
        content = file.read()
        data: bytes = content.encode() if isinstance(content, str) else content
    except ValueError as error:
        raise InputError(f"it cannot be read: {error}", name) from None
    return data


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
        if not (binary and binary.match(block)):
            _wide_encoding(block, name)  # refuses a binary file before the rest is read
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
        encoding = _wide_encoding(self._buffer.peek(4096), name)
        self._text = io.TextIOWrapper(
            self._buffer, encoding or "utf-8-sig", "replace" if encoding else "surrogateescape"
        )

    def block(self) -> str:
        """Some whole lines, or nothing at the end."""
        while block := self._text.read(_TEXT_BLOCK):
            block += (rest := self._text.readline(_LONGEST_LINE))
            if len(rest) == _LONGEST_LINE:
                raise InputError(f"a line is longer than {format_size(_LONGEST_LINE)}", self._name)
            block = re.sub("\n\n+", "\n", block) if "\n\n" in block else block
            if block := block.lstrip("\n").removesuffix("\x1a"):
                return block if block.isascii() else block.translate(_WINDOWS_1252)
        return ""

    def close(self) -> None:
        """The stream stays open."""
        self._text.detach().detach()


def check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file is over the limit of {format_size(MAX_BYTES)}", name)


def decode(data: bytes, name: str) -> Document:
    """Bring text in any of the usual encodings, with any line ends, to UTF-8 with LF."""
    if encoding := _wide_encoding(data, name):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise InputError(f"the {encoding.upper()} text is damaged or cut short", name) from None
    if b"\r" in data:
        for line_end in (b"\r\r\n", b"\r\n", b"\r"):  # the first is CRLF that was converted once more
            data = data.replace(line_end, b"\n")
    document = Document(data.removesuffix(b"\x1a"), name)  # the end-of-file mark of DOS
    if b"\0" in data:
        raise document.error(_BINARY, document.line_at(data.index(b"\0")))
    if data.isascii():
        return document
    # Files that were joined have a byte-order mark at the start of each part.
    data = document.data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    return Document(data if encoding else _to_utf8(Document(data, name)), name)


def _wide_encoding(data: bytes, name: str) -> str | None:
    """UTF-16 or UTF-32, if the file begins like that. Raises if it does not begin like text at all."""
    head = data[:4096]
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    for magic, what in _OTHER_ARCHIVES.items():
        if re.match(magic, head):
            raise InputError(f"this is {what}", name)
    even, odd = head[::2].count(0), head[1::2].count(0)
    is_wide = abs(odd - even) > len(head) // 4  # the high byte of an ASCII character is zero
    encoding = ("utf-16-le" if odd > even else "utf-16-be") if is_wide else "latin-1"
    if re.search(r"[\x00-\x08\x0e-\x19]", head.decode(encoding, "replace")):
        if head.startswith(b">>") or extension(name) in (".mc", ".pc", ".plc"):
            raise InputError("this seems to be multicode or planar code; save it as graph6", name)
        raise InputError(_BINARY, name)
    return None if encoding == "latin-1" else encoding


def _to_utf8(document: Document) -> bytes:
    data = document.data
    if declared := re.match(rb"\s*<\?xml[^>]{0,99}encoding\s*=\s*[\"'](?!(?i:utf))([\w-]+)", data):
        with contextlib.suppress(LookupError, ValueError):
            return data.decode(declared[1].decode()).encode()
    try:
        data.decode()
    except UnicodeDecodeError as error:
        document.warn("the text is not UTF-8, and was read as Windows-1252", document.line_at(error.start))
        return data.decode(errors="surrogateescape").translate(_WINDOWS_1252).encode()
    return data
