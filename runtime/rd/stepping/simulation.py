"""The state of a run, and its next steps."""

import math
from array import array
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from time import perf_counter

from ..arrays import Floats
from ..case.case import Case
from ..checks import CaseError
from ..data.entries import Data
from ..parallel.team import SOLO, Team
from ..parallel.threads import ThreadGovernor
from ..space.distribution import distribute
from .base.cfl import stable_cfl
from .base.common import Extremes, ExtremesFinder
from .base.progress import Progress, Row
from .equilibrium import equilibrium_of, keep_steady
from .forcing.forcing import forcing_of
from .shocks.capturing import capturing_of
from .start import NOT_FINITE, largest_hessian, lay_bed, starting_point
from .stepper import Stepper

MAX_STEPS = 1e9
#: In seconds, for about how long the compiled loop runs at a time.
BURST = 0.02


class Simulation:
    """A case with its defaults filled in, at some time. Only a team's first rank is given one."""

    def __init__(
        self,
        given: Case | None,
        team: Team = SOLO,
        threads: int = 1,
        say: Callable[[str], None] | None = None,
        data: Mapping[str, Data] | None = None,
    ) -> None:
        case, operators, initial, self.exact = distribute(given, team, threads, say, data or {})
        captures, t = bool(case.space.shock_capturing), case.time.start
        lay_bed(operators)
        forcing = forcing_of(case, operators)
        self.operators, self._finder = operators, ExtremesFinder(operators)
        first = starting_point(initial, operators, captures, forcing)
        forcing.note_start(first.values)
        steady = equilibrium_of(case, operators, forcing)
        is_smooth = first.state is not None and (steady is None or steady.state is not None)
        state = first.state if first.state is not None and is_smooth else first.values
        operators.holds_values = not is_smooth
        outside = self._finder.boundary([t])
        with team.together():  # so that data which end too early are found at once
            for _, points, field in operators.boundary.varying:
                field.formulas(points, case.time.end)
        start = self._finder.state(state) | outside
        stable = stable_cfl(case, operators, start.speed(), largest_hessian(operators, state))
        cfl = case.time.cfl or stable
        self.case = case = replace(case, time=replace(case.time, cfl=cfl))
        self.capturing = capturing_of(
            case, operators, first.detector, forcing, first.bounds, cfl / stable
        )
        self.stepper = Stepper(operators, case, self.capturing, forcing, cfl <= 1.2 * stable)
        if steady:
            keep_steady(steady, operators, self.stepper.sweeps, self.capturing)
        is_rough = first.is_rough or not is_smooth
        progress = Progress([], 0, start.largest(), is_rough, t if is_rough else None, t)
        progress.on_edges = not is_smooth
        self.capturing.note_data(outside, progress)
        self.stepper.start(progress, state)
        progress.first_masses, progress.first_entropy = masses, entropy = self.stepper.totals()
        #: The fields of each `Row` so far, one after the other.
        self.history = array("d", [t, 0, 1, masses[0], entropy])
        #: Is shown the state after each step.
        self.watch: Callable[[Floats], None] | None = None
        self._governor, self._burst = ThreadGovernor(threads), 1
        with team.together():
            self._check_start(start)

    @property
    def state(self) -> Floats:
        """The coefficients, with one row per node of this rank."""
        return self.stepper.state

    @property
    def progress(self) -> Progress:
        """All else that the next steps depend on."""
        return self.stepper.progress

    @property
    def t(self) -> float:
        """The time of the state."""
        return self.progress.t

    def restore(self, progress: Progress, state: Floats) -> None:
        """Go on from where a run of the same case was."""
        self.state[:] = state
        self.capturing.resume(progress, self._finder.points(self.state, self.operators.positions))
        self.stepper.start(progress, self.state)

    def advance(self, target: float, pause: float = math.inf) -> None:
        """Take a burst of steps, to the target at most, and none from beyond a `pause`."""
        started, before = perf_counter(), self.progress.steps
        self.stepper.advance(target, self._burst, pause, self.history, self.watch)
        [seconds] = self.operators.team.max([perf_counter() - started])
        steps = self.progress.steps - before
        self._burst = max(1, min(int(BURST * steps / (seconds + 1e-9)), 4 * self._burst))
        self._governor.record(seconds, steps)
        self.operators.kernels.threads = self._governor.threads

    def step(self, target: float) -> Row:
        """Take one step."""
        self._burst = 1
        self.advance(target)
        return Row(*self.history[-len(fields(Row)) :])

    def _check_start(self, start: Extremes) -> None:
        case = self.case
        if not start.is_physical() or not math.isfinite(self.progress.first_entropy):
            raise CaseError(NOT_FINITE)
        if self.stepper.sweeps.order < 2 and case.time.relaxation != "none":
            raise CaseError(
                'relaxation needs order 2 in time; raise [time] order, or set relaxation = "none"'
            )
        if (
            steps := (case.time.end - case.time.start) / self.stepper.step_size.limit(start)
        ) > MAX_STEPS:
            raise CaseError(
                f"the run would take {steps:.1e} steps, and the limit is {MAX_STEPS:.0e}; "
                "check [time] end and cfl, and the mesh's smallest cell"
            )
