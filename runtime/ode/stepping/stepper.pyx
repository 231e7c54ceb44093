# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
"""Binds a problem to the step loop, and calls that. The numerics are in the kernels."""

import numpy as np

from ...memory import check_memory, explained
from ..checks.results import checked_result, event_value
from ..tables.events import POINTS, TO_SERIES
from ..tables.gauss import gauss_tables
from ..tables.radau import radau_tables
from ..tables.refinement import lane_tables, refinement_tables

cimport cython
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_GET_ITEM
from libc.string cimport memcpy, memset

from rdec.generated.loop cimport *

cnp.import_array()

include "arena.pxi"
include "rows.pxi"
include "callbacks.pxi"
include "algebra.pxi"
include "methods.pxi"
include "interpolant.pxi"

cdef str SMALLER_STEP = "take a lower order, or fewer unknowns"


@cython.final
cdef class Statistics:
    """The counters of a run, its last step, and what its notices refer to."""

    cdef readonly long long evaluations, jacobians, factorisations, accepted, rejected
    cdef readonly real h, gamma, stiffness, noise


@cython.final
cdef class Stepper:
    """Runs a `Problem`. Times and states are recorded into the arrays given to `record_into`."""

    cdef Run run
    cdef Arena arena
    cdef Callbacks calls
    cdef object tables, outputs
    cdef readonly object problem

    def __init__(self, problem):
        cdef Run* run = &self.run
        self.problem, self.arena, self.calls = problem, Arena(), Callbacks(problem)
        run.t, run.t_end = problem.t0, problem.t_end
        run.direction = -1 if run.t_end < run.t else 1
        self.set_system(problem.kernel.functions)
        self.set_tolerance(problem.steps)
        try:
            self.set_step(problem.y0, problem.kernel)
            bind_method(run, problem, self.arena, self.calls)
            if problem.relaxation is not None:
                self.set_relaxation(problem.relaxation)
            if problem.events:
                self.set_events(problem.events)
        except MemoryError as error:
            raise explained(error, "a step", SMALLER_STEP) from error

    def __dealloc__(self):
        release(&self.run)

    cdef void set_system(self, dict own):
        """Take each function from the kernel if it has it, and else call Python for it."""
        cdef System* system = &self.run.system
        system[0] = self.calls.system()
        take(&system.slopes, own, "slopes")
        take(&system.slope_at, own, "slope_at")
        take(&system.entropy, own, "entropy")
        take(&system.gradient, own, "gradient")
        take(&system.event, own, "event")
        system.is_compiled, system.parameters = "slopes" in own, data(self.problem.parameters)

    cdef void set_tolerance(self, steps):
        cdef Tolerance* tolerance = &self.run.tolerance
        tolerance.adaptive, tolerance.partner = steps.adaptive, self.calls.n > self.calls.states.length
        tolerance.rtol, tolerance.rtol_stride = data(steps.rtol), steps.rtol.size > 1
        tolerance.atol, tolerance.atol_stride = data(steps.atol), steps.atol.size > 1

    cdef void set_step(self, y0, kernel):
        cdef Step* s = &self.run.step
        states, slopes = kernel.rows_with_estimate if self.run.tolerance.adaptive else kernel.rows
        check_memory((states + slopes + 3) * y0.nbytes, "a step", SMALLER_STEP)
        self.calls.states.reserve(states)
        self.calls.slopes.reserve(max(slopes, 2))
        s.n, s.sweeps, s.evaluate = self.calls.n, kernel.sweeps, &evaluate
        s.u, s.f = self.calls.states.pointers, self.calls.slopes.pointers
        s.y, s.d = self.arena.keep(y0.copy()), self.arena.numbers(s.n)
        self.run.y_carry = self.arena.numbers(s.n)

    cdef void set_relaxation(self, held):
        cdef Run* run = &self.run
        cdef Relaxation* relax = &run.relaxation
        relax.kind, relax.conserve, relax.incremental = held.kind, held.conserve, held.incremental
        relax.weights = NULL if held.weights is None else data(held.weights)
        if relax.kind == ENTROPY:
            relax.gradient = self.arena.numbers(run.step.n)
        run.projection.n, run.projection.count = run.step.n, held.count
        run.watch.drift = self.arena.numbers(held.count)

    cdef void set_events(self, given):
        cdef Events* events = &self.run.events
        self.prepare_dense_output()
        events.count, events.points, events.to_series = len(given), data(POINTS), data(TO_SERIES)
        events.each = <Event*>self.arena.room(events.count * sizeof(Event))
        events.scratch = self.arena.numbers(SAMPLES * self.run.step.n)
        for k, each in enumerate(given):
            events.each[k].direction, events.each[k].limit = each.direction, each.limit

    def prepare_dense_output(self):
        """Make room for the solution inside a step."""
        cdef Refinement* table = &self.run.refinement
        cdef Py_ssize_t n = self.run.step.n, k
        if self.tables is not None:
            return
        kernel = self.problem.kernel
        # Explicit sweeps would be unstable on a stiff problem, which keeps its own polynomial.
        order = self.run.method.seeds if kernel.kind == "radau" else kernel.order
        tables = refinement_tables(order, kernel.seed_nodes)
        table.sweeps, table.nodes = tables.sweeps, tables.c.size
        table.c, table.first, table.slots = data(tables.c), data(tables.first), <int*>data(tables.slots)
        table.again, table.last = data(tables.again), data(tables.last)
        if self.run.method.refine:
            table.in_lanes = self.arena.keep(lane_tables(kernel.seed_nodes))
        elif kernel.kind == "gauss":
            table.states, table.scale = self.arena.numbers(table.nodes // 2 * n), self.arena.numbers(n)
        self.calls.states.reserve(max(table.nodes, self.run.method.seeds) - 1)
        self.calls.slopes.reserve(table.nodes)
        for k in range(2 * (self.run.relaxation.kind in (ENERGY, ENTROPY))):
            self.run.relaxation.scratch[k] = self.arena.numbers(n)
        self.tables = tables

    def set_limits(self, real t_end, real max_step):
        """Change the end of the run, and the longest step."""
        self.run.t_end, self.run.controller.max_step = t_end, max_step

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
        return self.checked(start(&self.run))

    def advance(self, long long steps):
        """Take up to so many steps, and return the status."""
        cdef int status
        if self.run.system.is_compiled:
            with nogil:
                status = advance(&self.run, steps)
        else:
            status = advance(&self.run, steps)
        return self.checked(status)

    cdef int checked(self, int status) except -1:
        if status == RAISED:
            error, self.calls.error = self.calls.error, None
            raise error
        return status

    def last_step(self):
        """Return the solution over the step just taken."""
        self.prepare_dense_output()
        self.checked(refine(&self.run))
        return Interpolant(self)

    @property
    def t(self):
        return self.run.t

    @property
    def y(self):
        """A copy of the state."""
        state = np.empty_like(self.problem.y0)
        memcpy(data(state), self.run.step.y, self.run.step.n * sizeof(real))
        return state

    @property
    def notices(self):
        return self.run.watch.notices

    @property
    def recorded(self):
        return self.run.record.count

    @property
    def statistics(self):
        cdef Run* run = &self.run
        cdef Statistics now = Statistics.__new__(Statistics)
        now.evaluations, now.jacobians, now.factorisations = run.evaluations, run.jacobians, run.factorisations
        now.accepted, now.rejected, now.h, now.gamma = run.accepted, run.rejected, fabs(run.h), run.gamma
        now.stiffness, now.noise = run.watch.stiffness, run.watch.noise
        return now
