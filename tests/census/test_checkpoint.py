import json
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

from cliquecolor.census.outcome import Outcome, Query, Unknown
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.core.errors import InputError

FIXTURE = Path(__file__).with_name("checkpoint-1.jsonl")
LINES = "Dhc\n" + "A_\n" * 3000 + "Dhc\n"  # what the fixture's run read, with --at-least 3
QUERY = Query(None, None)
OUTCOME = Outcome(Counter({(5, 3): 2, (70, None): 1}), bytearray(b"Dhc\n"), [Unknown("a:7", b":x", 3, None)])


def recalled(path, shards=2, job=None):
    with path.open("a+b") as file:
        checkpoint = Checkpoint(file, "census", job or {})
        records = [checkpoint.recall(index, "print") for index in range(shards)]
    return [record and QUERY.load(record) for record in records]


def record(path, *indices):
    with path.open("a+b") as file:
        checkpoint = Checkpoint(file, "census", {})
        for index in indices:
            checkpoint.record(index, "print", QUERY.dump(OUTCOME))


def test_a_file_cut_at_any_byte_keeps_its_whole_records_and_takes_more(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    path = tmp_path / "checkpoint"
    record(path, 1, 0)
    whole = path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        record(path, 2)
        lines = whole[:size].count(b"\n")
        assert recalled(path, 3) == [OUTCOME if lines > 2 else None, OUTCOME if lines > 1 else None, OUTCOME]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"[5, 3, 2]", b"[5, 3, 4]", "checkpoint:2: the line is damaged"),
        (b'"version": 1', b'"version": 2', "format version 2"),
        (b'"job": {}', b'"job": {"at_least": 4}', "different job"),
        (b'{"format"', b"Dhc\n", "not a checkpoint"),
    ],
)
def test_a_changed_file_is_refused_and_left_alone(tmp_path, old, new, cause):
    path = tmp_path / "checkpoint"
    record(path, 0, 1)
    changed = path.read_bytes().replace(old, new, 1)
    path.write_bytes(changed)
    with pytest.raises(InputError, match=cause):
        recalled(path)
    assert path.read_bytes() == changed


def test_a_checkpoint_of_version_1_is_resumed(cli, tmp_path):
    (tmp_path / "old").write_bytes(FIXTURE.read_bytes())
    (tmp_path / "lines").write_text(LINES, newline="\n")
    done = cli("census", "lines", "--checkpoint", "old", "--at-least", 3, "--json")
    assert (done.stdout, json.loads(done.stderr)["counts"]) == ("Dhc\nDhc\n", {"2": 3000, "3": 2})
    assert (tmp_path / "old").read_bytes() == FIXTURE.read_bytes()


@pytest.mark.parametrize(
    ("lines", "options"),
    [(LINES, []), (LINES, ["--at-least", 3, "--geng", "5"])]
    + [(lines, ["--at-least", 3]) for lines in ("", LINES[:4096], LINES.replace("A_", "A?"))],
    ids=["filter", "geng", "nothing", "fewer graphs", "other graphs"],
)
def test_a_checkpoint_is_refused_for_a_different_job(cli, tmp_path, lines, options):
    (tmp_path / "old").write_bytes(FIXTURE.read_bytes())
    done = cli("census", "--checkpoint", "old", *options, stdin=lines)
    assert done.returncode == 2
    assert "different job" in done.stderr


def test_a_killed_run_resumes_with_nothing_lost_or_counted_twice(cli, geng, tmp_path):
    job = ["census", "--geng", "-c 9", "--shards", "20", "--threads", "2", "--at-least", "2", "--json"]
    path = tmp_path / "checkpoint"
    path.touch()
    command = [sys.executable, "-m", "cliquecolor", *job, "--checkpoint", path]
    # Nobody reads its output, so the run cannot get to its end before it is killed.
    with subprocess.Popen(command, stdout=subprocess.PIPE) as killed:
        while path.read_bytes().count(b"\n") < 2 and killed.poll() is None:
            time.sleep(0.01)
        killed.kill()
    before = path.read_text().split("\n")[:-1]  # the last line may be torn
    resumed, straight = cli(*job, "--checkpoint", path), cli(*job)
    after = path.read_text().splitlines()
    assert (resumed.stdout, resumed.stderr) == (straight.stdout, straight.stderr)
    assert json.loads(resumed.stderr)["graphs"] == 261080
    assert 2 <= len(before) < 20
    assert after[: len(before)] == before
    assert sorted(json.loads(line)["shard"] for line in after[1:]) == list(range(20))
