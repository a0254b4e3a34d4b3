"""The arguments and options that several commands take, each declared once."""

from typing import Annotated

from cliquecolor.cli.parameters import Argument, Option

GraphFile = Annotated[str, Argument(metavar="GRAPH", help="A graph file, or - for standard input.")]
Format = Annotated[
    str | None, Option("--format", metavar="NAME", help="The graph's format, if not the detected one.")
]
Colors = Annotated[int, Option("-k", metavar="K", min=0, help="Use colors 1..K.")]
OptionalColors = Annotated[int | None, Option("-k", metavar="K", min=0, help="Use colors 1..K only.")]
Decomposition = Annotated[
    str | None, Option("--decomposition", metavar="FILE", help="A decomposition: .td, .nwk or .cw.")
]
DecompositionOut = Annotated[
    str | None, Option("--decomposition-out", metavar="FILE", help="Write the decomposition here.")
]
Lists = Annotated[
    str | None, Option("--lists", metavar="FILE", help="Allowed colors: `vertex color color ...` a line.")
]
Cliques = Annotated[
    str,
    Option(
        "--cliques", metavar="maximal|maximum|R", help="Which cliques must not be monochromatic: R is a size."
    ),
]
Singletons = Annotated[bool, Option("--singletons", help="Count an isolated vertex as a maximal clique.")]
Timeout = Annotated[float | None, Option("--timeout", metavar="SECONDS", help="Give up after this long.")]
Memory = Annotated[
    str | None, Option("--memory", metavar="SIZE", help="Working memory, such as 512M.  [default: 4G]")
]
Threads = Annotated[
    int | None, Option("--threads", metavar="N", help="Threads to use.  [default: all cores]")
]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
Checkpoint = Annotated[
    str | None, Option("--checkpoint", metavar="FILE", help="Record finished work here, and resume from it.")
]
Seed = Annotated[int, Option("--seed", metavar="N", help="The seed of all random choices.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Verbose = Annotated[bool, Option("-v", "--verbose", help="Explain each choice on standard error.")]
