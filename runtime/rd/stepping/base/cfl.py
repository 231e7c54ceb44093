"""The default CFL number."""

import math

import numpy as np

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
    if case.space.shock_capturing:
        # Rounding must not pass the limit. Close to it, the small subcells at the ends of a
        # cubature element of a high degree leave the limiter no room.
        is_crowded = case.space.element == "cubature" and case.space.degree > 2
        share = 0.7 if is_crowded else 0.95
        # The monotone scheme is stable up to twice its limit. A system has no range to keep, and a
        # step that would lose positivity is halved.
        if operators.reference.components > 1 and not is_crowded:
            share *= 2
        cfl = min(cfl, share * monotone_cfl(operators))
    return float(f"{cfl:.2g}")


def monotone_cfl(operators: Operators) -> float:
    """Return the CFL number up to which an Euler step of the monotone scheme is a convex mean."""
    reference, geometry = operators.reference, operators.part.geometry
    perimeters = np.zeros(len(operators.positions))
    for ends, normal in zip(reference.edges, reference.edge_normals, strict=True):
        lengths = np.linalg.norm(normal @ geometry.metric, axis=1)
        for node in ends:
            perimeters += np.bincount(operators.part.unknowns[:, node], lengths, len(perimeters))
    rates = operators.halo.add(perimeters) * operators.arrays.inverse_lumped[:, 0]
    return 1 / operators.team.max([rates.max()])[0] / geometry.size
