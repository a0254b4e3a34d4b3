import pytest

from tests.formats.reading import check, refuse

GENERAL = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("%MatrixMarket matrix coordinate pattern symmetric\n\n3 3 1\n\n2 1\n", "1-2 3", ""),
        ("MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", "1-2 3", ""),
        ("% no banner\n3 3 1\n2 1\n", "1-2 3", ""),
        ("3 3 2\n2 1 0.5\n3 2 0.5\n", "1-2 2-3", "2 weights"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 1\n2 1\n", "1-2 3", ""),
        (GENERAL + "2 2 2\n1 2 1\n2 1 1\n", "1-2", ""),
        (GENERAL + "3 3 2\n1 2 -0.0e+00\n2 3 1e-10\n", "2-3 1", "entries that are zero"),
        ("%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 2\n", "1-2", "1 weight"),
        ("%%MatrixMarket matrix array integer general\n3 3\n" + "\n".join("000001010"), "2-3 1", ""),
        ("%%MatrixMarket matrix array integer symmetric\n3 3\n" + "\n".join("001010"), "1-3 2-3", ""),
        ("%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n0\n1\n", "1-2 2-3", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    assert check(text, edges, warning).format == "mtx"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (GENERAL + "3 3 2\n1 2 1\n", 3, "cut short"),
        ("3 3 3\n1 2\n2 3\n", 3, "cut short"),
        (GENERAL + "3 3 2\n1 2 1\n2 3", 4, "3 numbers"),
        (GENERAL + "2 3 1\n1 2 1\n", 2, "not square"),
        (GENERAL + "2 2 1\n1 3 1\n", 3, "1..2, not '3'"),
        (GENERAL + "4000000000 4000000000 0\n", 2, "over the limit"),
    ],
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause)
