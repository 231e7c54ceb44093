"""The whole path in one run: derive a scheme, prove its order, and solve the paper's pendulum."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from . import bridge
from .ode.relaxation import Entropy
from .ode.solve import solve_ivp

ORDER, DT, END, START = 4, 0.9, 1000.0, (1.5, 0.0)


def pendulum(t: float, u: NDArray[np.float64]) -> list[float]:
    """Return the slope of the angular velocity and of the angle."""
    return [-math.sin(u[1]), u[0]]


def entropy(u: Any) -> Any:
    """Return the pendulum's energy, of one state or of states in columns."""
    return u[0] ** 2 / 2 - np.cos(u[1])


def gradient(u: NDArray[np.float64]) -> list[float]:
    """Return the gradient of the entropy."""
    return [u[0], math.sin(u[1])]


def demo(picture: Path, say: Callable[[str], None]) -> None:
    """Tell each result as it comes, and save a plot."""
    scheme = bridge.scheme(ORDER, "lobatto", None)
    say(bridge.tableau_text(scheme))
    proof = bridge.proof(scheme)
    say(f"Order {proof.order} is proved: all {proof.conditions} conditions hold exactly,")
    say(f"and the first to fail is {proof.first_failure.condition}.\n")
    say(f"The pendulum with dt = {DT} to T = {END:g}, on the scheme's generated kernel:")
    runs = {}
    for name, relax in ("plain", None), ("relaxed", Entropy(entropy, gradient)):
        runs[name] = run = solve_ivp(pendulum, (0, END), START, scheme=scheme, dt=DT, relax=relax)
        drift = np.abs(entropy(run.y) - entropy(START)).max()
        say(f"  {name:8} entropy drift {drift:.2e} in {run.naccept} steps")
    _draw(runs).savefig(picture, dpi=130)
    say(f"\nSaved {picture}")


def _draw(runs: dict[str, Any]) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    orbit, drift = figure.subplots(1, 2)
    for (name, run), colour in zip(runs.items(), ("#d55e00", "#0072b2"), strict=True):
        orbit.plot(run.y[1], run.y[0], ".", markersize=2.5, color=colour)
        change = np.abs(entropy(run.y) - entropy(START))
        drift.semilogy(run.t[change > 0], change[change > 0], ".", ms=2.5, color=colour, label=name)
    orbit.set(xlabel="angle", ylabel="angular velocity", title="The state after each step")
    drift.set(xlabel="t", ylabel=r"$|\eta(t) - \eta(0)|$", title="Entropy drift")
    drift.legend(markerscale=4, loc="center right")
    figure.suptitle(rf"Pendulum, DeC of order {ORDER}, $\Delta t$ = {DT}")
    return figure
