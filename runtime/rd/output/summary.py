"""What summary.json says of a run."""

from typing import Any

from ..checks import CaseError
from ..space.measures import l2_errors
from ..stepping.simulation import Simulation


def summary(simulation: Simulation, failure: str | None) -> dict[str, Any]:
    """Return the figures of the present state. At the top, they are those of the first variable."""
    operators, state, progress = simulation.operators, simulation.state, simulation.progress
    masses, entropy = simulation.relaxation.totals(state)
    message = failure or "The run reached the end time."
    if count := progress.unbalanced_steps:
        instead = (
            "balance, or gamma = 1" if simulation.case.time.relaxation == "auto" else "gamma = 1"
        )
        message += f" Relaxation was ill-posed in {count} of the steps, which took {instead}."
    named = operators.variables(operators.values(state))
    ends = operators.team.max([float(end) for x in named.values() for end in (-x.min(), x.max())])
    variables = {
        name: {"min": -low, "max": high}
        for name, low, high in zip(named, ends[::2], ends[1::2], strict=True)
    }
    for figures, mass, first in zip(
        variables.values(), masses, progress.first_masses, strict=False
    ):
        figures["change"] = mass - first
    if simulation.exact:
        try:
            for name, error in l2_errors(operators, state, simulation.exact, simulation.t).items():
                variables[name]["l2_error"] = error
        except CaseError as error:
            message += f" There is no l2_error, because {error}."
    leading = variables[operators.variables.conserved[0]]
    return {
        "success": failure is None,
        "message": message,
        "time": simulation.t,
        "steps": progress.steps,
        "unbalanced_steps": progress.unbalanced_steps,
        **({"shock_time": progress.shock_time} if operators.reference.senses else {}),
        "cells": operators.totals.cells,
        "dofs": operators.totals.nodes,
        "measure": operators.totals.measure,
        "mass_change": leading["change"],
        "entropy_change": entropy - progress.first_entropy,
        **{key: x for key, x in leading.items() if key != "change"},
        **({"variables": variables} if len(variables) > 1 else {}),
    }
