# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""From one state to the next, on one rank or many. The loops over the mesh are in the kernels.

Each step calls Python for its accounts, and to ask for the states outside the boundary. Where a run
has them, these are in Python too: sources, the shore and friction of water, fronts along an outflow,
the range of a flux that is not convex, probes, and all traffic between ranks.
"""

import numpy as np

from .base.breakdowns import Unphysical, bad_gamma, bad_state

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport isfinite
from numpy cimport import_array, ndarray

from rdec.runtime.rd.stepping.base.common cimport Extremes, ExtremesFinder, OnDomain, PlainStep
from rdec.runtime.rd.stepping.forcing.forcing cimport Forcing
from rdec.runtime.rd.stepping.relaxing.relaxation cimport Outcome, Relaxation, is_plausible, is_usable
from rdec.runtime.rd.stepping.shocks.capturing cimport Capturing
from rdec.runtime.rd.stepping.sweeping.sweeps cimport StepSize, Sweeps

import_array()

cdef int MOST_HALVINGS = 12


cdef class Stepper(OnDomain):
    """Has the state and its `Progress`. Only a step that is complete changes them."""

    cdef readonly ndarray state
    cdef readonly object progress
    cdef readonly Sweeps sweeps
    cdef readonly Relaxation relaxation
    cdef readonly StepSize step_size
    cdef Capturing capturing
    cdef Forcing forcing
    cdef ExtremesFinder finder
    cdef Extremes extremes
    cdef PlainStep taken
    cdef ndarray next
    cdef object case
    cdef double entropy, diameter, growth, ceiling
    cdef bint may_halve, may_repeat, iterates

    def __init__(self, operators, case, Capturing capturing, Forcing forcing, bint is_stable):
        self.case, self.capturing, self.forcing = case, capturing, forcing
        self.finder = ExtremesFinder(operators)
        self.step_size = StepSize(operators, case, self.finder, forcing)
        self.sweeps = Sweeps(operators, case, capturing, forcing)
        self.relaxation = Relaxation(operators, case.time, capturing, is_stable)
        self.may_halve = is_stable or capturing.keeps_bounds
        # With a stable step, a poor gamma comes from the flow or a coarse mesh, and can be cured.
        self.may_repeat = is_stable and case.time.relaxation not in ("conserve", "none")
        self.iterates = case.time.mass != "paper"
        self.diameter = np.linalg.norm(np.diff(operators.totals.box, axis=0))
        self.growth = 100 if self.reference.bounded else 1e30
        self.ceiling = 1e100 if self.reference.has_source or self.reference.has_water else 0
        self.next = operators.vector()

    def start(self, progress, ndarray state):
        """Go on from this state."""
        self.progress, self.state, self.extremes = progress, state, self.finder.state(state)
        self.entropy = self.relaxation.totals(state)[1]

    def advance(self, double target, Py_ssize_t steps, double pause, history, watch=None):
        """Take so many steps towards the target, and none from beyond a `pause`.

        Note each one's `Row`, and show its state to `watch`, if there is such a function.
        """
        for _ in range(steps):
            PyErr_CheckSignals()
            outcome = self.step(target)
            t = self.progress.t
            history.extend((t, self.taken.dt, outcome.gamma, outcome.mass, outcome.entropy))
            if watch is not None:
                watch(self.state)
            if t >= min(target, pause):
                break

    cdef Outcome step(self, double target):
        progress = self.progress
        cdef double t = progress.t
        self.forcing.find_shore(self.state)
        cdef double planned = self.step_size.plan(self.state, self.extremes, t, (target - t) - progress.carry)
        progress.bound = max(<double>progress.bound, self.step_size.outside.largest())
        self.capturing.note_data(self.step_size.outside, progress)
        cdef Extremes met = self.step_size.met
        cdef bint had_shock = progress.shock_time is not None
        cdef bint smooth = not (progress.has_shock or self.capturing.finds_shock(self.state, met, had_shock))
        outcome = self.attempt(t, planned, smooth, False)
        if not is_plausible(outcome.gamma) and self.may_repeat:
            outcome = self.attempt(t, self.taken.dt / 2, smooth, True)
        if not is_usable(outcome.gamma):
            raise bad_gamma(self.case, t, outcome.gamma)
        extremes = self.finder.state(self.next)
        cdef double most = max(self.growth * progress.bound, self.ceiling)
        if not (extremes.is_physical() and isfinite(outcome.entropy) and extremes.largest() <= most):
            raise bad_state(self.case, self.operators, t, self.next)
        cdef bint has_shock = not smooth and (not progress.has_shock or self.capturing.shock_remains(self.state, met))
        # This is Python, where a pending Ctrl-C is raised. So it comes before all other changes.
        progress.advance(self.taken.dt, outcome.gamma, target)
        progress.has_shock = has_shock
        if not (smooth or had_shock):
            progress.shock_time = t
        self.state, self.next, self.extremes, self.entropy = self.next, self.state, extremes, outcome.entropy
        progress.steps += 1
        progress.unbalanced_steps += not outcome.balanced
        progress.repeated_steps += self.taken.dt != planned
        progress.inflow += outcome.gamma * self.taken.rates.inflow
        return outcome

    cdef Outcome attempt(self, double t, double dt, bint smooth, bint last_try):
        """Take a step, and relax it. Halve it while a stage is not physical, unless that may be instability.

        The first sweep is Euler's method, which overshoots on the shortest waves even in a stable step.
        Data that do not fit a wall start such waves, the stronger the higher the degree.
        """
        for halvings in range(MOST_HALVINGS + 1):
            try:
                self.taken = self.sweeps.step(self.state, t, dt, smooth, last_try or self.iterates)
                break
            except Unphysical as fault:
                if not self.may_halve or halvings == MOST_HALVINGS:
                    raise bad_state(self.case, self.operators, t, fault.state) from None
                dt /= 2
        cdef double crossings = self.step_size.met.speed() * dt / self.diameter
        return self.relaxation.finish(self.taken, self.entropy, crossings, last_try, self.next)
