"""PyClaw's runs of the gas flows in `time_to_error.py`. Each returns its cells' mean densities."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from clawpack import pyclaw, riemann

GAMMA = 1.4
#: Gives the density, the velocities and the pressure at some points.
Initial = Callable[..., Sequence[Any]]


def cell_means(function: Callable[..., Any], bounds: Sequence[Sequence[float]], cells: int) -> Any:
    """Return them by Gauss's rule of three points."""
    points, weights = np.polynomial.legendre.leggauss(3)
    total = 0.0
    for picks in np.ndindex(*[3] * len(bounds)):
        axes = (
            a + (b - a) * (np.arange(cells) + (1 + points[k]) / 2) / cells
            for (a, b), k in zip(bounds, picks, strict=True)
        )
        total += (weights[list(picks)] / 2).prod() * function(*np.meshgrid(*axes, indexing="ij"))
    return total


def run(
    initial: Initial,
    bounds: Sequence[Sequence[float]],
    sides: str,
    end: float,
    weno: bool,
    cells: int,
) -> Any:
    """Run the classic solver with the MC limiter, or SharpClaw's WENO5, in Fortran."""
    dimension = len(bounds)
    roe = riemann.euler_with_efix_1D if dimension == 1 else riemann.euler_4wave_2D
    solver = getattr(pyclaw, f"{'SharpClaw' if weno else 'Claw'}Solver{dimension}D")(roe)
    if not weno:
        solver.limiters, solver.cfl_desired = pyclaw.limiters.tvd.MC, 0.95
    if dimension == 2 and not weno:
        solver.dimensional_split, solver.transverse_waves = False, 2
    if dimension == 2 and weno:
        solver.cfl_desired, solver.cfl_max = 1.4, 1.5  # its default is for one direction at a time
    solver.all_bcs, solver.max_steps = getattr(pyclaw.BC, sides), 10**7
    low, high = zip(*bounds, strict=True)
    solution = pyclaw.Solution(dimension + 2, pyclaw.Domain(low, high, [cells] * dimension))
    solution.problem_data.update(gamma=GAMMA, gamma1=GAMMA - 1)

    def conserved(*x: Any) -> Any:
        rho, *u, p = np.broadcast_arrays(*initial(*x), x[0])[:-1]
        return np.array(
            [rho, *(rho * a for a in u), p / (GAMMA - 1) + rho * sum(a * a for a in u) / 2]
        )

    solution.q[:] = cell_means(conserved, bounds, cells)
    solver.dt = 1e-3 * end / cells
    solver.evolve_to_time(solution, end)
    return solution.q[0]
