from numpy cimport ndarray


cdef class Forcing:
    cdef bint is_braked  # whether some of the friction of a smooth step is implicit

    cpdef bint has_shore(self, ndarray U)
    cdef double longest_step(self, ndarray U, double t)
    cdef note_step(self, ndarray U, double dt, progress)

    # For the smooth scheme.
    cdef ndarray begin(self, ndarray U, double t, double dt)
    cdef ndarray at_stage(self, ndarray state, double t)
    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out)

    # For the edge scheme, whose kernel has the friction.
    cdef ndarray formulas(self, ndarray values, double t)
    cdef ndarray roughness(self)
