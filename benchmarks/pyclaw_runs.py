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


def solver_of(method: str, dimension: int) -> Any:
    """Return "SharpClaw" with WENO5, or the classic solver with the MC limiter, in Fortran.

    In 2D, "PyClaw" has the transverse corrections, and "PyClaw, split" takes x and y in turn.
    So does "PyClaw, superbee", whose limiter is sharper at jumps, and steepens smooth waves.
    """
    roe = riemann.euler_with_efix_1D if dimension == 1 else riemann.euler_4wave_2D
    if method == "SharpClaw":
        solver = getattr(pyclaw, f"SharpClawSolver{dimension}D")(roe)
        if dimension == 2:  # its default is for one direction at a time
            solver.cfl_desired, solver.cfl_max = 1.4, 1.5
        return solver
    solver = getattr(pyclaw, f"ClawSolver{dimension}D")(roe)
    limiters, solver.cfl_desired = pyclaw.limiters.tvd, 0.98
    solver.limiters = limiters.superbee if method == "PyClaw, superbee" else limiters.MC
    if dimension == 2:
        solver.dimensional_split = method != "PyClaw"
        solver.transverse_waves = 0 if solver.dimensional_split else 2
    return solver


def radial_source(solver: Any, state: Any, dt: float) -> None:
    """Add the terms by which a flow with circular symmetry differs from a planar one."""
    rho, momentum, energy = state.q
    u = momentum / rho
    p = (GAMMA - 1) * (energy - momentum * u / 2)
    state.q -= dt * u / state.grid.p_centers[0] * np.array([rho, momentum, energy + p])


def run(
    initial: Initial,
    bounds: Sequence[Sequence[float]],
    sides: str,
    end: float,
    method: str,
    cells: int,
    is_radial: bool = False,
) -> Any:
    """Run a method of `solver_of`."""
    dimension = len(bounds)
    solver = solver_of(method, dimension)
    if is_radial:
        solver.step_source = radial_source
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
