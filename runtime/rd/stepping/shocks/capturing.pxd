from numpy cimport ndarray

from rdec.runtime.rd.stepping.base.common cimport Extremes, OnDomain, Outcome


cdef class Capturing(OnDomain):
    cdef bint has_edges  # whether the edge scheme takes the steps that the smooth one cannot
    cdef object bounds

    # For a step of the smooth scheme.
    cpdef note_data(self, Extremes data, progress)
    cdef bint finds_shock(self, ndarray U, Extremes met, bint had_shock)
    cdef bint keep_bounds(self, ndarray U, ndarray increment)
    cdef bint admits(self, ndarray U, ndarray state)

    # Only a form that `has_edges` is asked these.
    cdef ndarray converted(self, ndarray state)
    cdef tuple take_up(self, ndarray values)
    cdef Outcome step(self, ndarray values, progress, double remaining, ndarray out)
    cdef bint is_smooth_again(self, ndarray values, long steps)
