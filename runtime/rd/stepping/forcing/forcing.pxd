from numpy cimport ndarray

from rdec.runtime.rd.stepping.base.common cimport MassSolver


cdef class Forcing:
    cdef bint has_shore  # whether some land is dry at the start of the step
    cdef bint is_braked  # whether some of its friction is implicit

    cpdef find_shore(self, ndarray U)
    cdef double longest_step(self, ndarray U, double t)
    cdef leave_out_shore(self, MassSolver mass)
    cdef ndarray begin(self, ndarray U, double t, double dt)
    cdef ndarray at_stage(self, ndarray state, double t)
    cdef ndarray brake(self, ndarray U, ndarray delta, double dt, ndarray out)
