# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
"""The memory of one run, and the calls into its step loop. The numerics are in the kernels."""

import numpy as np

from rdec.generated.loop import LOOP

from .collocation import SAMPLES as SAMPLE_POINTS, TO_SERIES, collocation_tables
from .radau import radau_tables
from .refinement import lane_tables, refinement_tables
from .results import checked_result, event_value

cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_GET_ITEM
from libc.string cimport memcpy, memset

cnp.import_array()

cdef extern from "Python.h":
    Py_ssize_t references "Py_REFCNT"(PyObject*)

cdef enum:
    MAX_ROWS = 2100  # above the most stages that a tableau may have

include "run.pxi"
include "callbacks.pxi"

cdef Loop* loop = <Loop*><size_t>LOOP


cdef inline double* data(array):
    return <double*>cnp.PyArray_DATA(<cnp.ndarray?>array)


cdef inline void point(void* function, size_t address) noexcept:
    (<size_t*>function)[0] = address


cdef class Stepper:
    """Runs a `Problem`. Times and states are recorded into the arrays given to `record_into`."""

    cdef Run run
    cdef Rows states, slopes, lent, vectors
    cdef object fun, eta, eta_gradient, error, tables, outputs, linearization
    cdef readonly object problem
    #: Keeps alive what the run points to.
    cdef list kept
    cdef bint vectorized, compiled

    def __init__(self, problem):
        cdef Run* run = &self.run
        self.problem, self.kept = problem, []
        self.fun, self.vectorized = problem.fun, problem.vectorized
        run.t, run.t_end = problem.t0, problem.t_end
        run.direction = -1 if run.t_end < run.t else 1
        run.owner = <void*>self
        run.parameters = data(problem.parameters)
        self.set_kernel(problem.kernel)
        self.set_control(problem.steps, problem.kernel)
        self.allocate(problem.y0, problem.kernel)
        self.set_relaxation(problem.relaxation)
        if problem.kernel.is_collocation:
            self.set_collocation(len(problem.kernel.seed_nodes))
        if problem.kernel.is_implicit:
            self.set_implicit(problem.kernel)
        if problem.events:
            self.set_events(problem.events)

    def __dealloc__(self):
        loop.release(&self.run)

    cdef void* room(self, Py_ssize_t size) except NULL:
        """Return so many bytes of zeros, aligned for any vector register."""
        cdef cnp.npy_intp length = size + 64
        self.kept.append(cnp.PyArray_ZEROS(1, &length, cnp.NPY_UINT8, 0))
        return <void*>((<size_t>data(self.kept[len(self.kept) - 1]) + 63) // 64 * 64)

    cdef void set_kernel(self, kernel):
        """Take each function from the kernel if it has it, and else call Python for it."""
        cdef Run* run = &self.run
        cdef dict own = kernel.functions
        run.step.sweeps, run.step.evaluate = kernel.sweeps, &evaluate
        point(&run.slopes, own.get("slopes", <size_t>&slopes))
        point(&run.slope_at, own.get("slope_at", <size_t>&slope_at))
        point(&run.entropy, own.get("entropy", <size_t>&entropy))
        point(&run.gradient, own.get("gradient", <size_t>&gradient))
        point(&run.event, own.get("event", <size_t>&event))
        point(&run.stages, own.get("stages", 0))
        point(&run.conclude, own.get("conclude", 0))
        point(&run.estimate, own.get("estimate", 0))
        point(&run.step_in_lanes, own.get("step_in_lanes", 0))
        point(&run.refine_in_lanes, own.get("refine_in_lanes", 0))
        point(&run.expose_seeds, own.get("expose_seeds", 0))
        point(&run.jacobian, own.get("jacobian", <size_t>&jacobian))
        point(&run.factor, own.get("factor", <size_t>&factor))
        point(&run.damp, own.get("damp", <size_t>&damp))
        point(&run.sweep_in_lanes, own.get("sweep_in_lanes", 0))
        run.solve, self.compiled = &solve, "slopes" in own
        run.workspace = self.room(kernel.workspace)
        run.seeds = len(kernel.seed_slots)
        cdef int* slots = <int*>self.room(run.seeds * sizeof(int))
        for k, slot in enumerate(kernel.seed_slots):
            slots[k] = slot
        run.seed_slots = slots

    cdef void set_control(self, steps, kernel):
        cdef Control* control = &self.run.control
        control.adaptive, control.h, control.max_step = steps.adaptive, steps.first, steps.largest
        control.rtol, control.rtol_stride = data(steps.rtol), steps.rtol.size > 1
        control.atol, control.atol_stride = data(steps.atol), steps.atol.size > 1
        control.exponent = 1.0 / (kernel.error_order + 1)
        # At very high order, 0.8 would aim at an error below round-off.
        control.safety = max(0.8, 0.02**control.exponent)
        if kernel.is_collocation:  # without a predictor, a rejected step is all lost
            control.safety = 0.65 if self.compiled else 0.7

    cdef void allocate(self, y0, kernel):
        cdef Run* run = &self.run
        cdef bint doubling = run.control.adaptive and run.estimate == NULL and not (kernel.is_collocation or kernel.is_implicit)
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
        relax.kind = given.kind
        relax.conserve, relax.incremental = given.conserve, given.incremental
        relax.weights = NULL if given.weights is None else data(given.weights)
        self.run.projection.count = given.count
        self.run.watch.drift = <double*>self.room(given.count * sizeof(double))
        self.eta, self.eta_gradient = given.eta, given.gradient
        if relax.kind == ENTROPY:
            # A slot that neither a step nor its refinement uses.
            self.run.gradient_slot = max(len(self.slopes.arrays), self.problem.kernel.order)
            self.slopes.reserve(self.run.gradient_slot + 1)

    cdef void set_collocation(self, int nodes):
        cdef Collocation* co = &self.run.collocation
        cdef Py_ssize_t n = self.run.step.n
        tables = collocation_tables(nodes)
        co.nodes, co.together = nodes, self.vectorized
        co.c, co.theta, co.twice = data(tables.c), data(tables.theta), data(tables.twice)
        co.probe_weights, co.to_samples = data(tables.probe_weights), data(tables.to_samples)
        co.columns, co.lobatto = data(tables.columns), data(tables.lobatto)
        co.is_wary = self.problem.kernel.is_rough
        co.probes = <double*>self.room((PROBES + nodes + REMEMBERED + 2) * n * sizeof(double))
        co.states = co.probes + PROBES * n
        co.history = co.states + nodes * n
        co.end_slope, co.scale = co.history + REMEMBERED * n, co.history + (REMEMBERED + 1) * n
        co.velocity = <int*>memset(self.room(n * sizeof(int)), -1, n * sizeof(int))

    cdef void set_implicit(self, kernel):
        cdef Implicit* im = &self.run.implicit
        cdef Py_ssize_t n = self.run.step.n, block = MOST_NODES * MOST_NODES
        im.nodes, im.sweeps, self.run.control.safety = self.run.seeds, kernel.sweeps, 0.9
        tables = radau_tables(im.nodes)
        im.c, im.between = data(tables.packed), tables.between
        im.shifts, im.theta = im.c + MOST_NODES, im.c + 2 * MOST_NODES
        im.to_modes, im.from_modes = im.theta + block, im.theta + 2 * block
        im.to_slopes, im.to_series, im.probes = im.theta + 3 * block, im.theta + 4 * block, im.theta + 5 * block
        im.Z = <double*>self.room((2 * MOST_NODES + 3) * n * sizeof(double))
        im.series, im.scale = im.Z + MOST_NODES * n, im.Z + 2 * MOST_NODES * n
        im.rows = im.scale + n
        if self.run.sweep_in_lanes == NULL:
            from .linearization import Linearization

            self.linearization = Linearization(self.problem)
            im.rows, im.renewal = data(self.linearization.rows), self.linearization.renewal

    cdef void set_events(self, given):
        cdef Events* events = &self.run.events
        self.prepare_dense_output()
        events.count, events.points, events.to_series = len(given), data(SAMPLE_POINTS), data(TO_SERIES)
        events.each = <Event*>self.room(events.count * sizeof(Event))
        events.scratch = <double*>self.room(SAMPLES * self.run.step.n * sizeof(double))
        for k, each in enumerate(given):
            events.each[k].direction, events.each[k].limit = each.direction, each.limit

    def prepare_dense_output(self):
        """Make room for the solution inside a step."""
        cdef Refinement* table = &self.run.refinement
        if self.tables is not None:
            return
        kernel = self.problem.kernel
        self.tables = tables = refinement_tables(0 if kernel.is_implicit else kernel.order, kernel.seed_nodes)
        table.sweeps, table.nodes = tables.sweeps, tables.c.size
        table.c, table.first, table.slots = data(tables.c), data(tables.first), <int*>data(tables.slots)
        table.again, table.last = data(tables.again), data(tables.last)
        if self.run.refine_in_lanes:
            self.kept.append(lane_tables(kernel.seed_nodes))
            table.in_lanes = data(self.kept[len(self.kept) - 1])
        self.states.reserve(max(table.nodes, self.run.seeds) - 1)
        self.slopes.reserve(table.nodes)
        for k in range(2 * (self.run.relaxation.kind in (ENERGY, ENTROPY))):
            self.run.scratch[k] = <double*>self.room(self.run.step.n * sizeof(double))

    def set_limits(self, double t_end, double max_step):
        """Change the end of the run, and the longest step."""
        self.run.t_end, self.run.control.max_step = t_end, max_step

    def found_events(self):
        """Return rows of a time, the number of an event, and the state as real numbers."""
        rows = np.empty((self.run.events.size, self.run.step.n + 2))
        if rows.size:
            memcpy(data(rows), self.run.events.found, rows.nbytes)
        return rows

    def record_into(self, t, y, gamma, bint every_step):
        """Go on recording in these arrays, which have one row per output."""
        cdef Record* out = &self.run.record
        self.outputs = t, y, gamma
        out.t, out.y, out.gamma = data(t), data(y), data(gamma)
        out.capacity, out.every_step = len(t), every_step

    def start(self):
        """Prepare the first step, and return the status."""
        return self.checked(loop.start(&self.run))

    def advance(self, long long steps):
        """Take up to so many steps, and return the status."""
        cdef int status
        if self.compiled:
            with nogil:
                status = loop.advance(&self.run, steps)
        else:
            status = loop.advance(&self.run, steps)
        return self.checked(status)

    cdef int checked(self, int status) except -1:
        if status == RAISED:
            error, self.error = self.error, None
            raise error
        if status == NO_MEMORY:
            raise MemoryError
        return status

    cdef copied(self, const double* vector):
        array = np.empty_like(self.problem.y0)
        memcpy(data(array), vector, self.run.step.n * sizeof(double))
        return array

    def last_step(self):
        """Return the solution over the step just taken."""
        self.prepare_dense_output()
        self.checked(loop.refine(&self.run))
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
    def jacobians(self):
        return self.run.implicit.jacobians

    @property
    def factorisations(self):
        return self.run.implicit.factorisations

    @property
    def accepted(self):
        return self.run.accepted

    @property
    def rejected(self):
        return self.run.rejected

    @property
    def notices(self):
        return self.run.watch.notices

    @property
    def stiffness(self):
        return self.run.watch.stiffness

    @property
    def noise(self):
        return self.run.watch.noise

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
        times = np.ascontiguousarray(times, float)
        y0 = self.stepper.problem.y0
        states = np.empty((len(times), y0.size), y0.dtype)
        cdef int told = self.stepper.run.watch.notices
        self.stepper.checked(
            loop.interpolate(&self.stepper.run, &self.piece, len(times), data(times), data(states))
        )
        if self.stepper.run.watch.notices != told:
            from .outcomes import Notices

            Notices(self.stepper, told).tell()
        return states

    def __reduce__(self):
        """A copy has the polynomial alone, since the user's functions may not be picklable."""
        from .dense import Polynomial

        rows = self.table.view(self.stepper.problem.y0.dtype)
        return Polynomial, (self.piece.t0, self.piece.t1, rows)
