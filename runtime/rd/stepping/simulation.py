"""The state of a run, and its next step."""

import math
from dataclasses import dataclass, replace
from time import perf_counter

from ..arrays import Floats
from ..case.case import Case
from ..checks import CaseError
from ..parallel.team import SOLO, Team
from ..parallel.threads import ThreadGovernor
from ..space.distribution import distribute
from ..space.measures import Extremes, ExtremesFinder
from .breakdowns import bad_gamma, bad_state
from .relaxation import Outcome, Relaxation
from .shocks import Unphysical
from .start import NOT_FINITE, initial_state, largest_hessian
from .step_size import stable_cfl
from .sweeps import Sweeps

MAX_STEPS = 1e9
_MOST_HALVINGS = 12


@dataclass(frozen=True)
class Row:
    """One line of the history. Time has advanced by about gamma times dt."""

    t: float
    dt: float
    gamma: float
    mass: float
    entropy: float


@dataclass
class Progress:
    """With the state, this is all that the next steps and the summary depend on."""

    #: The integral of each component, and the entropy, at the start.
    first_masses: list[float]
    first_entropy: float
    #: The largest absolute value of the data so far.
    bound: float
    #: Whether the last step saw a discontinuity, and when one was first found.
    has_shock: bool
    shock_time: float | None
    t: float = 0.0
    #: What rounding has left out of t.
    carry: float = 0.0
    steps: int = 0
    unbalanced_steps: int = 0


