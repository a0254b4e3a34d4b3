"""What all the searches of one run share."""

from typing import NamedTuple

from cliquecolor.core.limits import Limits
from cliquecolor.search.sat.process import Children


class Context(NamedTuple):
    limits: Limits
    children: Children  # they have half of the memory; local search and tables have a quarter each
    seed: int
