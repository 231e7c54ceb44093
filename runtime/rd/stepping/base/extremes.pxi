# The extremes of some states, over all ranks.

cdef class Extremes:
    """`a | b` has those of both."""

    def __cinit__(self, list found):
        self.found = found

    def __or__(self, Extremes other):
        return Extremes([max(<double>a, <double>b) for a, b in zip(self.found, other.found)])

    cpdef bint is_physical(self):
        """Return whether all is finite, and all that must be positive is."""
        return not self.found[0]

    cpdef double speed(self):
        return sqrt(self.found[1])

    cpdef double largest(self):
        """Return the largest absolute value."""
        return max(0.0, max(self.found[2:]))

    cpdef list high(self):
        return self.found[2 : 1 + len(self.found) // 2]

    cpdef list low(self):
        return [-x for x in self.found[1 + len(self.found) // 2 :]]


cdef class ExtremesFinder(OnDomain):
    """Finds them for the states of one run."""

    def __init__(self, operators):
        self.values = None if self.reference.is_nodal else operators.vector()
        if not operators.boundary.depends_on_time:
            self.constant = self.boundary([operators.boundary.start])

    cpdef Extremes state(self, ndarray state):
        """Return those of a state at its nodes."""
        if self.values is None or self.operators.holds_values:
            return self.points(state, self.positions)
        self.kernels.to_nodes(state, self.values)
        return self.points(self.values, self.positions)

    cpdef Extremes boundary(self, list times):
        """Return those of the states that are given outside."""
        if self.constant is not None:
            return self.constant
        values, points = self.operators.boundary.given(times)
        return self.points(values, points)

    cpdef Extremes points(self, ndarray values, ndarray points):
        return Extremes(self.maxima(self.kernels.extremes(values, points)))
