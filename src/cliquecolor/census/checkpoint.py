"""A record of the finished shards, from which a killed census resumes.

The file is JSON Lines: a header with the format's version and the job, then a line for each shard, appended
and synced as it finishes. A kill can tear only the last line, which is then dropped and its shard redone.
"""

import json
import os
import zlib
from collections import Counter
from typing import IO, Any

from cliquecolor.census.outcome import Outcome, Unknown
from cliquecolor.core.errors import InputError

FORMAT = "cliquecolor census checkpoint"
VERSION = 1

_LONGEST_HEADER = 1 << 20


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _checksum(record: dict[str, Any]) -> int:
    return zlib.crc32(_line(record))


class Checkpoint:
    """The checkpoint of `job`, in a file opened with mode "a+b". Only the shards' places stay in memory."""

    def __init__(self, file: IO[bytes], job: dict[str, object]) -> None:
        self._file = file
        self._places: dict[int, int] = {}
        header = _line({"format": FORMAT, "version": VERSION, "job": job})
        if not file.seekable():
            raise InputError("a checkpoint must be a regular file", file.name)
        file.seek(0)
        found = file.readline(_LONGEST_HEADER)
        if found != header and header.startswith(found):  # new, or killed while it was being begun
            file.truncate(0)
            self._append(header)
        else:
            self._check_header(found, job)
            self._index()

    def recall(self, index: int, fingerprint: str) -> Outcome | None:
        """The outcome of a shard, if an earlier run finished it."""
        if index not in self._places:
            return None
        self._file.seek(self._places.pop(index))
        record = json.loads(self._file.readline())
        if record["fingerprint"] != fingerprint:
            raise self._other_job("its graphs differ from these")
        return Outcome(
            Counter({(order, value): number for order, value, number in record["tally"]}),
            bytearray(record["matches"], "latin-1"),
            [Unknown(place, line.encode("latin-1"), *bounds) for place, line, *bounds in record["unknown"]],
        )

    def record(self, index: int, fingerprint: str, outcome: Outcome) -> None:
        record = {
            "shard": index,
            "fingerprint": fingerprint,
            "tally": [[order, value, number] for (order, value), number in outcome.tally.items()],
            "matches": outcome.matches.decode("latin-1"),
            "unknown": [[place, line.decode("latin-1"), *bounds] for place, line, *bounds in outcome.unknown],
        }
        self._append(_line({**record, "crc32": _checksum(record)}))

    def check_all_recalled(self) -> None:
        if self._places:
            raise self._other_job("it has more graphs than these")

    def _append(self, line: bytes) -> None:
        self._file.seek(0, os.SEEK_END)
        self._file.write(line)
        self._file.flush()
        os.fsync(self._file.fileno())

    def _check_header(self, line: bytes, job: dict[str, object]) -> None:
        header = _parse(line)
        if header.get("format") != FORMAT or not line.endswith(b"\n"):
            raise InputError("this is not a checkpoint of a census; name another file", self._file.name)
        if header.get("version") != VERSION:
            raise InputError(
                f"the checkpoint has format version {header.get('version')}; this release reads {VERSION}",
                self._file.name,
            )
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
        return InputError(
            f"the checkpoint is of a different job ({detail}); name another file", self._file.name
        )


def _parse(line: bytes) -> dict[str, Any]:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
