"""What the two experiments on the unit disk share."""

from typing import Any

from .. import rd
from .findings import Curve, Panel

SETTING = (
    "Linear Bernstein elements, DeC2, the entropy correction and the unscaled jump term, on our "
    "own mesh of about 3,576 triangles, since the paper's is not given. Zero flows in at the "
    "boundary, because an outflow condition is unstable where the flow enters."
)


def on_the_disk(
    flux: list[str], initial: str, nu: float, end: float, element: str = "bernstein", **time: Any
) -> rd.Solution:
    """Return one run."""
    space = rd.Space(element, jump=nu, jump_scaling="none")
    mesh, boundary = rd.disk(cells=3576), {"default": rd.Dirichlet(0)}
    return rd.solve(
        rd.Case(
            rd.Equation(flux),
            mesh,
            initial,
            rd.Time(end, nodes="equispaced", **time),
            space=space,
            boundary=boundary,
        )
    )


def field(title: str, solution: rd.Solution) -> Panel:
    """Return the last state of a run."""
    x, y = solution.points.T
    title = f"{title}, $t = {solution.summary['time']:.3g}$"
    return Panel(
        title,
        "$x$",
        "$y$",
        [Curve("u", x, y, values=solution.values["u"])],
        "field",
        solution.cells,
    )


def cell(solution: rd.Solution, key: str, format: str) -> str:
    """Return an entry of the summary for a table, or where the run stopped."""
    summary = solution.summary
    return f"{summary[key]:{format}}" if solution.success else f"stops at t = {summary['time']:.3f}"
