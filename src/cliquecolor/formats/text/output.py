"""The one place that writes files: whole or not at all, and compressed if the name says so."""

import contextlib
import errno
import importlib
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import IO, Any

from cliquecolor.core.errors import CliqueColorError, InputError, is_broken_pipe
from cliquecolor.core.limits import format_size
from cliquecolor.formats.text.archive import MAX_RATIO, is_too_packed
from cliquecolor.formats.text.document import COMPRESSIONS, MAX_BYTES, PathLike


class Outlet(io.FileIO):
    """A file that keeps its first failure for later, so that the work which writes to it can go on."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


def failure_of(stream: IO[Any]) -> OSError | None:
    """That of the `Outlet` under this stream, if there is one."""
    raw = getattr(getattr(stream, "buffer", stream), "raw", None)
    return raw.failure if isinstance(raw, Outlet) else None


def finish(stream: IO[Any]) -> None:
    """Flush, and raise the failure that was kept. A reader that has left is none: it has all it wants."""
    stream.flush()
    if (failure := failure_of(stream)) and not is_broken_pipe(failure):
        raise failure


def file_name(path: object) -> str:
    name = os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else ""
    if not name or "\0" in name:
        raise InputError(f"expected the path of a file to write, not {path!r}")
    return name


def try_output(path: PathLike | None, in_place: bool = False) -> None:
    """Raise now what writing would raise after the work. A file that is written `in_place` needs no draft."""
    if path is None or path == "-":
        return
    with _named(path) as name:
        if _is_stream(name) or (in_place and os.path.isfile(name)):
            _require_writable(name)  # to open a pipe would wait for its reader, and to close it end that
        else:
            with _replacing(name, is_trial=True):
                pass


@contextlib.contextmanager
def atomic_output(path: PathLike | None) -> Iterator[IO[bytes]]:
    """A binary file that takes the place of `path` once the block succeeds. "-" or None is stdout."""
    if path is not None and path != "-":
        with (
            _named(path) as name,
            io.BufferedWriter(Outlet(name, "w")) if _is_stream(name) else _replacing(name) as file,
            _packed(file, name) as stream,
        ):
            yield stream
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    else:  # a notebook takes text only
        collected = io.BytesIO()
        yield collected
        print(collected.getvalue().decode(errors="replace"), end="")


def write_pieces(path: PathLike | None, pieces: Iterable[str]) -> None:
    """Write text as UTF-8, without holding all of it."""
    with atomic_output(path) as stream:
        size = 0
        for piece in pieces:
            size += stream.write(piece.encode())
            if failure_of(stream):
                return
            if size > MAX_BYTES and path not in (None, "-"):
                raise InputError(f"over {format_size(MAX_BYTES)}, the file could not be read back", str(path))


@contextlib.contextmanager
def _named(path: PathLike) -> Iterator[str]:
    """The path as text. What the system refuses within the block is told of that file."""
    name = file_name(path)
    try:
        yield name
    except CliqueColorError:  # a time limit is an OSError too
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


def _is_stream(name: str) -> bool:
    """Whether this is a device or a pipe, which must not be replaced."""
    if name.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    return os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))


def _require_writable(name: str) -> None:
    if stat.S_ISDIR(os.stat(name).st_mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


@contextlib.contextmanager
def _replacing(name: str, is_trial: bool = False) -> Iterator[IO[bytes]]:
    """A new file beside the one of this name. After the block it has taken that name, or is gone."""
    target = os.path.realpath(name)  # a link stays a link
    if not os.path.basename(name):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    with contextlib.suppress(FileNotFoundError):
        _require_writable(target)
    draft = os.path.join(os.path.dirname(target), f".cliquecolor-{os.urandom(6).hex()}.tmp")
    try:
        with io.BufferedWriter(Outlet(draft, "x")) as file:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            if is_trial:
                return
            os.fsync(file.fileno())  # some file systems tell only now that they are full
        os.replace(draft, target)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


@contextlib.contextmanager
def _packed(file: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    """What is written to this goes to the file, which is then finished."""
    module = COMPRESSIONS.get(os.path.splitext(name)[1].lower())
    if module is None:
        yield file
        finish(file)
        return
    library = importlib.import_module(module)
    # Without a name and a time in gzip's header, the same content gives the same bytes.
    archive = library.GzipFile("", "wb", 6, file, mtime=0) if module == "gzip" else library.open(file, "wb")
    with io.BufferedWriter(archive) as stream:
        yield stream
        size = stream.tell()
    finish(file)
    if file.seekable() and is_too_packed(size, file.tell()):
        cause = f"packed over {MAX_RATIO} times smaller, the file could not be read back; leave it unpacked"
        raise InputError(cause, name)
