# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
"""The memory of one run, and the calls into its step loop. The numerics are in the kernels."""

import numpy as np

from rdec.generated.loop import LOOP

from .refinement import refinement_tables
from .results import checked_result

cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_GET_ITEM
from libc.string cimport memcpy

cnp.import_array()

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)

cdef enum:
    MAX_ROWS = 2100  # above the most stages that a tableau may have

include "run.pxi"
include "callbacks.pxi"

ctypedef int (*StageFunction)(Step*, double) noexcept nogil
ctypedef int (*BlockFunction)(Step*, double, Py_ssize_t, Py_ssize_t) noexcept nogil


cdef inline double* data(array):
    return <double*>cnp.PyArray_DATA(<cnp.ndarray?>array)


cdef class Stepper:
    """Runs a `Problem`. Times and states are recorded into the arrays given to `record_into`."""

    cdef Run run
    cdef Loop* loop
    cdef Rows states, slopes, lent, vectors
    cdef object problem, fun, eta, eta_gradient, error, tables, workspace, outputs
    cdef bint vectorized, compiled

    def __init__(self, problem):
        cdef Run* run = &self.run
        kernel, steps = problem.kernel, problem.steps
        self.problem = problem
        self.compiled = kernel.loop != 0
        self.loop = <Loop*><size_t>(kernel.loop or LOOP)
        self.fun, self.vectorized = problem.fun, problem.vectorized
        run.t, run.t_end = problem.t0, problem.t_end
        run.direction = -1 if run.t_end < run.t else 1
        run.owner = <void*>self
        run.stages = <StageFunction><size_t>kernel.stages
        run.conclude = <BlockFunction><size_t>kernel.conclude
        run.estimate = <StageFunction><size_t>kernel.estimate
        run.step.sweeps = kernel.sweeps
        run.step.evaluate, run.slopes = &evaluate, &slopes
        run.entropy, run.gradient = &entropy, &gradient
        run.parameters = data(problem.parameters)
        self.workspace = np.zeros(kernel.workspace + 64, np.uint8)
        run.workspace = <void*>((<size_t>data(self.workspace) + 63) // 64 * 64)
        self.set_control(steps, kernel)
        self.allocate(problem.y0, kernel)
        self.set_relaxation(problem.relaxation)

    cdef void set_control(self, steps, kernel):
        cdef Control* control = &self.run.control
        control.adaptive, control.h, control.max_step = steps.adaptive, steps.first, steps.largest
        control.rtol, control.rtol_stride = data(steps.rtol), steps.rtol.size > 1
        control.atol, control.atol_stride = data(steps.atol), steps.atol.size > 1
        control.exponent = 1.0 / (kernel.error_order + 1)
        # At very high order, 0.8 would aim at an error below round-off.
        control.safety = max(0.8, 0.02**control.exponent)

    cdef void allocate(self, y0, kernel):
        cdef Run* run = &self.run
        cdef bint doubling = run.control.adaptive and not kernel.estimate
        self.states, self.slopes, self.lent, self.vectors = Rows(y0), Rows(y0), Rows(y0), Rows(y0)
        states, slopes = kernel.rows_with_estimate if run.control.adaptive else kernel.rows
        self.states.reserve(states)
        self.slopes.reserve(max(slopes, 2))
        self.vectors.reserve(6 if doubling else 3)
        self.vectors.arrays[0][:] = y0
        run.control.partner = y0.dtype == complex
        run.step.n = y0.size * (1 + run.control.partner)
        run.step.u, run.step.f = self.states.pointers, self.slopes.pointers
        run.step.y, run.step.d = self.vectors.pointers[0], self.vectors.pointers[1]
        run.y_carry = self.vectors.pointers[2]
        for k in range(3 * doubling):
            run.control.spare[k] = self.vectors.pointers[3 + k]

    cdef void set_relaxation(self, given):
        cdef Relaxation* relax = &self.run.relaxation
        if given is None:
            return
        relax.kind = ENERGY if given.is_energy else ENTROPY
        relax.conserve, relax.incremental = given.conserve, given.incremental
        relax.weights = NULL if given.weights is None else data(given.weights)
        if relax.kind == ENTROPY:
            self.eta, self.eta_gradient = given.eta, given.gradient
            self.lent.reserve(1)
            # A slot that neither a step nor its refinement uses.
            self.run.gradient_slot = max(len(self.slopes.arrays), self.problem.kernel.order)
            self.slopes.reserve(self.run.gradient_slot + 1)

    def prepare_dense_output(self):
        """Make room for the solution inside a step."""
        cdef Refinement* table = &self.run.refinement
        if self.tables is not None:
            return
        kernel = self.problem.kernel
        self.tables = tables = refinement_tables(kernel.order, kernel.seed_nodes, kernel.seed_slots)
        table.sweeps, table.nodes, table.seeds = tables.sweeps, tables.c.size, tables.seed_slots.size
        table.c, table.first = data(tables.c), data(tables.first)
        table.again, table.last = data(tables.again), data(tables.last)
        table.slots, table.seed_slots = <int*>data(tables.slots), <int*>data(tables.seed_slots)
        self.states.reserve(max(table.nodes, table.seeds) - 1)
        self.slopes.reserve(table.nodes)

    def record_into(self, t, y, gamma, bint every_step):
        """Go on recording in these arrays, which have one row per output."""
        cdef Record* out = &self.run.record
        self.outputs = t, y, gamma
        out.t, out.y, out.gamma = data(t), data(y), data(gamma)
        out.capacity, out.every_step = len(t), every_step

    def start(self):
        """Prepare the first step, and return the status."""
        return self.checked(self.loop.start(&self.run))

    def advance(self, long long steps):
        """Take up to so many steps, and return the status."""
        cdef int status
        if self.compiled:
            with nogil:
                status = self.loop.advance(&self.run, steps)
        else:
            status = self.loop.advance(&self.run, steps)
        return self.checked(status)

    cdef int checked(self, int status) except -1:
        if status == RAISED:
            error, self.error = self.error, None
            raise error
        return status

    cdef copied(self, const double* vector):
        array = np.empty_like(self.problem.y0)
        memcpy(data(array), vector, self.run.step.n * sizeof(double))
        return array

    def last_step(self):
        """Return the solution over the step just taken."""
        self.prepare_dense_output()
        self.checked(self.loop.refine(&self.run))
        return Interpolant(self)

    @property
    def y(self):
        return self.copied(self.run.step.y)

    @property
    def t(self):
        return self.run.t

    @property
    def h(self):
        return abs(self.run.h)

    @property
    def gamma(self):
        return self.run.gamma

    @property
    def evaluations(self):
        return self.run.evaluations

    @property
    def accepted(self):
        return self.run.accepted

    @property
    def rejected(self):
        return self.run.rejected

    @property
    def recorded(self):
        return self.run.record.count


cdef class Interpolant:
    """A copy of the solution over one step."""

    cdef Stepper stepper
    cdef Piece piece
    cdef double* coefficients[64]
    cdef cnp.ndarray table

    def __init__(self, Stepper stepper):
        cdef Py_ssize_t n = stepper.run.step.n
        cdef int k
        self.stepper, self.piece = stepper, stepper.run.piece
        self.table = np.empty((self.piece.terms + 2, n))
        cdef double* rows = data(self.table)
        self.piece.y0 = <double*>memcpy(rows, self.piece.y0, n * sizeof(double))
        self.piece.y1 = <double*>memcpy(rows + n, self.piece.y1, n * sizeof(double))
        for k in range(self.piece.terms):
            self.coefficients[k] = rows + (k + 2) * n
            memcpy(self.coefficients[k], self.piece.coefficients[k], n * sizeof(double))
        self.piece.coefficients = self.coefficients

    def __call__(self, times):
        """Return the states at some times, one in each row."""
        cdef Run* run = &self.stepper.run
        cdef Py_ssize_t k, n = run.step.n
        times = np.ascontiguousarray(times, float)
        y0 = self.stepper.problem.y0
        states, scratch = np.empty((len(times), y0.size), y0.dtype), np.empty(2 * n)
        cdef double* t = data(times)
        cdef double* y = data(states)
        cdef double* a = data(scratch)
        for k in range(len(times)):
            self.stepper.checked(self.stepper.loop.interpolate(run, &self.piece, t[k], y + k * n, a, a + n))
        return states
