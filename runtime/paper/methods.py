"""The schemes that the paper's ODE experiments compare, and runs with them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import bridge
from ..ode.problem.relaxation import Energy
from ..ode.solve import solve_ivp


def compared_schemes() -> dict[str, Any]:
    """Return the schemes by name. DeC2 is SSPRK(2,2), and DeC3 is the same on either nodes."""
    return {
        "SSPRK(2,2)": "ssprk22",
        "SSPRK(3,3)": "ssprk33",
        "RK(4,4)": "rk44",
        "DeC3": paper_dec(3),
        "DeC4": paper_dec(4),
        "DeC4 Lob.": paper_dec(4, "lobatto"),
    }


def paper_dec(order: int, nodes: str = "equispaced") -> Any:
    """Return DeC with order - 1 subintervals, which the paper takes on Lobatto nodes too."""
    return bridge.dec(order, nodes, subintervals=order - 1)


def solved(fun: Any, end: float, y0: Any, scheme: Any, dt: float, relax: Any = None) -> Any:
    """Return a run with fixed steps, which must reach its end."""
    run = solve_ivp(fun, (0, end), y0, scheme=scheme, dt=dt, relax=relax)
    if not run.success:
        raise RuntimeError(run.message)
    return run


def energy(y: Any) -> Any:
    """Return half the sum of squares of each column."""
    return (np.asarray(y) ** 2).sum(axis=0) / 2


def dec_runs(
    fun: Any, y0: Any, end: float, steps: Mapping[int, int]
) -> dict[tuple[int, bool], Any]:
    """Return a plain and a relaxed run for each order, with its number of steps."""
    return {
        (order, relaxed): solved(
            fun, end, y0, paper_dec(order), end / n, Energy() if relaxed else None
        )
        for order, n in steps.items()
        for relaxed in (False, True)
    }
