import gzip

import pytest

from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.formats.cnf import read_cnf

pytestmark = pytest.mark.filterwarnings("error")

PLAIN = "p cnf 4 2\n1 -2 0\n2 3 0\n"


@pytest.fixture
def read(tmp_path):
    def read(contents):
        path = tmp_path / "f.cnf"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        formula = read_cnf(path)
        return formula.variables, formula.clauses

    return read


@pytest.mark.parametrize(
    "contents",
    [
        PLAIN,
        PLAIN + "%\n0\n\n",
        PLAIN + "% 0",
        "p cnf 4 2\n1 -2 0\n2 3\n%\n0\n",
        "p cnf 4 2\n1\n-2\n0 2\n3\n0\n",
        "p cnf 4 2\n1 -2 0 2 3",
        "c one\n%\ncomment\np cnf 4 2 c two\n1 c 7 0\nc 8 0\n-2 0 # three\n% four\n2 3 0 // five\nc",
        "\n P  CNF\t4  2 \n\t+1 \N{MINUS SIGN}2 1 0\n\n02 3 0\n",
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(PLAIN.encode(), mtime=0),
    ],
)
def test_a_formula_is_read_as_people_have_it(read, contents):
    assert read(contents) == (4, [(1, -2), (2, 3)])


def test_an_announced_empty_clause_is_kept(read):
    assert read("p cnf 1 2\n1 0\n0\n%\n0\n") == (1, [(1,), ()])
    assert read("p cnf 0 1\n0\n") == (0, [()])
    assert read("p cnf 0 0\n") == (0, [])


@pytest.mark.parametrize(
    ("contents", "warning", "expected"),
    [
        ("1 -2 0\n", "the `p cnf` line is missing", (2, [(1, -2)])),
        ("p cnf 1 1\n1 5 0\n", "the variable 5 occurs", (5, [(1, 5)])),
        ("p cnf 1 1\n1 0\n-1 0\n", "all were read", (1, [(1,), (-1,)])),
        ("p cnf 1 1\n1 0\n0\n", "not read as an empty clause", (1, [(1,)])),
    ],
)
def test_a_header_that_disagrees_gets_a_warning(read, contents, warning, expected):
    with pytest.warns(InputWarning, match=warning):
        assert read(contents) == expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "not DIMACS CNF"),
        ("1 2\n2 3\n", "not DIMACS CNF"),
        ("p edge 2 1\ne 1 2\n", r"f\.cnf:1: expected `p cnf VARIABLES CLAUSES`"),
        ("p wcnf 2 1 9\n9 1 2 0\n", r"f\.cnf:1: expected `p cnf"),
        ("p cnf 2 1\nx1 2 0\n", r"f\.cnf:2: expected a literal"),
        ("p cnf 2 1\n1 -0 2 0\n", r"f\.cnf:2: expected a literal"),
        ("p cnf 2 1\n" + "9" * 5000, r"f\.cnf:2: expected a literal"),
        ("p cnf 2 3\n1 0\n2 0\n", r"f\.cnf:1: .* cut short"),
        (PLAIN + PLAIN, r"f\.cnf:4: the `p` line must come once"),
        (PLAIN + "%\n0\n1 0\n", r"f\.cnf:6: a clause follows the closing %"),
    ],
    ids=lambda value: value[:30],
)
def test_a_file_whose_meaning_is_unclear_is_refused(read, contents, message):
    with pytest.raises(InputError, match=message):
        read(contents)
