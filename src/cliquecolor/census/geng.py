"""Shards that nauty's geng generates where they are classified, so that no graph crosses the network."""

import re
import shutil
import subprocess
from typing import IO, NamedTuple, cast

from cliquecolor.census.batch import read_batches
from cliquecolor.census.outcome import Outcome, Query
from cliquecolor.core import processes
from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits

# Switches, the order and a range of edges. A further word would be res/mod, or a file for geng to overwrite.
_SWITCHES = re.compile(r"-[A-Za-z0-9]+")
_OPERANDS = re.compile(r"[0-9]+( [0-9]+(:[0-9]+)?)?")
_OTHER_OUTPUT = set("hnuy")
_MATCH_COPIES = 6  # several shards wait their turn for each thread, and a checkpoint takes copies


class GengShard(NamedTuple):
    arguments: str  # as `parse_arguments` gives them, followed by res/mod

    def fingerprint(self) -> str:
        return f"geng {self.arguments}"

    def classify(self, query: Query, limits: Limits) -> Outcome:
        name = self.fingerprint()
        command = [_find_geng(), "-q", *self.arguments.split()]
        outcome = Outcome()
        with processes.start(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as geng:
            try:
                with limits.on_stop(geng.kill):
                    for batch in read_batches(cast(IO[bytes], geng.stdout), name):
                        outcome.extend(batch.classify(query, limits))
                        if outcome.bad_line:
                            break
                        held = _MATCH_COPIES * len(outcome.matches)
                        limits.require(held, "the matches need {} so far", name, "--shards")
                    else:
                        geng.wait()
            finally:
                geng.kill()
            complaint = cast(IO[bytes], geng.stderr).read().decode(errors="replace").strip()
        limits.check()
        if geng.returncode and not outcome.bad_line:
            cause = complaint.splitlines()[0].removeprefix(">E ") if complaint else "it was ended early"
            raise InputError(f"failed with exit code {geng.returncode}: {cause}", name)
        return outcome


def _find_geng() -> str:
    path = shutil.which("nauty-geng") or shutil.which("geng")
    if path is None:
        raise InputError("--geng needs nauty's geng or nauty-geng on the PATH, on every worker")
    return path


def parse_arguments(text: str) -> str:
    """The arguments for geng, if they make it do nothing but write graphs."""
    switches = [word for word in text.split() if _SWITCHES.fullmatch(word)]
    operands = [word for word in text.split() if not _SWITCHES.fullmatch(word)]
    if not _OPERANDS.fullmatch(" ".join(operands)):
        expected = 'switches, an order and perhaps a range of edges, as in "-c 10 9:20"'
        raise InputError(f"--geng takes {expected}, not {text!r}")
    if unwanted := _OTHER_OUTPUT.intersection("".join(switches)):
        raise InputError(f"--geng cannot take -{min(unwanted)}, which changes what geng writes")
    return " ".join(switches + operands)
