"""`cliquecolor generate`: a graph of a seeded family."""

import inspect
from collections.abc import Callable
from functools import partial

import click

from cliquecolor import families
from cliquecolor.api.files import read_graph
from cliquecolor.cli import options, paths
from cliquecolor.cli.instance_files import graph_out, write_instance
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import excerpt

# Each with its parameters, of which those in brackets may be left out, and its summary.
FAMILIES: dict[str, tuple[Callable[..., families.Instance], str, str]] = {
    "band": (families.band, "N W P", "pairs at most W apart, each with probability P"),
    "partial-k-tree": (families.partial_k_tree, "N K P", "a K-tree's edges, each with probability P"),
    "parity-grid": (families.parity_grid, "R C [odd|even]", "2-colorable only if even; hard for SAT"),
    "complete-bipartite": (families.complete_bipartite, "A B", "sides of A and B vertices"),
    "labeled-joins": (families.labeled_joins, "N W P", "random joins of W labels"),
    "cograph": (families.cograph, "N [P]", "a cotree with joins of probability P"),
    "substitution": (families.substitution, "GRAPH M", "cocktail parties in a triangle-free GRAPH"),
    "mycielski": (families.mycielski, "P", "triangle-free, and needs P colors"),
    "gadget": (families.gadget, "Q", "the color selection gadget for Q colors"),
    "line-of-complete": (families.line_of_complete, "N", "the line graph of the complete graph"),
    "gnp": (families.gnp, "N P", "each pair with probability P"),
}
_LISTED = "\n".join(f"{name + ' ' + usage:27} {what}" for name, (_, usage, what) in FAMILIES.items())
_EXAMPLE = "cliquecolor generate band 300 20 0.5 -o band.gr --decomposition-out band.td"
_HELP = f"Generate a graph of a seeded family.\n\n\b\n{_LISTED}\n\n\b\nExample: {_EXAMPLE}"


@click.command(help=_HELP)
@click.argument("family", help="One of the families above.")
@click.argument(
    "parameters", metavar="PARAMETERS", type=options.FILE, nargs=-1, help="Its parameters, in order."
)
@options.seed
@options.flag("--shuffle", help="Rename the vertices at random.")
@graph_out(default="-")
@options.decomposition_out
@options.format
def generate(
    family: str,
    parameters: tuple[str, ...],
    seed: int,
    shuffle: bool,
    output: str,
    decomposition_out: str | None,
    format: str | None,
) -> None:
    name = family.lower().replace("_", "-")
    if name not in FAMILIES:
        raise InputError(f"there is no family {excerpt(name)}; choose from {', '.join(FAMILIES)}")
    build, usage, _ = FAMILIES[name]
    slots = [slot.strip("[]") for slot in usage.split()]
    given = dict(zip(slots, parameters, strict=False))
    paths.check_paths([given.get("GRAPH")], (output, paths.GRAPH), (decomposition_out, paths.DECOMPOSITION))
    if format is not None and "GRAPH" not in slots:
        raise InputError("--format is for a graph that is read; the extension of -o picks the output format")
    if "seed" in inspect.signature(build).parameters:
        build = partial(build, seed=seed)
    try:
        if not len(slots) - usage.count("[") <= len(parameters) <= len(slots):
            raise InputError("the number of parameters is wrong")
        instance = build(*(_value(slot, word, format) for slot, word in given.items()))
    except InputError as error:
        raise error if error.source else InputError(error.cause, f"{name} {usage}") from None
    if decomposition_out is not None and instance.decomposition is None:
        raise InputError(f"{family} comes without a decomposition; `cliquecolor decompose` finds one")
    graph, decomposition = families.shuffled(instance, seed) if shuffle else instance
    write_instance(graph, output, decomposition, decomposition_out)


def _value(slot: str, word: str, format: str | None) -> object:
    if slot == "GRAPH":
        return read_graph(word, format)
    if slot == "odd|even":
        if word.lower() not in ("odd", "even"):
            raise InputError(f"the parity must be odd or even, not {excerpt(word)}")
        return word.lower() == "odd"
    try:
        return int(word) if word.isdecimal() else float(word)  # the family checks the rest
    except ValueError:
        raise InputError(f"{slot} must be a number, not {excerpt(word)}") from None
