# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""From one state to the next, on one rank or many. The loops over the mesh are in the kernels.

A step is one of the smooth scheme, or else of the edge scheme that shock capturing has. Each calls
Python for its accounts, and to ask for the states outside the boundary. Where a run has them, these
are in Python too: sources, the bounds of smooth steps, probes, and all traffic between ranks.
"""

import numpy as np

from .base.breakdowns import Unphysical, bad_gamma, bad_state

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport isfinite
from numpy cimport import_array, ndarray

from rdec.runtime.rd.stepping.base.common cimport Extremes, ExtremesFinder, OnDomain, Outcome, PlainStep
from rdec.runtime.rd.stepping.forcing.forcing cimport Forcing
from rdec.runtime.rd.stepping.relaxing.relaxation cimport Relaxation, is_plausible, is_usable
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
    cdef ndarray next
    cdef object case
    cdef double mass_offset, entropy_offset, diameter, growth, ceiling
    cdef bint may_halve, may_repeat, iterates, is_smooth

    def __init__(self, operators, case, Capturing capturing, Forcing forcing, bint is_stable):
        self.case, self.capturing, self.forcing = case, capturing, forcing
        self.finder = ExtremesFinder(operators)
        self.step_size = StepSize(operators, case, self.finder, forcing)
        self.sweeps = Sweeps(operators, case, forcing)
        self.relaxation = Relaxation(operators, case.time, capturing, is_stable)
        self.may_halve = is_stable and not capturing.has_edges
        # With a stable step, a poor gamma comes from the flow or a coarse mesh, and can be cured.
        self.may_repeat = is_stable and case.time.relaxation not in ("conserve", "none")
        self.iterates = case.time.mass != "paper"
        self.diameter = np.linalg.norm(np.diff(operators.totals.box, axis=0))
        self.growth = 100 if self.reference.bounded else 1e30
        self.ceiling = 1e100 if self.reference.has_source or self.reference.has_water else 0
        self.next = operators.vector()

    def start(self, progress, ndarray state):
        """Go on from this state."""
        self.progress, self.state, self.operators.holds_values = progress, state, progress.on_edges
        offsets = progress.offsets or [0.0]
        self.mass_offset, self.entropy_offset = offsets[0], offsets[len(offsets) - 1]
        self.extremes = self.finder.state(state)
        if progress.on_edges:
            self.capturing.take_up(state)

    def totals(self):
        """Return the integral of each component of the state, and its entropy."""
        masses, entropy = self.measured()
        *masses, entropy = np.add([*masses, entropy], self.progress.offsets or 0).tolist()
        return masses, entropy

    cdef tuple measured(self):
        if self.progress.on_edges:
            return self.capturing.take_up(self.state)
        return self.relaxation.totals(self.state)

    def advance(self, double target, Py_ssize_t steps, double pause, history, watch=None):
        """Take so many steps towards the target, and none from beyond a `pause`.

        Note each one's `Row`, and show its state to `watch`, if there is such a function.
        """
        for _ in range(steps):
            PyErr_CheckSignals()
            outcome = self.step(target)
            t = self.progress.t
            history.extend((t, outcome.dt, outcome.gamma, outcome.mass + self.mass_offset, outcome.entropy + self.entropy_offset))
            if watch is not None:
                watch(self.state)
            if t >= min(target, pause):
                break

    cdef Outcome step(self, double target):
        progress = self.progress
        cdef double t = progress.t, remaining = (target - t) - progress.carry
        cdef Outcome outcome = None
        if not progress.on_edges:
            outcome = self.smooth_step(t, remaining)
            if outcome is None:
                self.change_scheme()
        elif self.capturing.is_smooth_again(self.state, progress.steps):
            outcome = self.try_smooth_step(t, remaining)
        if outcome is None:
            outcome = self.capturing.step(self.state, progress, remaining, self.next)
        # This is Python, where a pending Ctrl-C is raised. So it comes before all other changes.
        progress.advance(outcome.dt, outcome.gamma, target)
        progress.has_shock = progress.on_edges or not self.is_smooth
        if progress.has_shock and progress.shock_time is None:
            progress.shock_time = t
        self.state, self.next = self.next, self.state
        progress.steps += 1
        progress.unbalanced_steps += not outcome.balanced
        progress.repeated_steps += outcome.is_repeated
        progress.inflow += outcome.gamma * outcome.inflow
        self.forcing.note_step(self.state, outcome.gamma * outcome.dt, progress)
        return outcome

    cdef change_scheme(self):
        """Take the state over into the unknowns of the other one."""
        progress, (masses, entropy) = self.progress, self.totals()
        state = self.capturing.converted(self.state)
        progress.on_edges = progress.has_shock = not progress.on_edges
        self.start(progress, state)
        new_masses, new_entropy = self.measured()
        progress.offsets = np.subtract([*masses, entropy], [*new_masses, new_entropy]).tolist()
        self.start(progress, state)

    cdef Outcome try_smooth_step(self, double t, double remaining):
        """Leave the edge scheme. If the step fails, its state is back as it was, and None is returned."""
        progress, state, offsets = self.progress, self.state, self.progress.offsets
        self.change_scheme()
        outcome = self.smooth_step(t, remaining)
        if outcome is None:
            progress.on_edges, progress.has_shock, progress.offsets = True, True, offsets
            self.start(progress, state)
        return outcome

    cdef Outcome smooth_step(self, double t, double remaining):
        """Put the next state into `next`; or return None if the edge scheme must."""
        progress = self.progress
        cdef bint has_edges = self.capturing.has_edges
        cdef double planned = self.step_size.plan(self.state, self.extremes, t, remaining)
        progress.bound = max(<double>progress.bound, self.step_size.outside.largest())
        self.capturing.note_data(self.step_size.outside, progress)
        cdef bint had_shock = progress.shock_time is not None
        self.is_smooth = not self.capturing.finds_shock(self.state, self.step_size.met, had_shock)
        if has_edges and (progress.has_shock or not self.is_smooth):
            return None
        try:
            outcome = self.attempt(t, planned, False)
            if not is_plausible(outcome.gamma) and self.may_repeat:
                outcome = self.attempt(t, outcome.dt / 2, True)
            outcome.is_repeated = outcome.dt != planned
            if not is_usable(outcome.gamma):
                raise bad_gamma(self.case, t, outcome.gamma)
            self.check(outcome)
        except Unphysical as fault:
            if has_edges:
                return None
            raise bad_state(self.case, self.operators, t, fault.state) from None
        return outcome

    cdef Outcome attempt(self, double t, double dt, bint last_try):
        """Take a smooth step, and relax it. Halve it while a stage is not physical, unless that may be instability.

        The first sweep is Euler's method, which overshoots on the shortest waves even in a stable step.
        Data that do not fit a wall start such waves, the stronger the higher the degree.
        """
        cdef PlainStep taken
        for halvings in range(MOST_HALVINGS + 1):
            try:
                taken = self.sweeps.step(self.state, t, dt, self.is_smooth, last_try or self.iterates)
                break
            except Unphysical:
                if not self.may_halve or halvings == MOST_HALVINGS:
                    raise
                dt /= 2
        if not self.capturing.keep_bounds(self.state, taken.increment):
            raise Unphysical(self.state)
        cdef double crossings = self.step_size.met.speed() * dt / self.diameter
        outcome = self.relaxation.finish(taken, crossings, last_try, self.next)
        outcome.dt, outcome.inflow = dt, taken.rates.inflow
        return outcome

    cdef check(self, Outcome outcome):
        """Take the extremes of the next state, unless it has blown up."""
        extremes = self.finder.state(self.next)
        cdef double most = max(self.growth * self.progress.bound, self.ceiling)
        if not (extremes.is_physical() and isfinite(outcome.entropy) and extremes.largest() <= most):
            raise Unphysical(self.next)
        self.extremes = extremes