class Simulation:
    """A case with its defaults filled in, at some time. Only a team's first rank is given one."""

    def __init__(self, given: Case | None, team: Team = SOLO, threads: int = 1) -> None:
        case, operators, initial, self.exact = distribute(given, team, threads)
        self.operators, self.extremes_of = operators, ExtremesFinder(operators)
        self.state, self.shocks = initial_state(
            initial, operators, bool(case.space.shock_capturing)
        )
        self._governor = ThreadGovernor(threads) if threads > 1 else None
        self._next = operators.vector()
        self._extremes = self.extremes_of.state(self.state)
        start = self._extremes | self.extremes_of.boundary(0.0)
        stable = stable_cfl(case, operators, start.speed, largest_hessian(operators, self.state))
        cfl = case.time.cfl or stable
        self.case = case = replace(case, time=replace(case.time, cfl=cfl))
        # With a stable step, a poor gamma comes from rough data or a coarse mesh, and can be cured.
        self._may_repeat = case.time.relaxation not in ("conserve", "none") and cfl <= 1.5 * stable
        self._guard = self.shocks.guard if case.space.shock_capturing else None
        self.sweeps = Sweeps(case, operators, self._guard)
        self.relaxation = Relaxation(case.time, operators, self.sweeps)
        masses, entropy = self.relaxation.totals(self.state)
        present = self.shocks.present
        self.progress = Progress(masses, entropy, start.largest, present, 0.0 if present else None)
        self._reach = cfl * operators.part.geometry.size
        self._diameter = math.dist(*operators.totals.box)
        with team.together():
            self._check_start(start)

    @property
    def t(self) -> float:
        """The time of the state."""
        return self.progress.t

    def restore(self, progress: Progress, state: Floats) -> None:
        """Go on from where a run of the same case was."""
        self.progress, self.state[:], self.shocks.present = progress, state, progress.has_shock
        self._extremes = self.extremes_of.state(self.state)

    def step(self, target: float) -> Row:
        """Advance, to the target at most. If that fails, the state stays as it was."""
        if not self._governor:
            return self._step(target)
        started, operators = perf_counter(), self.operators
        row = self._step(target)
        self._governor.record(operators.team.max([perf_counter() - started])[0])
        operators.kernels.threads = self._governor.threads
        return row

    def _step(self, target: float) -> Row:
        progress = self.progress
        remaining = (target - self.t) - progress.carry
        dt, extremes = self._step_size(remaining)
        if self.operators.reference.senses:
            self.shocks.sense(self.state, extremes)
        dt, outcome = self._physical_attempt(dt, extremes, last_try=False)
        if not outcome.plausible and self._may_repeat:
            dt, outcome = self._physical_attempt(dt / 2, extremes, last_try=True)
        if not outcome.usable:
            raise bad_gamma(self.case, self.t, outcome.gamma)
        self._extremes = self._checked(self.extremes_of.state(self._next), outcome.entropy)
        self.state, self._next = self._next, self.state
        progress.steps += 1
        progress.unbalanced_steps += not outcome.balanced
        progress.has_shock = self.shocks.present
        if progress.has_shock and progress.shock_time is None:
            progress.shock_time = self.t
        # A step that ends near the target is taken to end there. That is no worse than advancing
        # time by dt and not by gamma dt, which loses no order if it is done a few times only.
        elapsed = outcome.gamma * dt
        if dt == remaining or elapsed + abs(elapsed - dt) / 2 >= remaining:
            progress.t, progress.carry = target, 0.0
        else:
            t = self.t + (elapsed + progress.carry)
            progress.t, progress.carry = t, (elapsed + progress.carry) - (t - self.t)
        return Row(self.t, dt, outcome.gamma, outcome.mass, outcome.entropy)

    def _physical_attempt(
        self, dt: float, extremes: Extremes, last_try: bool
    ) -> tuple[float, Outcome]:
        """Repeat a step until it is physical: monotone where it was not, or else shorter."""
        shortest = dt / 2**_MOST_HALVINGS
        while True:
            try:
                return dt, self._attempt(dt, extremes, last_try)
            except Unphysical as fault:
                if not self._guard or dt <= shortest:
                    raise bad_state(
                        self.case, self.operators, self.t, fault.state, fault.marks
                    ) from None
                if not self.shocks.protect(fault.marks):
                    dt /= 2

    def _attempt(self, dt: float, extremes: Extremes, last_try: bool) -> Outcome:
        converged = last_try or self.case.time.mass == "converged"
        lost = self.sweeps.step(self.state, self.t, dt, converged)
        crossings, smooth = extremes.speed * dt / self._diameter, not self.shocks.present
        outcome = self.relaxation.finish(self.state, lost, smooth, crossings, last_try, self._next)
        if self._guard and outcome.usable and (outcome.gamma > 1 or smooth):
            self._guard(self.state, self._next)
        return outcome

    def _step_size(self, remaining: float) -> tuple[float, Extremes]:
        operators = self.operators

        def limit(extremes: Extremes) -> float:
            return self._reach / extremes.speed if extremes.speed else math.inf

        outside, longest = self.extremes_of.boundary(self.t), math.inf
        if operators.boundary.depends_on_time:
            # What is about to flow in may be faster than anything inside.
            longest = min(limit(self._extremes | outside), self.case.time.end / 100)
            for fraction in 0.5, 1.0:
                outside |= self.extremes_of.boundary(self.t + fraction * min(longest, remaining))
        self.progress.bound = max(self.progress.bound, outside.largest)
        extremes = self._extremes | outside
        if operators.reference.is_inflected and self.case.space.shock_capturing:
            extremes |= self.extremes_of.between(extremes)
        dt = min(limit(extremes), longest)
        # Two equal steps are better than a sliver, for which gamma is ill-conditioned.
        return (remaining if remaining <= dt * (1 + 1e-9) else min(dt, remaining / 2)), extremes

    def _check_start(self, start: Extremes) -> None:
        case = self.case
        if not start.physical or not math.isfinite(self.progress.first_entropy):
            raise CaseError(NOT_FINITE)
        if self.sweeps.order < 2 and case.time.relaxation != "none":
            raise CaseError(
                'relaxation needs order 2 in time; raise [time] order, or set relaxation = "none"'
            )
        if (steps := case.time.end * start.speed / self._reach) > MAX_STEPS:
            raise CaseError(
                f"the run would take {steps:.1e} steps, and the limit is {MAX_STEPS:.0e}; "
                "check [time] end and cfl, and the mesh's smallest cell"
            )

    def _checked(self, extremes: Extremes, entropy: float) -> Extremes:
        growth = 100 if self.operators.reference.bounded else 1e30
        if (
            extremes.physical
            and math.isfinite(entropy)
            and extremes.largest <= growth * self.progress.bound
        ):
            return extremes
        raise bad_state(self.case, self.operators, self.t, self._next)
