"""The state of a run, and its next step."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .case import Case
from .checks import CaseError
from .defaults import stable_cfl, with_defaults
from .fields import Field
from .mesh import Floats, place
from .operators import Operators, Survey
from .relaxation import Outcome, Relaxation
from .sweeps import Sweeps

MAX_STEPS = 1e9


class Breakdown(Exception):
    """The run cannot go on. The message says why, and what to change."""


@dataclass(frozen=True)
class Row:
    """One line of the history. Time has advanced by about gamma times dt."""

    t: float
    dt: float
    gamma: float
    mass: float
    entropy: float


class Simulation:
    """A case with its defaults filled in, at some time."""

    def __init__(self, given: Case) -> None:
        case, dimension = with_defaults(given), given.mesh.dimension
        initial = Field(case.initial, dimension, "[initial]")
        self.exact = case.exact and Field(case.exact, dimension, "[exact]")
        self.operators = operators = Operators(case)
        self.state, self._next = operators.interpolate(initial), operators.vector()
        self._extremes = operators.survey(self.state)
        start = self._extremes | operators.survey_boundary(0.0)
        stable = stable_cfl(case, operators.geometry.stiffness, start)
        cfl = case.time.cfl or stable
        self.case = case = replace(case, time=replace(case.time, cfl=cfl))
        # With a stable step, a poor gamma comes from rough data or a coarse mesh, and can be cured.
        self._may_repeat = case.time.relaxation in ("balance", "appendix") and cfl <= 1.5 * stable
        self.sweeps = Sweeps(case, operators)
        self.relaxation = Relaxation(case.time, operators, self.sweeps)
        self.t, self.steps, self.unbalanced_steps = 0.0, 0, 0
        self.first = Row(0.0, 0.0, 1.0, *self.relaxation.totals(self.state))
        self._bound, self._carry = start.largest, 0.0
        self._reach = cfl * operators.geometry.size
        self._diameter = float(np.linalg.norm(np.ptp(operators.positions, axis=0)))
        self._check_start(start)

    def step(self, target: float) -> Row:
        """Advance, to the target at most. If that fails, the state stays as it was."""
        remaining = (target - self.t) - self._carry
        dt, extremes = self._step_size(remaining)
        outcome = self._attempt(dt, extremes, last_try=False)
        if not outcome.plausible and self._may_repeat:
            dt /= 2
            outcome = self._attempt(dt, extremes, last_try=True)
        if not outcome.usable:
            raise Breakdown(self._collapse(outcome.gamma))
        self._extremes = self._checked(self.operators.survey(self._next), outcome.entropy)
        self.state, self._next = self._next, self.state
        self.steps += 1
        self.unbalanced_steps += not outcome.balanced
        # A step that ends near the target is taken to end there. That is no worse than advancing
        # time by dt and not by gamma dt, which loses no order if it is done a few times only.
        elapsed = outcome.gamma * dt
        if dt == remaining or elapsed + abs(elapsed - dt) / 2 >= remaining:
            self.t, self._carry = target, 0.0
        else:
            t = self.t + (elapsed + self._carry)
            self.t, self._carry = t, (elapsed + self._carry) - (t - self.t)
        return Row(self.t, dt, outcome.gamma, outcome.mass, outcome.entropy)

    def _attempt(self, dt: float, extremes: Survey, last_try: bool) -> Outcome:
        converged = last_try or self.case.time.mass == "converged"
        loss = self.sweeps.step(self.state, self.t, dt, self.case.space.jump or 0.0, converged)
        crossings = extremes.speed * dt / self._diameter
        outcome = self.relaxation.finish(self.state, loss, crossings, last_try, self._next)
        if not math.isfinite(loss):
            raise Breakdown(self._blow_up(self.sweeps.state))
        return outcome

    def _step_size(self, remaining: float) -> tuple[float, Survey]:
        operators = self.operators

        def limit(extremes: Survey) -> float:
            return self._reach / extremes.speed if extremes.speed else math.inf

        outside, longest = operators.survey_boundary(self.t), math.inf
        if operators.boundary.depends_on_time:
            # What is about to flow in may be faster than anything inside.
            longest = min(limit(self._extremes | outside), self.case.time.end / 100)
            for fraction in 0.5, 1.0:
                outside |= operators.survey_boundary(self.t + fraction * min(longest, remaining))
        self._bound = max(self._bound, outside.largest)
        extremes = self._extremes | outside
        dt = min(limit(extremes), longest)
        # Two equal steps are better than a sliver, for which gamma is ill-conditioned.
        return (remaining if remaining <= dt * (1 + 1e-9) else min(dt, remaining / 2)), extremes

    def _check_start(self, start: Survey) -> None:
        case = self.case
        if not start.finite or not math.isfinite(self.first.entropy):
            raise CaseError(
                "the wave speed or the entropy is not finite for the initial or boundary values"
            )
        if start.flattest < 0:
            raise CaseError("[equation] entropy is not convex for the initial or boundary values")
        if self.sweeps.order < 2 and case.time.relaxation != "none":
            raise CaseError(
                'relaxation needs order 2 in time; raise [time] order, or set relaxation = "none"'
            )
        if (steps := case.time.end * start.speed / self._reach) > MAX_STEPS:
            raise CaseError(
                f"the run would take {steps:.1e} steps, and the limit is {MAX_STEPS:.0e}; "
                "check [time] end and cfl, and the mesh's smallest cell"
            )

    def _checked(self, extremes: Survey, entropy: float) -> Survey:
        growth = 100 if self.operators.reference.bounded else 1e30
        if extremes.finite and math.isfinite(entropy) and extremes.largest <= growth * self._bound:
            return extremes
        raise Breakdown(self._blow_up(self._next))

    def _blow_up(self, state: Floats) -> str:
        values = np.abs(self.operators.values(state)).max(axis=1)
        where = place(self.operators.positions[np.argmax(values)])
        return (
            f"The solution blew up, or left the domain of the flux or the entropy, near {where} "
            f"after t = {self.t:.6g}. Lower [time] cfl from {self.case.time.cfl:g}, leave [space] "
            "jump at its default, and give Dirichlet values wherever the flow enters."
        )

    def _collapse(self, gamma: float) -> str:
        found = "has no root gamma" if math.isnan(gamma) else f"gives gamma = {gamma:.3g}"
        cure = f"Lower [time] cfl from {self.case.time.cfl:g}, or leave [space] jump at its default"
        if self.case.time.relaxation == "conserve":
            cure = (
                'No entropy may leave under "conserve", at a shock or a boundary: try "balance". '
                + cure
            )
        return f'Relaxation {found} at t = {self.t:.6g}. {cure}; or set [time] relaxation = "none".'
