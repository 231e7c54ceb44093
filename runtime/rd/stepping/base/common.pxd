from numpy cimport PyArray_DATA, ndarray

from rdec.generated.rd_loops cimport Kernels


cdef inline double* numbers(ndarray array) noexcept:
    return <double*>PyArray_DATA(array)


cdef inline double fitted(double dt, double remaining) noexcept:
    """Return a step of that length at most. Two equal ones are better than a sliver, for which gamma is ill-conditioned."""
    return remaining if remaining <= dt * (1 + 1e-9) else min(dt, remaining / 2)


cdef class OnDomain:
    cdef object operators, reference, team, halo
    cdef Kernels kernels
    cdef ndarray positions
    cdef bint is_alone

    cdef list sums(self, list found)
    cdef list maxima(self, list found)
    cdef ndarray summed(self, ndarray table)
    cdef ndarray raised(self, ndarray table)
    cdef store_derivatives(self, ndarray state, bint of_variables)


cdef class Extremes:
    #: The largest of: 1 at a state that is not physical, the squared speed, each u, and each -u.
    cdef list found

    cpdef bint is_physical(self)
    cpdef double speed(self)
    cpdef double largest(self)
    cpdef list high(self)
    cpdef list low(self)


cdef class ExtremesFinder(OnDomain):
    cdef ndarray values
    cdef Extremes constant

    cpdef Extremes state(self, ndarray state)
    cpdef Extremes boundary(self, list times)
    cpdef Extremes points(self, ndarray values, ndarray points)


cdef struct Rates:  # what a residual takes away or lets in, per time
    double loss     # the entropy, V . Phi
    double outflow  # the entropy that leaves through the boundary; known only where shocks are detected
    double inflow   # the volume that enters through outflow boundaries
    double work     # the entropy that a source brings


cdef class Residuals(OnDomain):
    cdef readonly ndarray nodal
    cdef ndarray cells, facets
    cdef list rows
    #: What is subtracted: those of an equilibrium.
    cdef Residuals steady
    cdef Rates steady_rates
    cdef bint has_jump

    cpdef Rates evaluate(self, int row, ndarray state, double nu, ndarray outside, ndarray S=*)


cdef class MassSolver(OnDomain):
    cdef ndarray inverse_diagonal, load, Mx, x, last
    cdef double low, high
    cdef bint is_nodal

    cpdef subtract(self, ndarray defect, double reduction, ndarray delta)
    cdef ndarray tested(self, ndarray defect)


cdef class PlainStep:
    cdef ndarray U, increment        # the state at its start, and the change of that
    cdef double dt
    cdef ndarray weights, residuals  # dt b_r, and this part's share of each Phi_r
    cdef Rates rates                 # dt sum_r b_r rates_r
    cdef bint is_smooth              # no discontinuity was found at its start
    cdef bint is_braked              # some of its friction is implicit


cdef class Outcome:
    cdef double dt, gamma, mass, entropy
    cdef double inflow     # the volume that has entered through outflows, before gamma
    cdef bint balanced     # the entropy is as was asked for
    cdef bint is_repeated  # it is shorter than was planned, since that has failed
