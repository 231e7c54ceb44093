"""The settings that a case leaves open."""

from dataclasses import replace

from ..mesh.cell import INTERVAL, TRIANGLE
from .case import Case
from .conditions import Dirichlet, FarField
from .equation import law
from .fields import Field
from .variables import Variables

#: For triangles, by element and degree: the jump factor; the CFL number that is stable as that
#: factor goes to zero; and the stable CFL number times the factor and the mesh's stiffness as it
#: grows. See "Stable defaults" in docs/conservation-laws.md.
_TRIANGLES = {
    ("bernstein", 1): (0.05, 0.85, 0.5),
    ("bernstein", 2): (0.002, 0.65, 0.008),
    ("bernstein", 3): (0.0005, 0.6, 0.00155),
    ("cubature", 1): (0.03, 1.25, 0.3),
    ("cubature", 2): (0.006, 0.8, 0.007),
    ("cubature", 3): (0.002, 0.6, 0.0014),
}


def element_constants(case: Case) -> tuple[float, float, float]:
    """Return the default jump factor, and the two limits of the CFL number."""
    p, cell = case.space.degree, case.mesh._cell
    if cell is TRIANGLE:
        nu, *limits = _TRIANGLES[case.space.element, min(p, 3)]
        # With the scalar factor, the slower waves of a system converge with order 5/2 only.
        if len(law(case.equation, 2).names) > 1 and (case.space.element, p) == ("bernstein", 2):
            nu *= 4
        if (case.space.element, p) == ("bernstein", 1) and case.time.mass not in (None, "paper"):
            limits = [1.0, 0.08]  # the true mass matrix makes the shortest waves much stiffer
        return nu, limits[0], limits[1]
    if cell is not INTERVAL:
        raise NotImplementedError(f"no stable constants have been measured for a {cell.name}")
    is_soft = case.space.element == "cubature" and p <= 3
    return 0.08 / p**3.5, min(0.68 / p, 0.5), (0.45 if is_soft else 0.18) / p**4.2


def _has_dry_land(case: Case) -> bool:
    if not (variables := Variables(case)).law.is_water:
        return False
    initial = Field(case.initial, variables, "[initial]")
    return bool((initial.unchecked(case.mesh.points, case.time.start)[:, 0] <= 0).any())


def with_defaults(case: Case) -> Case:
    """Return the case with all its defaults but the CFL number, which depends on the state."""
    space, time, equation_law = case.space, case.time, law(case.equation, case.mesh.dimension)
    if space.shock_capturing is None:
        space = replace(space, shock_capturing=time.relaxation == "auto" or _has_dry_land(case))
    if space.jump is None:
        space = replace(space, jump=float(f"{element_constants(case)[0]:.2g}"))
    is_enough = space.element == "cubature" or space.degree == 1
    order = time.order or space.degree + 1
    # These take the fewest residuals.
    is_free = order > 2 and not time._has_nodes and time.mass != "paper"
    time = replace(
        time,
        nodes="lobatto" if is_free else time.nodes if time._has_nodes else "equispaced",
        variant=time.variant or ("bDeCdu" if is_free else "bDeC"),
        order=order,
        iterations=time.iterations or order,
        mass=time.mass or ("paper" if is_enough else "iterated"),
    )
    boundary = {
        name: replace(x, values=x.values or case.initial) if isinstance(x, FarField) else x
        for name, x in case.boundary.items()
    }
    boundary.setdefault("default", Dirichlet(case.exact or case.initial))
    equation = replace(case.equation, parameters=equation_law.parameters)
    return replace(case, equation=equation, space=space, time=time, boundary=boundary)
