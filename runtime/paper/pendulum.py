"""The nonlinear pendulum."""

import math
from typing import Any

import numpy as np

from ..ode.problem.relaxation import Entropy
from . import drift, methods
from .findings import Claim, Curve, Findings, Panel, Plot, at_round_off, listed

DT, END, START = 0.9, 1000.0, (1.5, 0.0)


def pendulum(t: float, u: Any) -> list[float]:
    """Return the slope of the angular velocity and of the angle."""
    return [-math.sin(u[1]), u[0]]


def entropy(u: Any) -> Any:
    """Return the pendulum's energy, of one state or of states in columns."""
    return u[0] ** 2 / 2 - np.cos(u[1])


RELAXATION = Entropy(entropy, lambda u: [u[0], math.sin(u[1])])


def run() -> Findings:
    """Run the experiment."""
    runs = {
        (name, relax is not None): methods.solved(pendulum, END, START, scheme, DT, relax)
        for name, scheme in methods.compared_schemes().items()
        for relax in (None, RELAXATION)
    }
    drifts = {key: Curve(key[0], x.t, entropy(x.y) - entropy(START)) for key, x in runs.items()}
    relaxed = {name: x for (name, is_relaxed), x in runs.items() if is_relaxed}

    def orbits(title: str, is_relaxed: bool) -> Panel:
        shown = {name: runs[name, is_relaxed].y for name in ("SSPRK(3,3)", "DeC3")}
        curves = [
            Curve(name, (y[1] + np.pi) % (2 * np.pi) - np.pi, y[0]) for name, y in shown.items()
        ]
        return Panel(title, r"angle $u_2$, modulo $2\pi$", "$u_1$", curves, "orbit")

    details = [
        Panel(
            "Relaxation factors",
            "",
            r"$\gamma$",
            [Curve(name, x.t[1:], x.gamma) for name, x in relaxed.items()],
            "box",
        ),
        Panel(
            "Steps with relaxation",
            "",
            "steps",
            [Curve(name, [END], [x.naccept]) for name, x in relaxed.items()],
            "bars",
        ),
        orbits("States without relaxation", False),
        orbits("States with relaxation", True),
    ]
    return Findings(
        "Pendulum",
        "From (1.5, 0), with Δt = 0.9 to T = 1000, and the entropy u₁²/2 − cos u₂.",
        _claims(runs, relaxed, drifts),
        [
            Plot(
                "pendulum_entropy",
                "Figure 7. The entropy of each scheme.",
                drift.drift_panels(drifts),
            ),
            Plot(
                "pendulum_steps",
                "Figure 8. The factors γ, the numbers of steps, and the trajectories.",
                details,
            ),
        ],
    )


def _claims(
    runs: Any, relaxed: dict[str, Any], drifts: dict[tuple[str, bool], Curve]
) -> list[Claim]:
    final, worst = drift.final_and_worst(drifts)
    steps = {name: x.naccept for name, x in relaxed.items()}
    plain_steps = runs["DeC3", False].naccept
    ranges = {name: np.ptp(x.gamma) for name, x in relaxed.items()}
    spreads = {name: x.gamma.std() for name, x in relaxed.items()}
    angles = {
        "SSPRK(3,3)": abs(runs["SSPRK(3,3)", False].y[1]).max(),
        "DeC3 at the end": abs(runs["DeC3", False].y[1, -50:]).max(),
    }
    return [
        at_round_off(
            "Largest change of the entropy with relaxation", "Machine precision", worst, 1
        ),
        Claim(
            "Entropy without relaxation",
            "SSPRK(3,3) gains; DeC3 loses, like the schemes of order 4",
            listed(final, "+.4g"),
            final["SSPRK(3,3)"] > 0 > max(final["DeC3"], final["DeC4"], final["RK(4,4)"]),
        ),
        Claim(
            "Largest angle without relaxation",
            "SSPRK(3,3) breaks out, and DeC3 falls to the centre",
            listed(angles),
            angles["SSPRK(3,3)"] > np.pi and angles["DeC3 at the end"] < 0.1,
        ),
        Claim(
            "Steps without relaxation", "About 1111", str(plain_steps), abs(plain_steps - 1111) <= 1
        ),
        Claim(
            "Steps with relaxation",
            "DeC3 takes the fewest",
            listed(steps, ".0f"),
            steps["DeC3"] == min(steps.values()),
        ),
        Claim(
            "Range of γ",
            "Widest for SSPRK(2,2)",
            listed(ranges),
            ranges["SSPRK(2,2)"] == max(ranges.values()),
        ),
        Claim(
            "Standard deviation of γ",
            "Larger for the classical methods than for DeC of the same order",
            listed(spreads, ".2g"),
            spreads["SSPRK(3,3)"] > spreads["DeC3"]
            and spreads["RK(4,4)"] > max(spreads["DeC4"], spreads["DeC4 Lob."]),
        ),
    ]
