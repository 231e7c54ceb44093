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
    cpdef list cell_residuals(self, ndarray U, ndarray S, double nu, bint smooth, ndarray steady, ndarray low, ndarray Phi, ndarray by_cell)
    cpdef list boundary_residuals(self, ndarray U, ndarray outside, ndarray steady, ndarray low, ndarray Phi, ndarray by_facet)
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
    cpdef list monotone_cells(self, ndarray U, ndarray S, ndarray steady, ndarray Phi, ndarray by_cell)
    cpdef list monotone_boundary(self, ndarray U, ndarray outside, ndarray steady, ndarray Phi, ndarray by_facet)
    cpdef list edge_antidiffusion(self, ndarray delta, int count, ndarray weights, ndarray high, double step, ndarray low, ndarray A, ndarray B)
    cpdef list boundary_antidiffusion(self, int count, ndarray weights, ndarray high, double step, ndarray low, ndarray B)
    cpdef list clear_bounds(self, ndarray bounds)
    cpdef list add_shapes(self, ndarray U, ndarray X, ndarray shapes)
    cpdef list find_frames(self, ndarray positions, ndarray shapes, ndarray widths, ndarray frames, ndarray bends)
    cpdef list find_bounds(self, ndarray U, ndarray X, ndarray A, ndarray frames, ndarray bends, ndarray bounds)
    cpdef list widen_by_inflow(self, ndarray X, ndarray outside, ndarray frames, ndarray bounds)
    cpdef list least_bends(self, ndarray frames, ndarray bounds, ndarray bends)
    cpdef list spread_bends(self, ndarray frames, ndarray bends, ndarray found)
    cpdef list find_factors(self, ndarray X, ndarray positions, ndarray shapes, ndarray frames, ndarray bounds, ndarray bends, double large_range, ndarray B, ndarray factors, ndarray activity)
    cpdef list limit_waves(self, ndarray frames, ndarray factors, ndarray A)
    cpdef list add_edge_fluxes(self, ndarray X, ndarray room, ndarray A, ndarray total, ndarray activity)
    cpdef list finish_update(self, ndarray X, ndarray room, ndarray B, ndarray total, double step, ndarray low, ndarray delta)
    cpdef list find_inadmissible(self, ndarray before, ndarray after, ndarray positions, double share, double low, double high)
    cpdef list sum_fluxes(self, ndarray A, ndarray room)
    cpdef list find_room(self, ndarray X, ndarray B, double low, double high, ndarray room)
    cpdef list tangential_residuals(self, ndarray U, ndarray table)
    cpdef list straighten_fronts(self, ndarray U, ndarray normals, ndarray table, double step, ndarray delta)
    cpdef list split_friction(self, ndarray U, ndarray roughness, double dt, ndarray shares)
    cpdef list add_friction(self, ndarray values, ndarray shares, double dt, ndarray S)
    cpdef list brake(self, ndarray U, ndarray delta, ndarray shares, double dt, double film, ndarray out)
