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
from rdec.runtime.rd.stepping.base.common cimport Rates, fitted, numbers

import_array()

include "step_size.pxi"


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
    """Computes the change of the state over a step."""

    def __init__(self, operators, case, Forcing forcing):
        with self.team.together():
            self.order, plans = planned_sweeps(case, operators.totals.cells)
        self.nu, self.forcing = case.space.jump or 0.0, forcing
        self.is_diagonal = case.space.element == "cubature"
        count = max([plan.rows.shape[1] for plan in plans])
        self.residuals = Residuals(operators, count, False)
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
        cdef Residuals steady = Residuals(self.operators, 1, True)
        self.residuals.steady_rates = steady.evaluate(0, U, self.nu, outside, S)
        self.residuals.steady = steady
        return steady.nodal[0]

    cdef PlainStep step(self, ndarray U, double t, double dt, bint smooth, bint iterates):
        """Take a step from U, or raise `Unphysical`. It `iterates` for the mass matrix, if asked."""
        cdef Sweep sweep = self.sweeps[0], before = None
        cdef Py_ssize_t k, m, stage = 0, last = len(self.sweeps) - 1
        cdef double elapsed
        cdef list outside = self.exteriors.of_step(t, dt)
        self.iterates = iterates and not self.is_diagonal
        if self.iterates:
            self.mass = self.mass or MassSolver(self.operators)
        cdef ndarray S = self.forcing.begin(U, t, dt)
        self.evaluate(0, U, outside[0], S)
        self.weights = sweep.weigh(0, dt)
        self.correct(self.euler, sweep.reduction, True)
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
                self.correct(sweep.deltas[m], sweep.reduction, self.is_diagonal)
        self.forcing.brake(U, self.increment, dt, self.increment)
        return self.record(U, dt, smooth)

    cdef evaluate(self, int row, ndarray state, ndarray outside, ndarray S):
        cdef Rates rates = self.residuals.evaluate(row, state, self.nu, outside, S)
        (<Rates*>numbers(self.stage_rates))[row] = rates
        if not isfinite(rates.loss):
            raise Unphysical(state)

    cdef guess(self, Sweep sweep, ndarray known):
        for weights, delta in zip(sweep.guesses, sweep.deltas):
            self.kernels.combine(len(weights), weights, known, delta)

    cdef correct(self, ndarray delta, double reduction, bint from_zero):
        """Improve the increment over a part of the step, with the present weights."""
        cdef Kernels kernels = self.kernels
        if self.iterates:
            self.find_defect(None if from_zero else delta)
            if from_zero:
                kernels.fill(0.0, delta)
            self.mass.subtract(self.defect, reduction, delta)
            from_zero = False
        self.find_defect(None if from_zero else delta)
        kernels.correct(self.defect, from_zero, delta)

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
        step.rates = Rates(0, 0, 0, 0)
        for r in range(self.weights.shape[0]):
            step.rates.loss += weights[r] * rates[r].loss
            step.rates.outflow += weights[r] * rates[r].outflow
            step.rates.inflow += weights[r] * rates[r].inflow
            step.rates.work += weights[r] * rates[r].work
        return step
