cpdef enum:  # the numbers of three profiles
    MAXIMAL_CLIQUE  # of every clique that is maximal in G
    NO_CLIQUE
    SINGLE_VERTEX  # at a leaf

cpdef enum:
    LARGE = 12  # cliques are so seldom monochromatic from this size on that sizes are counted no further


cdef struct Merge:  # a row of two words
    int part[2]  # a profile of r, and one of s
    int whole  # the profile of t that they merge into
    int size  # of the smallest such clique
