from unittest import mock

from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core import tuning
from cliquecolor.formats.text import scan
from tests.formats.reading import document

WORDS = st.text("0123456789", min_size=1, max_size=22) | st.text("019/:é-.", min_size=1, max_size=22)


@given(st.lists(st.lists(WORDS, max_size=4)), st.sampled_from([1, 30, 1000]))
def test_scanning_equals_splitting_wherever_the_blocks_end(rows, block):
    text = "\n".join(" \t".join(row) for row in rows)
    found = []
    with mock.patch.object(tuning, "SCAN_BLOCK", block):
        for lines in scan.scan(document(text)):
            for number, first, size in zip(lines.numbers, lines.first, lines.sizes, strict=True):
                found.append((number, lines.values[first : first + size].tolist()))
    assert found == [
        (number, [int(word) if word.isdigit() and len(word) <= 18 else scan.NO_NUMBER for word in row])
        for number, row in enumerate(rows, 1)
        if row
    ]
