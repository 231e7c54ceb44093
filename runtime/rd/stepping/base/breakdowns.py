"""Why a run cannot go on, and what to change."""

import math

import numpy as np

from ...arrays import Floats, place
from ...case.case import Case
from ...space.operators import Operators


class Breakdown(Exception):
    """The run cannot go on. The message says why, and what to change."""


class Unphysical(Exception):
    """A stage of a step is not a physical state."""

    def __init__(self, state: Floats) -> None:
        self.state = state


def bad_state(case: Case, operators: Operators, t: float, state: Floats) -> Breakdown:
    """Return the error for a state of the step from t."""
    values, points = operators.values(state), operators.positions
    cure = f"[time] cfl from {case.time.cfl:g}, leave [space] jump at its default"
    sizes = np.nan_to_num(np.abs(values).max(axis=1), nan=np.inf, posinf=np.inf)
    # A Bernstein coefficient can fail where no value does.
    fault = operators.variables.fault(values, points) or operators.variables.fault(state, points)
    found = fault, sizes.max(), place(points[np.argmax(sizes)])
    faults, largest, places = zip(*operators.team.allgather(found), strict=True)
    fault = next(filter(None, faults), None)
    if fault:
        first = (
            "Lower"
            if case.space.shock_capturing
            else "Set [space] shock_capturing = true; or lower"
        )
        return Breakdown(
            f"The state is not physical in the step from t = {t:.6g}: {fault}. {first} {cure}, and "
            "check the boundary conditions."
        )
    where = places[np.argmax(largest)]
    return Breakdown(
        f"The solution blew up, or left the domain of the flux or the entropy, near {where} after "
        f"t = {t:.6g}. Lower {cure}, and give Dirichlet values wherever the flow enters."
    )


def bad_gamma(case: Case, t: float, gamma: float) -> Breakdown:
    """Return the error for a step from t that cannot be relaxed."""
    found = "has no root gamma" if math.isnan(gamma) else f"gives gamma = {gamma:.3g}"
    cure = f"Lower [time] cfl from {case.time.cfl:g}, or leave [space] jump at its default"
    if case.time.relaxation == "conserve":
        cure = (
            'No entropy may leave under "conserve", at a shock or a boundary: try "balance" or '
            f'"auto". {cure}'
        )
    return Breakdown(
        f'Relaxation {found} at t = {t:.6g}. {cure}; or set [time] relaxation = "none".'
    )
