"""Runs a case from its start or its checkpoint to its end."""

import math
import time
import warnings
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from ..progress import progress_bar
from . import checks
from .arrays import Floats
from .case.case import Case
from .checks import CaseError, Table
from .data.entries import Data
from .output.checkpoint import read_checkpoint
from .output.drawing import drawing
from .output.results import Results, check_folder
from .output.resuming import matching, restore
from .output.summary import inflow_warning, summary
from .output.watch import Watch
from .parallel.interrupts import Interrupt, deferred
from .parallel.mpi import MpiTeam
from .parallel.team import SOLO, Team
from .solution import Solution
from .stepping.base.breakdowns import Breakdown
from .stepping.base.progress import Row
from .stepping.simulation import Simulation

MAX_FRAMES = 10_000
MAX_THREADS = 1024
#: In seconds, how often the history is brought up to date, and a checkpoint is written.
_HISTORY_PERIOD, _CHECKPOINT_PERIOD = 2.0, 600.0
_INTERRUPTED = "The run was interrupted."


@dataclass(frozen=True)
class Options(Table):
    """The arguments of `solve` that are not part of the case."""

    folder: Path | None
    overwrite: bool
    resume: bool
    progress: bool
    threads: int
    #: Prints what is worth knowing before the run starts.
    say: Callable[[str], None] | None = None
    #: This rank's own, if it has the case too.
    data: Mapping[str, Data] | None = None

    def __post_init__(self) -> None:
        self._set(threads=checks.whole("threads", self.threads, 1))
        if self.threads > MAX_THREADS:
            raise CaseError(f"threads can be {MAX_THREADS} at most, not {self.threads}")
        if self.resume and (self.overwrite or self.folder is None):
            raise CaseError("to resume a run, give its folder, and do not ask to overwrite it")


def run(load: Callable[[], Case], options: Options, comm: Any) -> tuple[Solution, int]:
    """Return the solution, and the signal that has stopped the run or else 0.

    The first rank loads the case, and lets go of its mesh before the first step.
    """
    team = SOLO if comm is None or comm.size == 1 else MpiTeam(comm)
    with team.aborting():
        job = _Run(load, options, team)
        with deferred(options.folder is not None) as interrupt:
            try:
                failure = job.advance(interrupt)
            except KeyboardInterrupt:
                if team.size == 1:
                    job.finish(_INTERRUPTED)
                raise
            return job.finish(failure), job.signal or interrupt.number


class _Run:
    def __init__(self, load: Callable[[], Case], options: Options, team: Team) -> None:
        self.team, self.signal = team, 0
        self.shows_progress = options.progress and team.is_first
        case = saved = None
        with team.together():
            if team.is_first:
                case = load()
                _frame_times(case)
                if options.folder and options.resume:
                    saved = read_checkpoint(options.folder)
                    case = matching(case, saved)
                elif options.folder:
                    check_folder(options.folder, options.overwrite)
        self.simulation = simulation = Simulation(
            case, team, options.threads, options.say, options.data
        )
        frames = None
        self.watch = restore(simulation, saved, case) if options.resume else Watch(simulation)
        if options.resume:
            rows, frames = team.broadcast((saved.history, saved.frames) if saved else None)
            simulation.history = array("d", rows.astype(float).tobytes())
        self.nodes = drawing(simulation.operators)
        folder = options.folder
        self.results = (
            Results(folder, simulation, self.nodes, self.watch, case, frames) if folder else None
        )
        self._history_at = self._checkpoint_at = time.monotonic()
        self._checkpoint_number = self._due_checkpoints() if options.resume else -1

    @property
    def history(self) -> Floats:
        """The rows so far, as a view that must not outlive the next step."""
        return np.frombuffer(self.simulation.history).reshape(-1, len(fields(Row)))

    def advance(self, interrupt: Interrupt) -> str | None:
        """Step to the end, or return why not."""
        simulation, case = self.simulation, self.simulation.case
        try:
            with progress_bar(self.shows_progress, case.time.start, case.time.end) as report:
                for target in (x for x in _frame_times(case) if x >= simulation.t):
                    while simulation.t < target:
                        if self.results and self._must_stop(self.results, interrupt):
                            return f"{_INTERRUPTED} --resume continues it."
                        simulation.advance(target, self._next_checkpoint())
                        report(simulation.t)
                    if self.results:
                        self.results.add_frame(self._values())
        except (Breakdown, CaseError) as error:
            return str(error)
        if self.results:
            self.results.add_checkpoint(self.history)
        return None

    def finish(self, failure: str | None) -> Solution:
        """Return the solution as it stands, and complete the folder."""
        values, facts, rows = self._values(), summary(self.simulation, failure), self.history.copy()
        if self.team.is_first and (doubt := inflow_warning(self.simulation)):
            warnings.warn(doubt, RuntimeWarning, stacklevel=1)
        history = dict(zip((field.name for field in fields(Row)), rows.T, strict=True))
        if self.results:
            self.results.add_history(rows)
            self.results.close(facts, values, history)
        case, nodes = self.simulation.case, self.nodes
        return Solution(
            failure is None,
            facts["message"],
            case,
            facts,
            history,
            nodes.points,
            nodes.cells,
            values,
            self.watch.columns(history["t"]),
        )

    def _must_stop(self, results: Results, interrupt: Interrupt) -> bool:
        """Write what is due between two bursts. The ranks agree on signals and on the clock."""
        now = time.monotonic()
        signal, unwritten, unsaved = self.team.max(
            [interrupt.number, now - self._history_at, now - self._checkpoint_at]
        )
        self.signal, number = int(signal), self._due_checkpoints()
        is_due = self.simulation.case.output.checkpoint_every and number > self._checkpoint_number
        if signal or is_due or unsaved > _CHECKPOINT_PERIOD:
            results.add_checkpoint(self.history)
            self._checkpoint_at, self._checkpoint_number = time.monotonic(), number
        if unwritten > _HISTORY_PERIOD:
            results.add_history(self.history)
            self._history_at = now
        return self.signal != 0

    def _due_checkpoints(self) -> float:
        """Return how many whole intervals between checkpoints have passed."""
        every = self.simulation.case.output.checkpoint_every or math.inf
        return ((self.simulation.t - self.simulation.case.time.start) * (1 + 1e-12)) // every

    def _next_checkpoint(self) -> float:
        every = self.simulation.case.output.checkpoint_every or math.inf
        return self.simulation.case.time.start + (self._due_checkpoints() + 1) * every / (1 + 2e-12)

    def _values(self) -> dict[str, Floats]:
        operators, rows = self.simulation.operators, self.nodes.unknowns
        shown, bed = operators.values(self.simulation.state), operators.bed_values
        named = {name: x[rows] for name, x in operators.variables(shown, bed).items()}
        more = {"bed": bed, "max_depth": self.watch.max_depth}
        values = self.watch.with_fields(named, self.nodes.points, self.simulation.t)
        return values | {name: x[rows] for name, x in more.items() if x is not None}


def _frame_times(case: Case) -> list[float]:
    start, end, every = case.time.start, case.time.end, case.output.every or math.inf
    if (count := (end - start) / every) > MAX_FRAMES:
        raise CaseError(f"[output] every asks for {count:.3g} frames; the limit is {MAX_FRAMES:,}")
    inner = (float(f"{start + k * every:.15g}") for k in range(1, math.ceil(count - 1e-9)))
    return [start, *inner, end]
