"""The one place that writes files: whole or not at all, and compressed if the name says so."""

import contextlib
import errno
import importlib
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import IO

from cliquecolor.core.errors import CliqueColorError, InputError
from cliquecolor.core.limits import format_size
from cliquecolor.formats.text.archive import MAX_RATIO, is_too_packed
from cliquecolor.formats.text.document import COMPRESSIONS, MAX_BYTES, PathLike


@contextlib.contextmanager
def atomic_output(path: PathLike | None) -> Iterator[IO[bytes]]:
    """A binary file that takes the place of `path` once the block succeeds. "-" or None is stdout."""
    if path is None or path == "-":
        with _standard_output() as stream:
            yield stream
        return
    name = os.fspath(path)
    try:
        with (
            open(name, "wb") if _is_stream(name) else _replacing(name) as file,
            _packed(file, name) as stream,
        ):
            yield stream
    except (BrokenPipeError, CliqueColorError):  # a time limit is an OSError too
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


def write_pieces(path: PathLike | None, pieces: Iterable[str]) -> None:
    """Write text as UTF-8, without holding all of it."""
    with atomic_output(path) as stream:
        size = 0
        for piece in pieces:
            size += stream.write(piece.encode())
            if size > MAX_BYTES and path not in (None, "-"):
                raise InputError(f"over {format_size(MAX_BYTES)}, the file could not be read back", str(path))


def write_text(path: PathLike | None, text: str) -> None:
    write_pieces(path, [text])


@contextlib.contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    else:  # a notebook takes text only
        collected = io.BytesIO()
        yield collected
        print(collected.getvalue().decode(errors="replace"), end="")


def _is_stream(name: str) -> bool:
    """Whether this is a device or a pipe, which must not be replaced."""
    if name.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    return os.path.exists(name) and not os.path.isfile(name)


@contextlib.contextmanager
def _replacing(name: str) -> Iterator[IO[bytes]]:
    target = os.path.realpath(name)  # a link stays a link
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = os.path.join(os.path.dirname(target), f".cliquecolor-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())  # some file systems tell only now that they are full
        os.replace(draft, target)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


@contextlib.contextmanager
def _packed(file: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    module = COMPRESSIONS.get(os.path.splitext(name)[1].lower())
    if module is None:
        yield file
        return
    library = importlib.import_module(module)
    # Without a name and a time in gzip's header, the same content gives the same bytes.
    archive = library.GzipFile("", "wb", 6, file, mtime=0) if module == "gzip" else library.open(file, "wb")
    with io.BufferedWriter(archive) as stream:
        yield stream
        size = stream.tell()
    if file.seekable() and is_too_packed(size, file.tell()):
        cause = f"packed over {MAX_RATIO} times smaller, the file could not be read back; leave it unpacked"
        raise InputError(cause, name)
