"""The loop of the clique oracle."""

from cliquecolor.cliques.yates cimport zeta
from cliquecolor.core.bits cimport Word


def zeta_or(Word[::1] words):
    """In a power of two of words, OR each words[T] into words[S] for all the supersets S of T."""
    cdef int dimensions = len(words).bit_length() - 1
    with nogil:
        zeta(&words[0], dimensions, False)
