# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""One step of Deferred Correction for M U' + Phi(U) = 0, which never inverts M.

A sweep improves the increment to each node by delta -= D^-1 (M delta + dt sum_r theta_r Phi_r),
with the lumped mass D. Alone, that converges too slowly for Bernstein elements of high degree.
So, if asked, some steps of Chebyshev's iteration come first. They need no residual, and the
plain correction that ends each sweep keeps the total mass exact.
"""

import numpy as np

from ..base.breakdowns import Unphysical
from .plan import planned_sweeps

from libc.math cimport INFINITY, isfinite
from numpy cimport import_array

from rdec.generated.rd_loops cimport Kernels
from rdec.runtime.rd.stepping.base.common cimport Rates, numbers

import_array()

include "step_size.pxi"

# Beside a shock this reduction is enough. A larger one leaves ripples ahead of the waves.
cdef double BESIDE_A_SHOCK = 0.03


cdef class Sweep:
    """A planned sweep, and the increments to its stages, as one array and as a list."""

    def __init__(self, plan, ndarray block, bint needs_guesses):
        self.nodes, self.rows, self.reduction, self.block = plan.nodes, plan.rows, plan.reduction, block
        self.weights, self.deltas = np.empty(plan.rows.shape[1]), list(block[: len(plan.nodes)])
        self.guesses = list(plan.guesses) if needs_guesses else []

    cdef ndarray weigh(self, int m, double dt):
        cdef Py_ssize_t r, count = self.rows.shape[1]
        for r in range(count):
            numbers(self.weights)[r] = dt * numbers(self.rows)[m * count + r]
        return self.weights


cdef class Sweeps(OnDomain):
    """Computes the change of the state over a step.

    With shock capturing, each stage is physical, and the end is within its bounds.
    """

    def __init__(self, operators, case, Capturing capturing, Forcing forcing):
        with self.team.together():
            self.order, plans = planned_sweeps(case, operators.totals.cells)
        self.nu, self.capturing, self.forcing = case.space.jump or 0.0, capturing, forcing
        self.is_diagonal = case.space.element == "cubature"
        self.needs_correction = self.is_diagonal and case.space.degree > 1 and case.mesh.dimension > 1
        count = max([plan.rows.shape[1] for plan in plans])
        self.residuals = Residuals(operators, count, capturing.keeps_bounds)
        self.stage_rates = np.zeros((count, sizeof(Rates) // sizeof(double)))
        self.state, self.defect, self.taken = operators.vector(), operators.vector(), PlainStep()
        self.exteriors = operators.exteriors([plan.nodes for plan in plans[: len(plans) - 1]])
        self.lay_out(plans)

    @property
    def rates(self):
        """The `Rates` of the last step, times its length."""
        return self.taken.rates

    cdef lay_out(self, list plans):
        """Let each sweep work in the memory of the one before, unless it interpolates from that."""
        shape = max([len(plan.nodes) for plan in plans]), *self.operators.vector().shape
        block, spare = np.zeros(shape), np.zeros(shape)
        self.euler, self.sweeps = block[0], []
        for k, plan in enumerate(plans):
            # With M = D, a guess cancels.
            moves = not (k and self.is_diagonal) and not np.array_equal(plan.guesses, np.eye(len(plan.nodes)))
            if moves:
                block, spare = spare, block
            self.sweeps.append(Sweep(plan, block, moves))
        self.increment = block[0]

    def keep_steady(self, ndarray U, ndarray S, ndarray outside):
        """From now on, subtract the residuals of an equilibrium. Return this part's share of its Phi."""
        cdef Residuals steady = Residuals(self.operators, 2, True), low = self.capturing.keep_steady(U, S, outside)
        for smooth in range(2):
            self.residuals.steady_rates[smooth] = steady.evaluate(smooth, U, self.nu, outside, smooth, S, low)
        self.residuals.steady = steady
        return steady.nodal[1]

    cdef PlainStep step(self, ndarray U, double t, double dt, bint smooth, bint iterates):
        """Take a step from U, or raise `Unphysical`. It `iterates` for the mass matrix, if asked."""
        cdef Sweep sweep = self.sweeps[0], before = None
        cdef Py_ssize_t k, m, stage = 0, last = len(self.sweeps) - 1
        cdef double elapsed
        cdef list outside = self.exteriors.of_step(t, dt)
        cdef ndarray later = outside[len(outside) - 1] if last and self.exteriors.vary else None
        self.iterates = iterates and not self.is_diagonal
        if self.iterates:
            self.mass = self.mass or MassSolver(self.operators)
            self.forcing.leave_out_shore(self.mass)
        cdef ndarray S = self.forcing.begin(U, t, dt)
        self.capturing.begin(U, S, outside[0], later, smooth)
        self.evaluate(0, U, outside[0], S)
        self.weights = sweep.weigh(0, dt)
        self.correct(dt, self.euler, sweep.reduction, last == 0, True)
        self.guess(sweep, self.euler)
        for k in range(1, last + 1):
            before, sweep = sweep, self.sweeps[k]
            for m in range(len(before.deltas)):
                stage += 1
                elapsed = numbers(before.nodes)[m] * dt
                self.kernels.shift(U, 1.0, self.forcing.brake(U, before.deltas[m], elapsed, self.state), self.state)
                self.evaluate(m + 1, self.state, outside[stage], self.forcing.at_stage(self.state, t + elapsed))
            self.guess(sweep, before.block)
            for m in range(len(sweep.deltas)):
                self.weights = sweep.weigh(m, dt)
                elapsed = numbers(sweep.nodes)[m] * dt
                self.correct(elapsed, sweep.deltas[m], sweep.reduction, k == last, self.is_diagonal)
        self.forcing.brake(U, self.increment, dt, self.increment)
        self.capturing.finish(dt, self.increment)
        return self.record(U, dt, smooth)

    cdef evaluate(self, int row, ndarray state, ndarray outside, ndarray S):
        cdef bint has_shore = self.forcing.has_shore
        cdef Residuals low = self.capturing.low_order() if has_shore else None
        # A step with a shore follows no balance, so it takes the correction only to be stable.
        cdef bint smooth = not self.capturing.is_limiting and (self.needs_correction or not has_shore)
        cdef Rates rates = self.residuals.evaluate(row, state, self.nu, outside, smooth, S, low)
        (<Rates*>numbers(self.stage_rates))[row] = rates
        if not isfinite(rates.loss):
            raise Unphysical(state)

    cdef guess(self, Sweep sweep, ndarray known):
        for weights, delta in zip(sweep.guesses, sweep.deltas):
            self.kernels.combine(len(weights), weights, known, delta)

    cdef correct(self, double step, ndarray delta, double reduction, bint is_final, bint from_zero):
        """Improve the increment over a part of the step, with the present weights."""
        cdef Kernels kernels = self.kernels
        cdef Capturing capturing = self.capturing
        if self.iterates:
            self.find_defect(None if from_zero else delta)
            if from_zero:
                kernels.fill(0.0, delta)
            self.mass.subtract(self.defect, BESIDE_A_SHOCK if capturing.is_limiting else reduction, delta)
            from_zero = False
        if not (self.forcing.has_shore or (capturing.is_limiting and is_final)):
            self.find_defect(None if from_zero else delta)
            kernels.correct(self.defect, from_zero, delta)
            if capturing.accepts(delta, is_final):
                return
            kernels.correct(self.defect, True, self.state)
            kernels.shift(delta, -1.0, self.state, delta)  # as it was before the correction
        capturing.correct(None if from_zero else delta, self.weights, self.residuals, step, is_final, delta)

    cdef find_defect(self, ndarray delta):
        """None stands for a delta of zero."""
        self.kernels.combine(self.weights.shape[0], self.weights, self.residuals.nodal, self.defect)
        if delta is not None:
            self.kernels.add_mass(delta, 1.0, self.defect)
        self.summed(self.defect)

    cdef PlainStep record(self, ndarray U, double dt, bint smooth):
        """Return the step that has just ended."""
        cdef PlainStep step = self.taken
        cdef const Rates* rates = <Rates*>numbers(self.stage_rates)
        cdef const double* weights = numbers(self.weights)
        step.U, step.increment, step.dt = U, self.increment, dt
        step.weights, step.residuals = self.weights, self.residuals.nodal
        step.is_smooth, step.is_braked = smooth, self.forcing.is_braked
        step.is_limited = self.capturing.is_limiting or self.forcing.has_shore
        step.rates = Rates(0, 0, 0, 0)
        for r in range(self.weights.shape[0]):
            step.rates.loss += weights[r] * rates[r].loss
            step.rates.outflow += weights[r] * rates[r].outflow
            step.rates.inflow += weights[r] * rates[r].inflow
            step.rates.work += weights[r] * rates[r].work
        return step
