"""Runs a case from start to end."""

import math
import os
from array import array
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from ..progress import progress_bar
from .breakdowns import Breakdown
from .case import Case
from .checks import CaseError
from .drawing import Drawing, drawing
from .mesh import Floats, Indices
from .results import Results, check_folder
from .simulation import Row, Simulation
from .summary import summary

MAX_FRAMES = 10_000


@dataclass(frozen=True, repr=False)
class Solution:
    """The result of `solve`. If the run broke down, it is that of the last good step."""

    success: bool
    message: str
    #: The case with its defaults filled in.
    case: Case
    #: What summary.json holds.
    summary: dict[str, Any]
    #: The columns of history.csv: t, dt, gamma, mass and entropy.
    history: dict[str, Floats]
    #: The nodes, small straight cells that join them, and the values there by variable.
    points: Floats
    cells: Indices
    values: dict[str, Floats]

    def __repr__(self) -> str:
        return f"<Solution {self.summary}>"


def solve(
    case: Case,
    out: str | os.PathLike[str] | None = None,
    *,
    overwrite: bool = False,
    progress: bool = False,
) -> Solution:
    """Run a case. A bad one raises `CaseError`; one that breaks down returns what it has.

    Args:
        case: The problem, and how to solve it.
        out: A folder for the fields, the history, the summary, a picture and the full case.
        overwrite: Whether earlier results in that folder may be replaced.
        progress: Whether to show a progress bar.
    """
    if not isinstance(case, Case):
        raise TypeError(f"case must be a Case, as read_case returns one, not {case!r:.80}")
    targets = _frame_times(case)
    if out is not None:
        check_folder(Path(out), overwrite)
    simulation = Simulation(case)
    nodes = drawing(simulation.operators)
    results = (
        None
        if out is None
        else Results(
            Path(out), overwrite, simulation.case, nodes, simulation.operators.variables.pictured
        )
    )
    history = array("d")

    def record(row: Row) -> None:
        history.extend(vars(row).values())
        if results:
            results.add_row(row)

    record(simulation.first)
    failure: str | None = "The run was interrupted."
    try:
        with progress_bar(progress, 0, case.time.end) as report:
            for target in targets:
                while simulation.t < target:
                    record(simulation.step(target))
                    report(simulation.t)
                if results:
                    results.add_frame(target, _values(simulation, nodes))
        failure = None
    except (Breakdown, CaseError) as error:
        failure = str(error)
    finally:
        solution = _solution(simulation, nodes, np.array(history), failure)
        if results:
            results.close(solution.summary, solution.values, solution.history)
    return solution


def _frame_times(case: Case) -> list[float]:
    end, every = case.time.end, case.output.every or math.inf
    if end / every > MAX_FRAMES:
        raise CaseError(
            f"[output] every asks for {end / every:.3g} frames; the limit is {MAX_FRAMES:,}"
        )
    return [
        0.0,
        *(float(f"{k * every:.15g}") for k in range(1, math.ceil(end / every - 1e-9))),
        end,
    ]


def _values(simulation: Simulation, nodes: Drawing) -> dict[str, Floats]:
    operators = simulation.operators
    return operators.variables(operators.values(simulation.state)[nodes.unknowns])


def _solution(
    simulation: Simulation, nodes: Drawing, rows: Floats, failure: str | None
) -> Solution:
    values, facts = _values(simulation, nodes), summary(simulation, failure)
    names = [field.name for field in fields(Row)]
    history = dict(zip(names, rows.reshape(-1, len(names)).T, strict=True))
    return Solution(
        failure is None,
        facts["message"],
        simulation.case,
        facts,
        history,
        nodes.points,
        nodes.cells,
        values,
    )
