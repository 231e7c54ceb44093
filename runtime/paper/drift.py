"""How the ODE experiments show the drift of a solution and of its entropy."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .findings import Claim, Curve, Panel, listed
from .methods import energy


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


def _name(order: int, relaxed: bool) -> str:
    return f"{'R' * relaxed}DeC{order}"
