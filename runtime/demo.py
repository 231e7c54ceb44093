"""The whole path in one run: derive a scheme, prove its order, and solve the paper's pendulum."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from . import bridge
from .ode.solve import solve_ivp
from .paper.pendulum import DT, END, RELAXATION, START, entropy, pendulum

ORDER = 4


def demo(picture: Path, say: Callable[[str], None]) -> None:
    """Tell each result as it comes, and save a plot."""
    scheme = bridge.dec(ORDER, "lobatto")
    say(bridge.tableau_text(scheme))
    proof = bridge.proof(scheme)
    say(f"Order {proof.order} is proved: all {proof.conditions} conditions hold exactly,")
    say(f"and the first to fail is {proof.first_failure.condition}.\n")
    say(f"The pendulum with dt = {DT} to T = {END:g}, on the scheme's generated kernel:")
    runs = {}
    for name, relax in ("plain", None), ("relaxed", RELAXATION):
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
