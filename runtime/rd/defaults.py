"""The settings that a case leaves open."""

from dataclasses import replace

from .case import Case, Dirichlet
from .operators import Survey

#: For triangles, by element and degree: the jump factor; the CFL number that is stable as that
#: factor goes to zero; and the stable CFL number times the factor and the mesh's stiffness as it
#: grows. See "Stable defaults" in docs/conservation-laws.md.
_TRIANGLES = {
    ("bernstein", 1): (0.05, 1.0, 0.5),
    ("bernstein", 2): (0.002, 0.8, 0.009),
    ("bernstein", 3): (0.0005, 0.6, 0.0018),
    ("cubature", 1): (0.03, 1.5, 0.3),
    ("cubature", 2): (0.006, 0.8, 0.008),
    ("cubature", 3): (0.002, 0.6, 0.0016),
}


def _constants(case: Case) -> tuple[float, float, float]:
    p = case.space.degree
    if case.mesh.dimension == 2:
        return _TRIANGLES[case.space.element, min(p, 3)]
    return 0.08 / p**3.5, 0.7 / p, 0.18 / p**4.2


def with_defaults(case: Case) -> Case:
    """Return the case with all its defaults but the CFL number, which depends on the state."""
    space, time = case.space, case.time
    if space.jump is None:
        space = replace(space, jump=float(f"{_constants(case)[0]:.2g}"))
    is_enough = space.element == "cubature" or space.degree == 1
    order = time.order or space.degree + 1
    time = replace(
        time,
        order=order,
        iterations=time.iterations or order,
        mass=time.mass or ("paper" if is_enough else "converged"),
    )
    boundary = dict(case.boundary)
    boundary.setdefault("default", Dirichlet(case.exact or case.initial))
    return replace(case, space=space, time=time, boundary=boundary)


def stable_cfl(case: Case, stiffness: float, start: Survey) -> float:
    """Return a CFL number that is stable for the element, the jump factor and the mesh."""
    _, advective, diffusive = _constants(case)
    nu = case.space.jump or 0.0
    if case.space.jump_scaling == "none" and start.speed:
        nu *= start.steepest / start.speed
    return float(f"{1 / (1 / advective + nu * stiffness / diffusive):.2g}")
