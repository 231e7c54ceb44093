"""The damped nonlinear oscillator."""

import math
from typing import Any

import numpy as np

from ..ode.problem.relaxation import Energy
from ..ode.solve import solve_ivp
from . import drift, methods, refinement
from .findings import Claim, Findings, Plot, listed, within
from .methods import energy
from .oscillator import oscillator

ALPHA, END = 0.01, 100.0


def damped(t: float, u: Any) -> Any:
    """Return the slope."""
    return oscillator(t, u) - ALPHA * u


def exact(t: Any) -> Any:
    """Return the solution from (1, 0)."""
    angle = np.expm1(ALPHA * t) / ALPHA
    return np.exp(-ALPHA * t) * np.array([np.cos(angle), np.sin(angle)])


def run() -> Findings:
    """Run the experiment."""
    runs = methods.dec_runs(damped, exact(0.0), END, {6: 250, 2: 250})
    steps = (400, 600, 900, 1400, 2100, 3200)
    study, orders = refinement.node_study(
        damped, exact, END, steps, "damped_convergence", "Figure 6."
    )
    final = {
        "plain": energy(runs[2, False].y[:, -1]),
        "relaxed": energy(runs[2, True].y[:, -1]),
        "exact": energy(exact(END)),
    }
    off = {name: abs(value / final["exact"] - 1) for name, value in final.items()}
    claims = [
        Claim(
            "Final energy at order 2, with the N = 250 of Figure 5(b)",
            "Plain DeC2 misses the decay, and relaxed DeC2 is much nearer (we ask for 3 times)",
            listed(final),
            off["plain"] > 3 * off["relaxed"],
        ),
        *_with_fifty_steps(_gains(runs)),
        *refinement.superconvergence(orders),
    ]
    panels = drift.trajectories(runs, exact) + drift.energy_and_gamma(runs, exact)
    caption = "Figure 5. DeC and relaxed DeC (RDeC) of orders 6 and 2, with N steps."
    setting = "α = 0.01, from (1, 0) to T = 100. The exact solution is exp(−αt) R(θ) u⁰."
    return Findings(
        "Damped oscillator", setting, claims, [Plot("damped_runs", caption, panels), study]
    )


def _error(run: Any) -> float:
    """Return the largest error of the energy, which is infinite if the run has stopped."""
    return np.abs(energy(run.y) - energy(exact(run.t))).max() if run.success else math.inf


def _gains(runs: Any) -> dict[str, float]:
    return {f"order {p}": _error(runs[p, False]) / _error(runs[p, True]) for p in (2, 6)}


def _with_fifty_steps(finer: dict[str, float]) -> list[Claim]:
    """Return the claims on Figure 5(c). The `finer` gains are those with N = 250."""
    runs = {
        (p, bool(relax)): solve_ivp(damped, (0, END), exact(0.0), order=p, dt=END / 50, relax=relax)
        for p in (2, 6)
        for relax in (None, Energy())
    }
    errors = {f"{'R' * relaxed}DeC{p}": _error(x) for (p, relaxed), x in runs.items()}
    stops = "".join(
        f"; {name} stops at t = {x.t[-1]:.3g}"
        for name, x in zip(errors, runs.values(), strict=True)
        if not x.success
    )
    why = (
        "With N = 50, Δt = 2 is nearly a whole period at the end. The caption repeats that of "
        "Figure 3, so it may be a misprint, and we plot N = 250."
    )
    gains = _gains(runs)
    return [
        Claim(
            "Error of the energy by order, N = 50",
            "Order 6 is much more precise than order 2 (we ask for 10 times)",
            listed(errors) + stops,
            not stops and all(_error(runs[2, x]) > 10 * _error(runs[6, x]) for x in (False, True)),
            why,
        ),
        within(
            "Plain over relaxed error of the energy, N = 50",
            "About one order of magnitude (we take 5 to 20)",
            listed(gains) + stops,
            max(abs(math.log2(x / 10)) if x else math.inf for x in gains.values()),
            f"{why} The ratios are then {listed(finer)}.",
        ),
    ]
