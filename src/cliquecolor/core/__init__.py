"""What everything stands on: the graph, the problem, limits, errors and bit sets."""

# This refuses a processor without POPCNT. It comes first, as every kernel takes `core._cython` from here.
from cliquecolor.core import builds as builds
