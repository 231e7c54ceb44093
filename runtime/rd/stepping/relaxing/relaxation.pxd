from numpy cimport ndarray

from rdec.runtime.rd.stepping.base.common cimport OnDomain, Outcome, PlainStep
from rdec.runtime.rd.stepping.shocks.capturing cimport Capturing


cdef struct Measure:  # integrals at X + gamma d, in the order of `line_entropy`
    double entropy
    double mass       # of the first component
    double change     # the entropy less that of U
    double slope      # its derivatives by gamma
    double curvature
    double remainder  # if X is U, by how much at most that parabola misses zero at gamma = 0
    double size       # of the entropy's terms, by which their round-off is known
    double mass_slope
    double gamma


cdef class LineSearch(OnDomain):
    cdef ndarray U, X, d
    cdef bint lumped, is_energy
    cdef double offset  # the energy of X less that of U
    cdef list found
    cdef Measure at_one, latest

    cdef LineSearch along(self, ndarray U, ndarray X, ndarray d, double offset)
    cdef double rise(self)
    cdef list masses(self)
    cdef double relative_change(self)
    cdef (double, double) totals(self, double gamma)
    cdef double excess(self, double P)
    cdef double root(self, double P, double reach)
    cdef double level(self, double P)

    # Its own parts.
    cdef list products(self)
    cdef (double, double) expansion(self, const Measure* at, double e) noexcept
    cdef bint reaches(self, const Measure* at, double e) noexcept
    cdef double refined(self, const Measure* at, double P, double e) noexcept
    cdef Measure measure(self, double gamma)


cdef bint is_usable(double gamma) noexcept
cdef bint is_plausible(double gamma) noexcept


cdef class Relaxation(OnDomain):
    cdef str kind
    cdef bint may_correct
    cdef Capturing capturing
    cdef LineSearch plain, other
    cdef ndarray out
    cdef list scratch

    cpdef tuple totals(self, ndarray U)
    cdef Outcome finish(self, PlainStep step, double crossings, bint last_try, ndarray out)

    # Its own parts.
    cdef Outcome near_one(self, double P)
    cdef Outcome corrected(self, double P)
    cdef bint admits(self, Outcome outcome, bint is_shifted)
    cdef Outcome moved(self, LineSearch line, double gamma, bint balanced)
    cdef LineSearch appendix_line(self, PlainStep step)
    cdef list vectors(self)
