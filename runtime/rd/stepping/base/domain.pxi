# The way to the kernels, and to the other ranks.

cdef class OnDomain:
    """Works on this rank's part of the mesh. The calls to other ranks cost nothing if there are none."""

    def __cinit__(self, operators, *_, **__):
        self.operators, self.reference, self.kernels = operators, operators.reference, operators.kernels
        self.team, self.halo, self.positions = operators.team, operators.halo, operators.positions
        self.is_alone = self.team.size == 1

    cdef list sums(self, list found):
        return found if self.is_alone else self.team.sum(found)

    cdef list maxima(self, list found):
        return found if self.is_alone else self.team.max(found)

    cdef ndarray summed(self, ndarray table):
        """Add the other ranks' shares to a table with a row for each node."""
        return table if self.is_alone else self.halo.add(table)

    cdef ndarray raised(self, ndarray table):
        """Raise its rows to those of the other ranks."""
        return table if self.is_alone else self.halo.max(table)

    cdef store_derivatives(self, ndarray state, bint of_variables):
        """Keep the normal derivatives of a state or of its entropy variables, for the next loop."""
        self.kernels.store_derivatives(state, of_variables)
        if not self.is_alone:
            self.halo.fill_ghosts(self.operators.arrays.derivatives)
