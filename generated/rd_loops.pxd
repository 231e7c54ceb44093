# Written by rdec from rd/caller/loops.pxd.j2; do not edit.

cimport cython
from numpy cimport ndarray

# What the prebuilt caller passes to a loop, and what it gets back.

cdef union Argument:
    double* array
    double number

cdef struct Findings:
    double* values
    int count

ctypedef Findings (*Runner)(void* problem, int loop, const Argument* arguments, Py_ssize_t rows, int threads) noexcept nogil

@cython.final
cdef class Kernels:
    cdef Runner runner
    cdef void* problem
    cdef object arrays, memory
    cdef Py_ssize_t nodes, entries
    cdef public int threads  # no more than at the start

    cdef list run(self, int loop, const Argument* arguments, Py_ssize_t rows)
    cpdef list cell_residuals(self, ndarray U, ndarray S, double nu, ndarray steady, ndarray Phi, ndarray by_cell)
    cpdef list boundary_residuals(self, ndarray U, ndarray outside, ndarray steady, ndarray Phi, ndarray by_facet)
    cpdef list fill(self, double value, ndarray table)
    cpdef list add_viscosity(self, ndarray X, double reach, double low, double high, ndarray Y)
    cpdef list combine(self, int count, ndarray weights, ndarray Phi, ndarray load)
    cpdef list correct(self, ndarray defect, bint from_zero, ndarray delta)
    cpdef list shift(self, ndarray X, double gamma, ndarray d, ndarray Y)
    cpdef list extremes(self, ndarray values, ndarray positions)
    cpdef list hessians(self, ndarray values, ndarray H)
    cpdef list line_products(self, ndarray X, ndarray d, bint lumped)
    cpdef list store_derivatives(self, ndarray U, bint of_variables)
    cpdef list add_mass(self, ndarray X, double factor, ndarray Y)
    cpdef list start_chebyshev(self, double new, ndarray inverse_diagonal, ndarray load, ndarray x, ndarray last)
    cpdef list chebyshev_step(self, double old, double new, ndarray inverse_diagonal, ndarray load, ndarray Mx, ndarray x, ndarray last)
    cpdef list to_nodes(self, ndarray X, ndarray Y)
    cpdef list from_nodes(self, ndarray X, ndarray Y)
    cpdef list from_nodal(self, ndarray X, ndarray Y)
    cpdef list add_nodal_load(self, ndarray X, double factor, ndarray Y)
    cpdef list add_nodal_mass(self, ndarray X, double factor, ndarray Y)
    cpdef list line_entropy(self, ndarray U, ndarray X, ndarray d, double gamma, bint whole)
    cpdef list detect(self, ndarray U, ndarray inverse_scales)
    cpdef list find_inadmissible(self, ndarray before, ndarray after, ndarray positions, double share, double low, double high)
    cpdef list split_friction(self, ndarray U, ndarray roughness, double dt, ndarray shares)
    cpdef list add_friction(self, ndarray values, ndarray shares, double dt, ndarray S)
    cpdef list brake(self, ndarray U, ndarray delta, ndarray shares, double dt, ndarray out)
    cpdef list reconstruct(self, ndarray S, ndarray steady, ndarray marks, double dt, ndarray middle, ndarray seen)
    cpdef list edge_fluxes(self, ndarray marks)
    cpdef list facet_fluxes(self, ndarray outside)
    cpdef list outflow_terms(self, ndarray marks)
    cpdef list close_rim(self)
    cpdef list update(self, ndarray U, ndarray S, ndarray steady, double dt, ndarray marks, ndarray out)
    cpdef list measure(self, ndarray U, ndarray S, ndarray steady)
    cpdef list rim_account(self)
    cpdef list wave_velocities(self, ndarray W, ndarray positions, ndarray out)
