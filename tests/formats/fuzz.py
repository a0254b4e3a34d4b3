"""Any bytes give a result or our own error. `python -m tests.formats.fuzz` checks that with atheris."""

import contextlib
import sys
import warnings
from unittest import mock


def feed(data):
    """Read the bytes in the way that the first of them picks."""
    from cliquecolor.api.files import read_input
    from cliquecolor.core.errors import InputError
    from cliquecolor.core.graph import Graph
    from cliquecolor.formats import catalog, coloring
    from cliquecolor.formats.decompositions import td
    from cliquecolor.formats.text.document import decode

    choice = data[0] % 32 if data else 0
    small = Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])
    with (
        mock.patch("cliquecolor.formats.builder.MAX_VERTICES", 10_000),  # millions of vertices are only slow
        mock.patch("cliquecolor.core.graph6.MAX_VERTICES", 10_000),
        warnings.catch_warnings(),
        contextlib.suppress(InputError),
    ):
        warnings.simplefilter("ignore", UserWarning)
        document = decode(data[1:], "in")
        if choice >= 29:
            (td.parse, coloring.parse_coloring, coloring.parse_lists)[choice - 29](document, small)
            return
        format = catalog.FORMATS[choice].name if choice < len(catalog.FORMATS) else None
        graph, _ = read_input(document, format)
        assert graph.indptr[-1] == len(graph.indices) and graph.indices.max(initial=-1) < graph.n
        assert len(set(graph.names)) == graph.n


def seeds():
    from cliquecolor.formats import catalog
    from tests.formats.samples import OTHERS, SAMPLES

    for name, text in SAMPLES.items():
        yield bytes([catalog.FORMATS.index(catalog.named(name))]) + text.encode()
    for text in [*SAMPLES.values(), *OTHERS]:
        yield b"\x1c" + text.encode()
    for choice, text in zip(b"\x1d\x1e\x1f", OTHERS[-3:], strict=True):
        yield bytes([choice]) + text.encode()


def main():
    import pathlib
    import tempfile

    import atheris

    with atheris.instrument_imports(include=["cliquecolor"]):
        for seed in seeds():
            feed(seed)
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds()):
            pathlib.Path(folder, str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, folder], feed)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
