"""The schemes that the paper's ODE experiments compare, and what those experiments share."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .. import Energy, bridge, solve_ivp
from .findings import Claim, Curve, Panel, Plot, listed

ORDERS = range(2, 7)
#: Errors outside this range are too near round-off, or the size of the solution, to show an order.
_SMALLEST_ERROR, _LARGEST_ERROR = 2e-13, 0.2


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


def final_and_worst(drifts: Mapping[tuple[str, bool], Curve]) -> tuple[dict[str, float], float]:
    """Return each scheme's final drift without relaxation, and the largest of any with it."""
    final = {name: curve.y[-1] for (name, relaxed), curve in drifts.items() if not relaxed}
    worst = max(abs(curve.y).max() for (_, relaxed), curve in drifts.items() if relaxed)
    return final, worst


def drift_panels(drifts: Mapping[tuple[str, bool], Curve]) -> list[Panel]:
    """Return the change of an entropy in time, without and with relaxation."""
    change = r"$\eta(t) - \eta(0)$"
    return [
        Panel(title, "$t$", change, [curve for (_, r), curve in drifts.items() if r == relaxed])
        for title, relaxed in (("Without relaxation", False), ("With relaxation", True))
    ]


def beats_runge_kutta(final: Mapping[str, float], why: str = "") -> Claim:
    """Return the claim that DeC drifts less than the classical method of its order."""
    pairs = ("DeC3", "SSPRK(3,3)"), ("DeC4", "RK(4,4)"), ("DeC4 Lob.", "RK(4,4)")
    return Claim(
        "Drift of DeC3 and DeC4 without relaxation",
        "Less than that of the classical method of the same order",
        listed({name: abs(final[name]) for pair in pairs for name in pair}),
        all(abs(final[ours]) < abs(final[theirs]) for ours, theirs in pairs),
        why,
    )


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
    """Return the claims on the observed orders with relaxation. Half an order more is a gain."""
    equal, lobatto = orders["equispaced"], orders["Lobatto"]
    return [
        Claim(
            "Observed orders with relaxation, equispaced nodes",
            "The odd orders gain one",
            listed({f"DeC{p}": q for p, q in equal.items()}, ".1f"),
            all((q > p + 0.5) == bool(p % 2) for p, q in equal.items()),
        ),
        Claim(
            "Observed orders with relaxation, Lobatto nodes",
            "Further orders gain; only order 2 does not",
            listed({f"DeC{p}": q for p, q in lobatto.items()}, ".1f"),
            all((q > p + 0.5) == (p > 2) for p, q in lobatto.items()),
        ),
    ]


def trajectories(runs: Mapping[tuple[int, bool], Any], exact: Callable[..., Any]) -> list[Panel]:
    """Return the first component in time and the phase plane, for each order of the runs."""
    panels = []
    for order in dict.fromkeys(order for order, _ in runs):
        pair = {relaxed: runs[order, relaxed] for relaxed in (False, True)}
        t = np.linspace(0, pair[False].t[-1], 3000)
        in_time = [Curve(_name(order, relaxed), run.t, run.y[0]) for relaxed, run in pair.items()]
        in_plane = [
            Curve(_name(order, relaxed), run.y[0], run.y[1]) for relaxed, run in pair.items()
        ]
        title = f"Order {order}, $N = {pair[False].naccept}$"
        panels += [
            Panel(title, "$t$", "$u_1$", [*in_time, Curve("exact", t, exact(t)[0])]),
            Panel(title, "$u_1$", "$u_2$", [*in_plane, Curve("exact", *exact(t))], "orbit"),
        ]
    return panels


def energy_and_gamma(
    runs: Mapping[tuple[int, bool], Any], exact: Callable[..., Any]
) -> list[Panel]:
    """Return the error of the energy and gamma in time."""
    errors = [
        Curve(_name(order, relaxed), run.t, abs(energy(run.y) - energy(exact(run.t))))
        for (order, relaxed), run in runs.items()
    ]
    gammas = [
        Curve(_name(order, relaxed), run.t[1:], abs(run.gamma - 1))
        for (order, relaxed), run in runs.items()
        if relaxed
    ]
    title = f"$N = {next(run for (_, relaxed), run in runs.items() if not relaxed).naccept}$"
    return [
        Panel(f"Energy, {title}", "$t$", "error of the energy", errors, "logarithmic"),
        Panel(f"Relaxation factor, {title}", "$t$", r"$|\gamma - 1|$", gammas, "logarithmic"),
    ]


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


def _name(order: int, relaxed: bool) -> str:
    return f"{'R' * relaxed}DeC{order}"
