"""A record of the finished shards, from which a killed run resumes.

The file is JSON Lines: a header with the format's version and the job, then a line for each shard, appended
and synced as it finishes. A kill can tear only the last line, which is then dropped and its shard redone.
"""

import json
import os
import stat
import warnings
import zlib
from typing import IO, Any, TypeAlias

from cliquecolor.core.errors import InputError, InputWarning

Key: TypeAlias = int | str
Record: TypeAlias = dict[str, Any]  # as JSON has it

VERSION = 1

_LONGEST_HEADER = 1 << 20


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _checksum(record: Record) -> int:
    return zlib.crc32(_line(record))


class Checkpoint:
    """The checkpoint of a command's `job`, in a file opened with mode "a+b".

    Only the shards' places stay in memory. If the file can take no more, the work goes on without it.
    """

    def __init__(self, file: IO[bytes], command: str, job: Record) -> None:
        self._file = file
        self._command = command
        self._format = f"cliquecolor {command} checkpoint"
        self._places: dict[Key, int] = {}
        header = _line({"format": self._format, "version": VERSION, "job": job})
        self._is_full = False
        if not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
            raise InputError("a checkpoint must be a regular file", file.name)
        file.seek(0)
        found = file.readline(_LONGEST_HEADER)
        if found != header and header.startswith(found):  # new, or killed while it was being begun
            try:
                file.truncate(0)
                self._append(header)
            except OSError as error:
                raise InputError(f"cannot write the checkpoint: {error.strerror}", file.name) from None
        else:
            self._check_header(found, job)
            self._index()

    def recall(self, key: Key, fingerprint: str) -> Record | None:
        """The outcome of a shard, if an earlier run finished it."""
        if key not in self._places:
            return None
        self._file.seek(self._places.pop(key))
        record: Record = json.loads(self._file.readline())
        if record["fingerprint"] != fingerprint:
            raise self._other_job("its graphs differ from these")
        return record

    def record(self, key: Key, fingerprint: str, outcome: Record) -> None:
        record = {"shard": key, "fingerprint": fingerprint, **outcome}
        try:
            if not self._is_full:  # a line after a torn one would leave the file damaged
                self._append(_line({**record, "crc32": _checksum(record)}))
        except OSError as error:
            self._is_full = True
            cause = f"cannot write the checkpoint: {error.strerror}; the work goes on, but is not recorded"
            warnings.warn(f"{self._file.name}: {cause}", InputWarning, stacklevel=1)

    def check_all_recalled(self) -> None:
        if self._places:
            raise self._other_job("it has more graphs than these")

    def _append(self, line: bytes) -> None:
        # Past the buffer, which would try a failed write again when the file is closed.
        self._file.seek(0, os.SEEK_END)
        while line:
            line = line[os.write(self._file.fileno(), line) :]
        os.fsync(self._file.fileno())
        self._file.seek(0, os.SEEK_END)

    def _check_header(self, line: bytes, job: Record) -> None:
        header = _parse(line)
        if header.get("format") != self._format or not line.endswith(b"\n"):
            cause = f"this is not a checkpoint of `{self._command}`"
            raise InputError(f"{cause}; name another file", self._file.name)
        if header.get("version") != VERSION:
            cause = f"the checkpoint has format version {header.get('version')}"
            raise InputError(f"{cause}; this release reads {VERSION}", self._file.name)
        if header.get("job") != job:
            raise self._other_job(json.dumps(header.get("job")))

    def _index(self) -> None:
        place = self._file.tell()
        for number, line in enumerate(self._file, start=2):
            if not line.endswith(b"\n"):
                self._file.truncate(place)
                return
            record = _parse(line)
            if record.pop("crc32", None) != _checksum(record):
                raise InputError("the line is damaged; delete it to redo its shard", self._file.name, number)
            self._places[record["shard"]] = place
            place += len(line)

    def _other_job(self, detail: str) -> InputError:
        cause = f"the checkpoint is of a different job ({detail})"
        return InputError(f"{cause}; name another file", self._file.name)


def _parse(line: bytes) -> Record:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
