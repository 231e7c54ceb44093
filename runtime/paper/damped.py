"""The damped nonlinear oscillator."""

from typing import Any

import numpy as np

from ..ode.relaxation import Energy
from ..ode.solve import solve_ivp
from . import drift, methods, refinement
from .findings import Claim, Findings, Plot, listed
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
    errors = {key: np.abs(energy(x.y) - energy(exact(x.t))).max() for key, x in runs.items()}
    gains = {f"order {order}": errors[order, False] / errors[order, True] for order in (2, 6)}
    final = {
        "plain": energy(runs[2, False].y[:, -1]),
        "relaxed": energy(runs[2, True].y[:, -1]),
        "exact": energy(exact(END)),
    }
    off = {name: abs(value / final["exact"] - 1) for name, value in final.items()}
    claims = [
        Claim(
            "Final energy at order 2, N = 250",
            "Plain DeC2 misses the decay, and relaxed DeC2 is much nearer (we ask for 3 times)",
            listed(final),
            off["plain"] > 3 * off["relaxed"],
        ),
        Claim(
            "Plain over relaxed error of the energy, N = 250",
            "Relaxation is about ten times more precise (we ask for at least 3)",
            listed(gains),
            min(gains.values()) >= 3,
        ),
        _with_fifty_steps(),
        *refinement.superconvergence(orders),
    ]
    panels = drift.trajectories(runs, exact) + drift.energy_and_gamma(runs, exact)
    caption = "Figure 5. DeC and relaxed DeC (RDeC) of orders 6 and 2, with N steps."
    setting = "α = 0.01, from (1, 0) to T = 100. The exact solution is exp(−αt) R(θ) u⁰."
    return Findings(
        "Damped oscillator", setting, claims, [Plot("damped_runs", caption, panels), study]
    )


def _with_fifty_steps() -> Claim:
    runs = {
        p: solve_ivp(damped, (0, END), exact(0.0), order=p, dt=END / 50, relax=Energy())
        for p in (2, 6)
    }
    errors = {f"order {p}": np.linalg.norm(x.y - exact(x.t), axis=0).max() for p, x in runs.items()}
    return Claim(
        "Largest error of the relaxed runs with N = 50",
        "Its Figure 5 compares these runs (we ask for an error under 0.5 at order 6)",
        listed(errors)
        + "".join(
            f"; order {p} stops at t = {x.t[-1]:.3g}" for p, x in runs.items() if not x.success
        ),
        all(x.success for x in runs.values()) and errors["order 6"] < 0.5,
        "Δt = 2 is nearly a whole period at the end. The caption repeats that of Figure 3, so we "
        "suspect a misprint, and plot N = 250.",
    )
