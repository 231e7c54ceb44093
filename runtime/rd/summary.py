"""What summary.json says of a run."""

from typing import Any

from .checks import CaseError
from .simulation import Simulation


def summary(simulation: Simulation, failure: str | None) -> dict[str, Any]:
    """Return the figures of the present state. At the top, they are those of the first variable."""
    operators, state = simulation.operators, simulation.state
    masses, entropy = simulation.relaxation.totals(state)
    message = failure or "The run reached the end time."
    if count := simulation.unbalanced_steps:
        instead = (
            "balance, or gamma = 1" if simulation.case.time.relaxation == "auto" else "gamma = 1"
        )
        message += f" Relaxation was ill-posed in {count} of the steps, which took {instead}."
    variables = {
        name: {"min": float(x.min()), "max": float(x.max())}
        for name, x in operators.variables(operators.values(state)).items()
    }
    for figures, mass, first in zip(
        variables.values(), masses, simulation.first_masses, strict=False
    ):
        figures["change"] = mass - first
    if simulation.exact:
        try:
            for name, error in operators.l2_errors(state, simulation.exact, simulation.t).items():
                variables[name]["l2_error"] = error
        except CaseError as error:
            message += f" There is no l2_error, because {error}."
    leading = variables[operators.variables.conserved[0]]
    return {
        "success": failure is None,
        "message": message,
        "time": simulation.t,
        "steps": simulation.steps,
        "unbalanced_steps": simulation.unbalanced_steps,
        **({"shock_time": simulation.shock_time} if operators.senses else {}),
        "cells": len(simulation.case.mesh.cells),
        "dofs": len(state),
        "measure": operators.geometry.measure,
        "mass_change": leading["change"],
        "entropy_change": entropy - simulation.first.entropy,
        **{key: x for key, x in leading.items() if key != "change"},
        **({"variables": variables} if len(variables) > 1 else {}),
    }
