"""The default CFL number."""

import math

from ...case.case import Case
from ...case.defaults import element_constants
from ...space.operators import Operators


def stable_cfl(case: Case, operators: Operators, speed: float, curvature: float) -> float:
    """Return a CFL number that is stable for the element, the jump factor and the mesh.

    The wave speed and the entropy's curvature are the largest at the start.
    """
    _, advective, diffusive = element_constants(case)
    nu = case.space.jump or 0.0
    if case.space.jump_scaling == "none" and speed:
        nu *= curvature / speed
    cfl = 1 / math.hypot(1 / advective, nu * operators.part.geometry.stiffness / diffusive)
    return float(f"{cfl:.2g}")
