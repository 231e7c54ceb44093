"""The state of a run, and its next step."""

import math
from dataclasses import replace
from time import perf_counter

from ..arrays import Floats
from ..case.case import Case
from ..checks import CaseError
from ..parallel.team import SOLO, Team
from ..parallel.threads import ThreadGovernor
from ..space.distribution import distribute
from ..space.measures import Extremes, ExtremesFinder
from .breakdowns import Unphysical, bad_gamma, bad_state
from .fronts import Fronts
from .limiter import Limiter
from .progress import Progress, Row
from .relaxation import Outcome, Relaxation
from .start import NOT_FINITE, largest_hessian, starting_point
from .step_size import StepSize, monotone_cfl, stable_cfl
from .sweeps import Sweeps

MAX_STEPS = 1e9
_MOST_HALVINGS = 12
#: A discontinuity is gone once its signs are below this share of their thresholds, and the limiter
#: cuts less than this share of any flux.
_FADED = 0.1


class Simulation:
    """A case with its defaults filled in, at some time. Only a team's first rank is given one."""

    def __init__(self, given: Case | None, team: Team = SOLO, threads: int = 1) -> None:
        case, operators, initial, self.exact = distribute(given, team, threads)
        self.operators, self._finder = operators, ExtremesFinder(operators)
        capturing = bool(case.space.shock_capturing)
        self.state, self._detector, is_rough, bounds = starting_point(initial, operators, capturing)
        self._governor = ThreadGovernor(threads) if threads > 1 else None
        self._next = operators.vector()
        self._extremes = self._finder.state(self.state)
        start = self._extremes | self._finder.boundary(0.0)
        stable = stable_cfl(case, operators, start.speed, largest_hessian(operators, self.state))
        cfl = case.time.cfl or stable
        self.case = case = replace(case, time=replace(case.time, cfl=cfl))
        self._step_size = StepSize(case, operators, self._finder)
        self.limiter = Limiter(operators, bounds) if capturing else None
        if self.limiter:
            self.limiter.doubts_step = cfl > monotone_cfl(operators)
        is_open = team.any(bool((operators.boundary.kinds == "outflow").any()))
        has_fronts = capturing and is_open and operators.reference.has_fronts
        self._fronts = Fronts(operators) if has_fronts else None
        # With a stable step, a poor gamma comes from the flow or a coarse mesh, and can be cured.
        is_stable = cfl <= 1.5 * stable
        self._may_repeat = is_stable and case.time.relaxation not in ("conserve", "none")
        self.sweeps = Sweeps(case, operators, self.limiter)
        self.relaxation = Relaxation(case.time, operators, self.sweeps, is_stable)
        masses, entropy = self.relaxation.totals(self.state)
        self.progress = Progress(
            masses, entropy, start.largest, is_rough, 0.0 if is_rough else None
        )
        self._note_data(self._finder.boundary(0.0))
        self._diameter = math.dist(*operators.totals.box)
        with team.together():
            self._check_start(start)

    @property
    def t(self) -> float:
        """The time of the state."""
        return self.progress.t

    def restore(self, progress: Progress, state: Floats) -> None:
        """Go on from where a run of the same case was."""
        self.progress, self.state[:] = progress, state
        self._extremes = self._finder.state(self.state)
        if self.limiter and progress.data_range:
            self.limiter.bounds = progress.data_range[0], progress.data_range[1]
        else:  # the file is from a release that kept no bounds
            self._note_data(self._finder.points(self.state, self.operators.positions))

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
        progress, limiter = self.progress, self.limiter
        planned, extremes, outside = self._step_size(
            self._extremes, self.t, (target - self.t) - progress.carry
        )
        progress.bound = max(progress.bound, outside.largest)
        self._note_data(outside)
        roughness = self._detector.roughness(self.state, extremes) if self._detector else 0.0
        threshold = 1 if progress.shock_time is None else _FADED
        smooth = roughness <= threshold and not progress.has_shock
        if limiter:
            limiter.is_local = not smooth
        dt, outcome = self._physical_attempt(planned, extremes, smooth, last_try=False)
        if not outcome.plausible and self._may_repeat:
            dt, outcome = self._physical_attempt(dt / 2, extremes, smooth, last_try=True)
        if not outcome.usable:
            raise bad_gamma(self.case, self.t, outcome.gamma)
        self._extremes = self._checked(self._finder.state(self._next), outcome.entropy)
        self.state, self._next = self._next, self.state
        progress.steps += 1
        progress.unbalanced_steps += not outcome.balanced
        progress.repeated_steps += dt != planned
        progress.inflow += outcome.gamma * self.sweeps.rates.inflow
        if not smooth:
            progress.shock_time = self.t if progress.shock_time is None else progress.shock_time
            progress.has_shock = roughness > _FADED or bool(
                limiter and self.operators.team.any(limiter.largest_cut > _FADED)
            )
        progress.advance(dt, outcome.gamma, target)
        return Row(self.t, dt, outcome.gamma, outcome.mass, outcome.entropy)

    def _physical_attempt(
        self, dt: float, extremes: Extremes, smooth: bool, last_try: bool
    ) -> tuple[float, Outcome]:
        """Take a step. With a limiter, halve it for as long as even the monotone scheme fails."""
        shortest, converged = dt / 2**_MOST_HALVINGS, last_try or self.case.time.mass == "converged"
        while True:
            try:
                lost = self.sweeps.step(self.state, self.t, dt, converged)
                break
            except Unphysical as fault:
                if not self.limiter or dt <= shortest:
                    raise bad_state(self.case, self.operators, self.t, fault.state) from None
                dt /= 2
        if self._fronts and not smooth:
            self._fronts.straighten(self.state, dt, self.sweeps.increment)
        crossings = extremes.speed * dt / self._diameter
        return dt, self.relaxation.finish(self.state, lost, smooth, crossings, last_try, self._next)

    def _note_data(self, data: Extremes) -> None:
        """Widen the range that a scalar is kept in."""
        if self.limiter and self.operators.reference.bounded:
            low, high = self.limiter.bounds
            self.limiter.bounds = min(low, float(data.low[0])), max(high, float(data.high[0]))
            self.progress.data_range = list(self.limiter.bounds)

    def _check_start(self, start: Extremes) -> None:
        case = self.case
        if not start.physical or not math.isfinite(self.progress.first_entropy):
            raise CaseError(NOT_FINITE)
        if self.sweeps.order < 2 and case.time.relaxation != "none":
            raise CaseError(
                'relaxation needs order 2 in time; raise [time] order, or set relaxation = "none"'
            )
        if (steps := case.time.end / self._step_size.limit(start)) > MAX_STEPS:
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
