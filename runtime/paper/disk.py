"""What the two experiments on the unit disk share."""

from functools import cache
from typing import Any

import numpy as np

from .. import rd
from .findings import Curve, Panel

SETTING = (
    "Linear Bernstein elements, DeC2, the entropy correction and the unscaled jump term, on our "
    "own mesh of about 3,576 triangles, since the paper's is not given. Zero flows in at the "
    "boundary, because an outflow condition is unstable where the flow enters."
)


CELLS = 3576


@cache
def other_meshes() -> list[rd.Mesh]:
    """Return three good meshes of about as many cells, smoothed from random points."""
    from scipy.spatial import Delaunay

    rim = round(2 * np.pi / (4 * np.pi / 3**0.5 / CELLS) ** 0.5)
    inner, meshes = (CELLS + 2 - rim) // 2, []
    k = np.arange(inner)
    spiral = ((k + 0.5) / (inner + rim / 2)) ** 0.5 * np.exp(1j * np.pi * (3 - 5**0.5) * k)
    for random in map(np.random.default_rng, range(3)):
        shaken = spiral + 0.01 * np.exp(2j * np.pi * random.random(inner))
        z = np.concatenate([shaken, np.exp(2j * np.pi * np.arange(rim) / rim)])
        for _ in range(20):  # each inner point moves to the centroid of its triangles
            cells = Delaunay(np.column_stack([z.real, z.imag])).simplices
            a, b, c = z[cells].T
            areas, sums = abs(((b - a).conj() * (c - a)).imag), np.zeros((len(z), 2), complex)
            np.add.at(sums, cells, np.column_stack([areas * (a + b + c) / 3, areas])[:, None])
            z[:inner] = sums[:inner, 0] / sums[:inner, 1]
        meshes.append(rd.Mesh(np.column_stack([z.real, z.imag]), cells))
    return meshes


def on_the_disk(
    flux: list[str],
    initial: str,
    nu: float,
    end: float,
    element: str = "bernstein",
    mesh: rd.Mesh | None = None,
    **time: Any,
) -> rd.Solution:
    """Return one run."""
    space = rd.Space(element, jump=nu, jump_scaling="none")
    mesh, boundary = mesh or rd.disk(cells=CELLS), {"default": rd.Dirichlet(0)}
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


def figures(runs: list[rd.Solution], key: str) -> list[float]:
    """Return an entry of the summary, for each run that has reached its end."""
    return [run.summary[key] for run in runs if run.success]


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
