"""The nonlinear oscillator."""

from typing import Any

import numpy as np

from ..ode.problem.relaxation import Energy
from . import drift, methods, refinement
from .findings import Claim, Curve, Findings, Panel, Plot, at_round_off, listed
from .methods import energy

_STEPS = (15, 20, 30, 45, 70, 100, 150)


def oscillator(t: float, u: Any) -> Any:
    """Return the slope."""
    return np.array([-u[1], u[0]]) / np.hypot(u[0], u[1])


def exact(t: Any) -> Any:
    """Return the solution from (1, 0)."""
    return np.array([np.cos(t), np.sin(t)])


def run() -> Findings:
    """Run the experiment."""
    schemes = methods.compared_schemes()
    long = {
        (name, relaxed): methods.solved(
            oscillator, 1000, exact(0.0), scheme, 0.9, Energy() if relaxed else None
        )
        for name, scheme in schemes.items()
        for relaxed in (False, True)
    }
    drifts = {key: Curve(key[0], x.t, energy(x.y) - 0.5) for key, x in long.items()}
    errors = refinement.convergence(oscillator, exact, 10, schemes, _STEPS)
    coarse = methods.dec_runs(oscillator, exact(0.0), 10, {6: 35, 2: 47})
    fifty = methods.dec_runs(oscillator, exact(0.0), 10, {6: 50, 2: 50})
    study, orders = refinement.node_study(
        oscillator, exact, 10, _STEPS, "oscillator_convergence", "Figure 4."
    )
    error_panel = Panel("Convergence", r"$\Delta t$", "error at $t = 10$", errors, "convergence")
    return Findings(
        "Nonlinear oscillator",
        "From (1, 0), with Δt = 0.9 to T = 1000. The paper gives neither the initial value, nor "
        "the end time of its Figure 3; we take t = 10, that of its convergence test.",
        [*_claims(drifts, errors, long, coarse), *refinement.superconvergence(orders)],
        [
            Plot(
                "oscillator_energy",
                "Figure 2. Energy and convergence of each scheme.",
                [*drift.drift_panels(drifts), error_panel],
                3,
            ),
            Plot(
                "oscillator_runs",
                "Figure 3. DeC and relaxed DeC (RDeC) of orders 6 and 2, with N steps.",
                drift.trajectories(coarse, exact) + drift.energy_and_gamma(fifty, exact),
            ),
            study,
        ],
    )


def _claims(
    drifts: dict[tuple[str, bool], Curve], errors: list[Curve], long: Any, coarse: Any
) -> list[Claim]:
    final, worst = drift.final_and_worst(drifts)
    ratios = {
        plain.name: (relaxed.y / plain.y).max()
        for plain, relaxed in zip(errors[::2], errors[1::2], strict=True)
    }
    steps = {name: x.naccept for (name, relaxed), x in long.items() if relaxed}
    apart = np.abs(coarse[6, False].y[:, -1] - coarse[6, True].y[:, -1]).max()
    gain = 2 * energy(coarse[2, False].y[:, -1]) - 1
    return [
        Claim(
            "Energy without relaxation",
            "Every scheme gains energy",
            listed(final, "+.3g"),
            min(final.values()) > 0,
            "The sign depends on the step and on the initial value, which the paper does not give.",
        ),
        drift.beats_runge_kutta(final),
        at_round_off(
            "Largest change of the energy with relaxation", "Machine precision", worst, 0.5
        ),
        Claim(
            "Relaxed over plain error at t = 10, at worst",
            "Relaxation improves the accuracy, or keeps it (we allow a factor 1.1)",
            listed(ratios, ".2f"),
            max(ratios.values()) <= 1.1,
            "The plain error of the phase has two parts, one of them from the drift of the energy. "
            "Near the step at which they cancel, the plain run is the more accurate.",
        ),
        Claim(
            "Steps to T = 1000 with relaxation",
            "More than without (here 1112)",
            listed(steps, ".0f"),
            min(steps.values()) > long["DeC3", False].naccept,
            "A scheme that loses energy has γ above 1, and so takes fewer steps. One that hardly "
            "gains any takes as many as before.",
        ),
        Claim(
            "Order 6 with N = 35",
            "Plain and relaxed look alike (we allow 0.01)",
            f"They end {apart:.1e} apart",
            apart < 0.01,
        ),
        Claim(
            "Order 2 with N = 47",
            "The plain run visibly gains energy (we ask for 1%)",
            f"{gain:+.1%}",
            gain > 0.01,
        ),
    ]
