import bz2
import gzip
import io
import lzma
import sys
import zipfile

import pytest

from cliquecolor.core.errors import InputError
from cliquecolor.formats.text import document as text

PACKERS = [gzip.compress, lzma.compress, bz2.compress]
CONTENT = "".join(f"{i} {i * i}\n" for i in range(500))


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "in").write_bytes(data)
        return text.read_document(tmp_path / "in").text

    return read


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
def test_compression_is_known_by_content_in_a_file_and_in_a_pipe(pack, read, monkeypatch):
    data = pack(CONTENT.encode("utf-16"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
    assert read(data) == text.read_document("-").text == CONTENT


@pytest.mark.parametrize("pack", PACKERS)
def test_a_broken_archive_is_refused(pack, read):
    data = pack(CONTENT.encode())
    with pytest.raises(InputError, match="cut short"):
        read(data[:-20])
    with pytest.raises(InputError, match="archive is"):
        read(data[:200] + bytes(20) + data[220:])


@pytest.mark.parametrize("pack", PACKERS)
def test_a_damaged_later_part_of_an_archive_is_not_skipped(pack, read):
    data = pack(CONTENT.encode())
    assert read(data + data) == 2 * CONTENT
    with pytest.raises(InputError, match="archive is"):
        read(data + data[:12] + bytes(20) + data[32:])


def test_an_archive_that_unpacks_without_end_is_refused(read):
    with pytest.raises(InputError, match="times its size"):
        read(gzip.compress(b"1 2\n" * 2**20) * 1000)


def test_a_path_that_no_file_can_have_is_refused():
    with pytest.raises(InputError, match="cannot be read"):
        text.read_document("a\0b")


def test_a_file_over_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    for data in (b"1 2\n" * 300, gzip.compress(b"1 2\n" * 300)):
        with pytest.raises(InputError, match="over the limit"):
            read(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_names_that_are_no_prose_are_decoded_rightly(read, encoding):
    for content in ("ß 2\n", "½\tAnn\n", "€;€\n", "é,é\né,2\n", CONTENT + "Zoë ñ\n"):
        assert read(content.encode(encoding)) == content


def test_xml_is_decoded_as_it_declares(read):
    content = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'
    assert read(content.encode("iso-8859-2")) == content


def test_a_letter_in_two_encodings_is_refused(read):
    with pytest.raises(InputError, match="in UTF-8 and in another encoding"):
        read("é a\n".encode() + "é b\n".encode("cp1252"))


def test_what_is_not_text_is_refused(read, tmp_path):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("a", "1 2")
    for data, cause in [
        (bytes(range(256)), "binary"),
        (b"Ann,Bo\0\nBo,Cy\n", "damaged"),
        (bytes(range(256)) * 5000, "binary"),
        (CONTENT.encode() * 2 + bytes(9), "binary"),
        (archive.getvalue(), "zip archive"),
        (CONTENT.encode("utf-16")[:-1], "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(data)
    for path, cause in [(tmp_path, "folder"), (tmp_path / "none", "No such file")]:
        with pytest.raises(InputError, match=cause):
            text.read_document(path)
