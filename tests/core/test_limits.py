import threading

import pytest

from cliquecolor.core.errors import InputError, MemoryLimitError, TimeLimitError
from cliquecolor.core.limits import Limits, format_size, parse_size


@pytest.mark.parametrize(
    ("text", "size"),
    [("4G", 4 << 30), ("1.5 GiB", 3 << 29), ("512mb", 512 << 20), ("100", 100), (7, 7), (1e9, 10**9)],
)
def test_sizes_are_read_as_people_write_them(text, size):
    assert parse_size(text) == size


@pytest.mark.parametrize("text", ["", "G", "-1G", "0", "4X", "nan", "9" * 400])
def test_anything_else_is_no_size(text):
    with pytest.raises(InputError, match="not an amount of memory"):
        parse_size(text)


def test_sizes_of_any_magnitude_are_printed():
    assert [format_size(size) for size in (5, 38 << 30, 1000 << 20, 1 << 5000)] == [
        "5 bytes",
        "38 GiB",
        "1000 MiB",
        "2^5000 bytes",
    ]


def test_the_deadline_ends_a_wait_for_work_that_never_looks_up():
    release, ended = threading.Event(), []
    limits = Limits(timeout=0.2)

    def work():
        part = limits.share()
        with part.on_stop(lambda: ended.append(part.flag[0])):
            release.wait()

    with pytest.raises(TimeLimitError, match=r"time limit of 0\.2 s"):
        limits.run(work)
    release.set()
    assert limits.flag[0]
    assert ended == [1]


def test_running_out_of_memory_is_a_limit_and_no_crash():
    with pytest.raises(MemoryLimitError):
        Limits().run(lambda: bytearray(1 << 60))
