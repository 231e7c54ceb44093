"""What summary.json says of a run."""

from typing import Any

from ..checks import CaseError
from ..space.measures import errors
from ..stepping.simulation import Simulation

#: The share of the domain's volume that may enter through outflows without a warning.
_HARMLESS_INFLOW = 0.1


def inflow_warning(simulation: Simulation) -> str | None:
    """Return what to say if much has flowed in where no condition says what should."""
    if simulation.progress.lake_gain > 1:
        return (
            "Energy has entered through outflow boundaries at which the water started at rest. "
            "Over an uneven bed such currents can drive themselves, so do not trust them. Hold the "
            'water there with "farfield" or "level".'
        )
    share = simulation.progress.inflow / simulation.operators.totals.measure
    if share <= _HARMLESS_INFLOW:
        return None
    return (
        f"{share:.0%} of the domain's volume has flowed in through outflow boundaries, which only "
        "continue the state inside. If the state outside differs, give it with "
        '"farfield" or "dirichlet".'
    )


def summary(simulation: Simulation, failure: str | None) -> dict[str, Any]:
    """Return the figures of the present state. At the top, they are those of the first variable."""
    operators, state, progress = simulation.operators, simulation.state, simulation.progress
    masses, entropy = simulation.stepper.totals()
    message = failure or "The run reached the end time."
    if count := progress.unbalanced_steps:
        instead = (
            "balance, or gamma = 1" if simulation.case.time.relaxation == "auto" else "gamma = 1"
        )
        message += f" Relaxation was ill-posed in {count} of the steps, which took {instead}."
    if progress.shock_time is not None and operators.edge_module and operators.reference.degree > 1:
        message += (
            f" There was a shock or dry land from t = {progress.shock_time:.6g}, during which all "
            "cells took the edge scheme, which is of order 2 at any degree."
        )
    if progress.shock_time is not None and simulation.case.time.relaxation == "conserve":
        message += (
            ' The run met a shock or dry land. At a shock "conserve" gives a wrong solution, since '
            'entropy must fall there: use "auto" or "balance".'
        )
    if doubt := inflow_warning(simulation):
        message += f" {doubt}"
    named = operators.variables(operators.values(state), operators.bed_values)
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
            for name, (l1, l2) in errors(operators, state, simulation.exact, simulation.t).items():
                variables[name] |= {"l1_error": l1, "l2_error": l2}
        except CaseError as error:
            message += f" There is no l1_error or l2_error, because {error}."
    leading = variables[operators.variables.conserved[0]]
    return {
        "success": failure is None,
        "message": message,
        "time": simulation.t,
        "steps": progress.steps,
        "unbalanced_steps": progress.unbalanced_steps,
        "repeated_steps": progress.repeated_steps,
        **({"shock_time": progress.shock_time} if operators.reference.detects else {}),
        "cells": operators.totals.cells,
        "dofs": operators.totals.nodes,
        "measure": operators.totals.measure,
        "mass_change": leading["change"],
        "entropy_change": entropy - progress.first_entropy,
        **{key: x for key, x in leading.items() if key != "change"},
        **({"variables": variables} if len(variables) > 1 else {}),
    }
