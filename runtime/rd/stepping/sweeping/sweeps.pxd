from numpy cimport ndarray

from rdec.runtime.rd.stepping.base.common cimport Extremes, ExtremesFinder, MassSolver, OnDomain, PlainStep, Residuals
from rdec.runtime.rd.stepping.forcing.forcing cimport Forcing


cdef class StepSize(OnDomain):
    cdef Extremes met, outside  # of all that the planned step meets, and of the boundary
    cdef ExtremesFinder finder
    cdef Forcing forcing
    cdef double reach, span
    cdef bint looks_ahead

    cpdef double limit(self, Extremes extremes)
    cdef double plan(self, ndarray state, Extremes inside, double t, double remaining)


cdef class Sweep:
    cdef ndarray nodes, rows, block, weights
    cdef list deltas, guesses
    cdef double reduction

    cdef ndarray weigh(self, int m, double dt)


cdef class Sweeps(OnDomain):
    cdef readonly int order
    cdef Forcing forcing
    cdef PlainStep taken
    cdef Residuals residuals
    cdef MassSolver mass
    cdef list sweeps
    cdef object exteriors
    cdef ndarray increment, euler, state, defect, weights, stage_rates
    cdef double nu
    cdef bint is_diagonal, iterates

    cdef PlainStep step(self, ndarray U, double t, double dt, bint smooth, bint iterates)

    # Its own parts.
    cdef lay_out(self, list plans)
    cdef evaluate(self, int row, ndarray state, ndarray outside, ndarray S)
    cdef guess(self, Sweep sweep, ndarray known)
    cdef correct(self, ndarray delta, double reduction, bint from_zero)
    cdef find_defect(self, ndarray delta)
    cdef PlainStep record(self, ndarray U, double dt, bint smooth)
