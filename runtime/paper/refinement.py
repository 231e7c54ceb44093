"""The convergence studies of the ODE experiments, and the claims on their orders."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..ode.problem.relaxation import Energy
from .findings import ORDER_SLACK, Claim, Curve, Panel, Plot, listed, within
from .methods import paper_dec, solved

ORDERS = range(2, 7)

#: Errors outside this range are too near round-off, or the size of the solution, to show an order.
_SMALLEST_ERROR, _LARGEST_ERROR = 2e-13, 0.2


def convergence(
    fun: Any, exact: Callable[..., Any], end: float, schemes: Mapping[str, Any], steps: Any
) -> list[Curve]:
    """Return the error at the end against the step size, plain and relaxed."""
    sizes = end / np.asarray(steps)
    return [
        Curve(
            name,
            sizes,
            np.array(
                [
                    np.linalg.norm(
                        solved(fun, end, exact(0.0), scheme, dt, relax).y[:, -1] - exact(end)
                    )
                    for dt in sizes
                ]
            ),
            relaxed=relax is not None,
        )
        for name, scheme in schemes.items()
        for relax in (None, Energy())
    ]


def observed_order(curve: Curve) -> float:
    """Return the slope fitted to the four smallest steps whose errors show an order."""
    usable = np.flatnonzero((curve.y > _SMALLEST_ERROR) & (curve.y < _LARGEST_ERROR))[-4:]
    return float(np.polyfit(np.log(curve.x[usable]), np.log(curve.y[usable]), 1)[0])


def node_study(
    fun: Any, exact: Callable[..., Any], end: float, steps: Any, name: str, figure: str
) -> tuple[Plot, dict[str, dict[int, float]]]:
    """Return DeC's convergence on both families of nodes, and the orders with relaxation."""
    panels, orders = [], {}
    for nodes in "equispaced", "Lobatto":
        curves = convergence(
            fun, exact, end, {f"DeC{p}": paper_dec(p, nodes) for p in ORDERS}, steps
        )
        panels.append(
            Panel(
                f"On {nodes} nodes", r"$\Delta t$", f"error at $t = {end:g}$", curves, "convergence"
            )
        )
        orders[nodes] = dict(
            zip(ORDERS, (observed_order(c) for c in curves if c.relaxed), strict=True)
        )
    return Plot(name, f"{figure} Convergence of DeC of order 2 to 6.", panels), orders


def superconvergence(orders: Mapping[str, Mapping[int, float]]) -> list[Claim]:
    """Return the claims on the observed orders with relaxation."""
    equal, lobatto = orders["equispaced"], orders["Lobatto"]
    why = "A slope can exceed the order while the next term of the error is still the larger one."
    return [
        within(
            "Observed orders with relaxation, equispaced nodes",
            "The odd orders gain one: 2, 4, 4, 6, 6",
            listed({f"DeC{p}": q for p, q in equal.items()}, ".2f"),
            max(abs(q - p - p % 2) for p, q in equal.items()) / ORDER_SLACK,
            why,
        ),
        within(
            "Observed orders with relaxation, Lobatto nodes",
            "Order 2 stays 2, and all others gain one at least",
            listed({f"DeC{p}": q for p, q in lobatto.items()}, ".2f"),
            max(p + 1 - q if p > 2 else abs(q - 2) for p, q in lobatto.items()) / ORDER_SLACK,
            why,
        ),
    ]
