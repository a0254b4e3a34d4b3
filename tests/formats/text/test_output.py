import errno
import os

import pytest

from cliquecolor.core.errors import InputError, TimeLimitError
from cliquecolor.formats.text.document import read_document
from cliquecolor.formats.text.output import atomic_output, write_pieces
from tests.platforms import not_on_windows


@pytest.mark.parametrize(
    ("fault", "seen"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), InputError),
        (TimeLimitError("late"), TimeLimitError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
@pytest.mark.parametrize("name", ["out", "out.gz"])
def test_an_existing_file_survives_a_fault(tmp_path, name, fault, seen):
    (tmp_path / name).write_text("old")
    with pytest.raises(seen), atomic_output(tmp_path / name) as file:
        file.write(b"new")
        raise fault
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]


@pytest.mark.parametrize("suffix", [".gz", ".xz", ".bz2"])
def test_the_extension_picks_the_compression(tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    write_pieces(path, ["é" * 1000])
    assert path.stat().st_size < 200
    assert read_document(path).text == "é" * 1000


@not_on_windows("has no such permissions")
def test_a_link_and_the_permissions_are_kept(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    write_pieces(tmp_path / "link", ["new"])
    assert (tmp_path / "link").is_symlink()
    assert ((tmp_path / "file").read_text(), (tmp_path / "file").stat().st_mode & 0o777) == ("new", 0o600)


@not_on_windows("has no pipes among its files")
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_pieces(tmp_path / "pipe", ["new"])
        assert reader.read() == "new"


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "none" / "out"):
        with pytest.raises(InputError, match="cannot write") as caught:
            write_pieces(path, ["new"])
        assert caught.value.source == str(path)
