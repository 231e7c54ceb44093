from numpy cimport ndarray

from rdec.runtime.rd.stepping.base.common cimport Extremes, OnDomain, Residuals


cdef class Capturing(OnDomain):
    cdef bint keeps_bounds  # whether it has a monotone scheme to fall back on, so that a shorter step may succeed
    cdef bint is_limiting   # whether the present step is limited against oscillations too
    cdef double low, high   # the range that a scalar is kept in; else all numbers

    # Around a step.
    cpdef note_data(self, Extremes data, progress)
    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock)
    cdef bint shock_remains(self, ndarray U, Extremes met)
    cdef bint admits(self, ndarray state)

    # Within its sweeps.
    cdef begin(self, ndarray U, ndarray S, ndarray outside, ndarray later, bint smooth)
    cdef Residuals low_order(self)
    cdef bint accepts(self, ndarray delta, bint is_final)
    cdef correct(self, ndarray delta, ndarray weights, Residuals high, double step, bint is_final, ndarray out)
    cdef finish(self, double dt, ndarray increment)

    cdef Residuals keep_steady(self, ndarray U, ndarray S, ndarray outside)
