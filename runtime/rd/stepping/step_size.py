"""The length of a step."""

import math

import numpy as np

from ..case.case import Case
from ..case.defaults import element_constants
from ..space.measures import Extremes, ExtremesFinder
from ..space.operators import Operators


class StepSize:
    """The CFL condition of a case that has its CFL number."""

    def __init__(self, case: Case, operators: Operators, finder: ExtremesFinder) -> None:
        self.case, self.operators, self.finder = case, operators, finder
        self._reach = (case.time.cfl or 0.0) * operators.part.geometry.size

    def limit(self, extremes: Extremes) -> float:
        """Return the longest step for some states."""
        return self._reach / extremes.speed if extremes.speed else math.inf

    def __call__(
        self, inside: Extremes, t: float, remaining: float
    ) -> tuple[float, Extremes, Extremes]:
        """Return the next step, the extremes of all that it meets, and those of the boundary."""
        outside, longest = self.finder.boundary(t), math.inf
        if self.operators.boundary.depends_on_time:
            # What is about to flow in may be faster than anything inside.
            longest = min(self.limit(inside | outside), self.case.time.end / 100)
            for fraction in 0.5, 1.0:
                outside |= self.finder.boundary(t + fraction * min(longest, remaining))
        extremes = inside | outside
        if self.operators.reference.is_inflected and self.case.space.shock_capturing:
            extremes |= self.finder.between(extremes)
        dt = min(self.limit(extremes), longest)
        # Two equal steps are better than a sliver, for which gamma is ill-conditioned.
        dt = remaining if remaining <= dt * (1 + 1e-9) else min(dt, remaining / 2)
        return dt, extremes, outside


def stable_cfl(case: Case, operators: Operators, speed: float, curvature: float) -> float:
    """Return a CFL number that is stable for the element, the jump factor and the mesh.

    The wave speed and the entropy's curvature are the largest at the start.
    """
    _, advective, diffusive = element_constants(case)
    nu = case.space.jump or 0.0
    if case.space.jump_scaling == "none" and speed:
        nu *= curvature / speed
    cfl = 1 / (1 / advective + nu * operators.part.geometry.stiffness / diffusive)
    if case.space.shock_capturing:
        # Rounding must not pass the limit. Close to it, the small subcells at the ends of a
        # cubature element of a high degree leave the limiter no room.
        is_crowded = case.space.element == "cubature" and case.space.degree > 2
        cfl = min(cfl, (0.7 if is_crowded else 0.95) * monotone_cfl(operators))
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
