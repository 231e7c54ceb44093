# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
# cython: binding=False
# Written by rdec from rd/caller/loops.pyx.j2; do not edit.
"""Calls the loops of any residual distribution kernel, from Python or from compiled code."""

cimport cython
from numpy cimport PyArray_DATA, PyArray_DIM, PyArray_IS_C_CONTIGUOUS, PyArray_SIZE, import_array

import_array()

cdef enum:
    SMALL = 20000  # on shorter vectors, a loop is too brief for other Python threads to gain from it

cdef inline double* data(ndarray array) except? NULL:
    if array is None:
        return NULL
    if not PyArray_IS_C_CONTIGUOUS(array):
        raise ValueError("a kernel needs contiguous arrays")
    return <double*>PyArray_DATA(array)

@cython.final
cdef class Kernels:
    """The loops of a kernel's module on the arrays of one mesh. Each returns what it finds, if anything."""

    def __init__(self, module, arrays, int threads):
        cdef size_t runner, problem
        runner, problem, self.memory = module.prepare(arrays, threads)
        self.runner, self.problem, self.arrays, self.threads = <Runner>runner, <void*>problem, arrays, threads
        self.nodes, self.entries = len(arrays.inverse_lumped), arrays.inverse_lumped.size

    cdef list run(self, int loop, const Argument* arguments, Py_ssize_t rows):
        cdef Findings found
        if self.entries < SMALL:
            found = self.runner(self.problem, loop, arguments, rows, self.threads)
        else:
            with nogil:
                found = self.runner(self.problem, loop, arguments, rows, self.threads)
        if not found.values:
            raise NotImplementedError(f"this kernel was built without loop {loop}")
        return [found.values[c] for c in range(found.count)] if found.count else None

    cpdef list cell_residuals(self, ndarray U, ndarray S, double nu, ndarray steady, ndarray Phi, ndarray by_cell):
        cdef Argument a[6]
        a[0].array = data(U)
        a[1].array = data(S)
        a[2].number = nu
        a[3].array = data(steady)
        a[4].array = data(Phi)
        a[5].array = data(by_cell)
        return self.run(0, a, 0)

    cpdef list boundary_residuals(self, ndarray U, ndarray outside, ndarray steady, ndarray Phi, ndarray by_facet):
        cdef Argument a[5]
        a[0].array = data(U)
        a[1].array = data(outside)
        a[2].array = data(steady)
        a[3].array = data(Phi)
        a[4].array = data(by_facet)
        return self.run(1, a, 0)

    cpdef list fill(self, double value, ndarray table):
        cdef Argument a[2]
        a[0].number = value
        a[1].array = data(table)
        return self.run(2, a, PyArray_SIZE(table))

    cpdef list add_viscosity(self, ndarray X, double reach, double low, double high, ndarray Y):
        cdef Argument a[5]
        a[0].array = data(X)
        a[1].number = reach
        a[2].number = low
        a[3].number = high
        a[4].array = data(Y)
        return self.run(3, a, 0)

    cpdef list combine(self, int count, ndarray weights, ndarray Phi, ndarray load):
        cdef Argument a[4]
        a[0].number = count
        a[1].array = data(weights)
        a[2].array = data(Phi)
        a[3].array = data(load)
        return self.run(4, a, self.entries)

    cpdef list correct(self, ndarray defect, bint from_zero, ndarray delta):
        cdef Argument a[3]
        a[0].array = data(defect)
        a[1].number = from_zero
        a[2].array = data(delta)
        return self.run(5, a, self.entries)

    cpdef list shift(self, ndarray X, double gamma, ndarray d, ndarray Y):
        cdef Argument a[4]
        a[0].array = data(X)
        a[1].number = gamma
        a[2].array = data(d)
        a[3].array = data(Y)
        return self.run(6, a, self.entries)

    cpdef list extremes(self, ndarray values, ndarray positions):
        cdef Argument a[2]
        a[0].array = data(values)
        a[1].array = data(positions)
        return self.run(7, a, PyArray_DIM(values, 0))

    cpdef list hessians(self, ndarray values, ndarray H):
        cdef Argument a[2]
        a[0].array = data(values)
        a[1].array = data(H)
        return self.run(8, a, PyArray_DIM(values, 0))

    cpdef list line_products(self, ndarray X, ndarray d, bint lumped):
        cdef Argument a[3]
        a[0].array = data(X)
        a[1].array = data(d)
        a[2].number = lumped
        return self.run(9, a, 0)

    cpdef list store_derivatives(self, ndarray U, bint of_variables):
        cdef Argument a[2]
        a[0].array = data(U)
        a[1].number = of_variables
        return self.run(10, a, 0)

    cpdef list add_mass(self, ndarray X, double factor, ndarray Y):
        cdef Argument a[3]
        a[0].array = data(X)
        a[1].number = factor
        a[2].array = data(Y)
        return self.run(11, a, 0)

    cpdef list start_chebyshev(self, double new, ndarray inverse_diagonal, ndarray load, ndarray x, ndarray last):
        cdef Argument a[5]
        a[0].number = new
        a[1].array = data(inverse_diagonal)
        a[2].array = data(load)
        a[3].array = data(x)
        a[4].array = data(last)
        return self.run(12, a, self.entries)

    cpdef list chebyshev_step(self, double old, double new, ndarray inverse_diagonal, ndarray load, ndarray Mx, ndarray x, ndarray last):
        cdef Argument a[7]
        a[0].number = old
        a[1].number = new
        a[2].array = data(inverse_diagonal)
        a[3].array = data(load)
        a[4].array = data(Mx)
        a[5].array = data(x)
        a[6].array = data(last)
        return self.run(13, a, self.entries)

    cpdef list to_nodes(self, ndarray X, ndarray Y):
        cdef Argument a[2]
        a[0].array = data(X)
        a[1].array = data(Y)
        return self.run(14, a, 0)

    cpdef list from_nodes(self, ndarray X, ndarray Y):
        cdef Argument a[2]
        a[0].array = data(X)
        a[1].array = data(Y)
        return self.run(15, a, 0)

    cpdef list from_nodal(self, ndarray X, ndarray Y):
        cdef Argument a[2]
        a[0].array = data(X)
        a[1].array = data(Y)
        return self.run(16, a, 0)

    cpdef list add_nodal_load(self, ndarray X, double factor, ndarray Y):
        cdef Argument a[3]
        a[0].array = data(X)
        a[1].number = factor
        a[2].array = data(Y)
        return self.run(17, a, 0)

    cpdef list add_nodal_mass(self, ndarray X, double factor, ndarray Y):
        cdef Argument a[3]
        a[0].array = data(X)
        a[1].number = factor
        a[2].array = data(Y)
        return self.run(18, a, 0)

    cpdef list line_entropy(self, ndarray U, ndarray X, ndarray d, double gamma, bint whole):
        cdef Argument a[5]
        a[0].array = data(U)
        a[1].array = data(X)
        a[2].array = data(d)
        a[3].number = gamma
        a[4].number = whole
        return self.run(19, a, 0)

    cpdef list detect(self, ndarray U, ndarray inverse_scales):
        cdef Argument a[2]
        a[0].array = data(U)
        a[1].array = data(inverse_scales)
        return self.run(20, a, 0)

    cpdef list find_inadmissible(self, ndarray before, ndarray after, ndarray positions, double share, double low, double high):
        cdef Argument a[6]
        a[0].array = data(before)
        a[1].array = data(after)
        a[2].array = data(positions)
        a[3].number = share
        a[4].number = low
        a[5].number = high
        return self.run(21, a, self.nodes)

    cpdef list split_friction(self, ndarray U, ndarray roughness, double dt, ndarray shares):
        cdef Argument a[4]
        a[0].array = data(U)
        a[1].array = data(roughness)
        a[2].number = dt
        a[3].array = data(shares)
        return self.run(22, a, self.nodes)

    cpdef list add_friction(self, ndarray values, ndarray shares, double dt, ndarray S):
        cdef Argument a[4]
        a[0].array = data(values)
        a[1].array = data(shares)
        a[2].number = dt
        a[3].array = data(S)
        return self.run(23, a, self.nodes)

    cpdef list brake(self, ndarray U, ndarray delta, ndarray shares, double dt, ndarray out):
        cdef Argument a[5]
        a[0].array = data(U)
        a[1].array = data(delta)
        a[2].array = data(shares)
        a[3].number = dt
        a[4].array = data(out)
        return self.run(24, a, self.nodes)

    cpdef list reconstruct(self, ndarray S, ndarray steady, ndarray marks, double dt, ndarray middle, ndarray seen):
        cdef Argument a[6]
        a[0].array = data(S)
        a[1].array = data(steady)
        a[2].array = data(marks)
        a[3].number = dt
        a[4].array = data(middle)
        a[5].array = data(seen)
        return self.run(25, a, 0)

    cpdef list edge_fluxes(self, ndarray marks):
        cdef Argument a[1]
        a[0].array = data(marks)
        return self.run(26, a, 0)

    cpdef list facet_fluxes(self, ndarray outside):
        cdef Argument a[1]
        a[0].array = data(outside)
        return self.run(27, a, 0)

    cpdef list outflow_terms(self, ndarray marks):
        cdef Argument a[1]
        a[0].array = data(marks)
        return self.run(28, a, 0)

    cpdef list close_rim(self):
        cdef Argument* a = NULL
        return self.run(29, a, 0)

    cpdef list update(self, ndarray U, ndarray S, ndarray steady, double dt, ndarray marks, ndarray out):
        cdef Argument a[6]
        a[0].array = data(U)
        a[1].array = data(S)
        a[2].array = data(steady)
        a[3].number = dt
        a[4].array = data(marks)
        a[5].array = data(out)
        return self.run(30, a, 0)

    cpdef list measure(self, ndarray U, ndarray S, ndarray steady):
        cdef Argument a[3]
        a[0].array = data(U)
        a[1].array = data(S)
        a[2].array = data(steady)
        return self.run(31, a, 0)

    cpdef list rim_account(self):
        cdef Argument* a = NULL
        return self.run(32, a, 0)

    cpdef list wave_velocities(self, ndarray W, ndarray positions, ndarray out):
        cdef Argument a[3]
        a[0].array = data(W)
        a[1].array = data(positions)
        a[2].array = data(out)
        return self.run(33, a, PyArray_DIM(W, 0))
