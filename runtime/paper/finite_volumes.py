"""Burgers' equation with energy-conservative finite volumes."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..ode.problem.relaxation import Energy
from . import drift, methods
from .findings import Claim, Curve, Findings, Plot, at_round_off, listed

CELLS = 100
DX = 2 / CELLS


def burgers(t: float, u: Any) -> Any:
    """Return the slope of each cell's mean."""
    right = np.roll(u, -1)
    flux = (u * u + u * right + right * right) / 6
    return (np.roll(flux, 1) - flux) / DX


def run() -> Findings:
    """Run the experiment."""
    u0 = np.exp(-30 * np.linspace(-1, 1, CELLS, endpoint=False) ** 2)
    start, drifts = DX * methods.energy(u0), {}
    for name, scheme in methods.compared_schemes().items():
        for relax in None, Energy():
            solution = methods.solved(burgers, 0.2, u0, scheme, 0.3 * DX, relax)
            drifts[name, relax is not None] = Curve(
                name, solution.t, DX * methods.energy(solution.y) - start
            )
    final, worst = drift.final_and_worst(drifts)
    claims = [
        Claim(
            "Energy without relaxation",
            "SSPRK(2,2) gains energy, and the others lose it",
            listed(final, "+.2e"),
            all((change > 0) == (name == "SSPRK(2,2)") for name, change in final.items()),
        ),
        drift.beats_runge_kutta(
            final,
            "Schemes of one order here have one stability polynomial, and that sets most of the "
            "drift. What remains is small, and goes against DeC at this step size.",
        ),
        at_round_off(
            "Largest change of the energy with relaxation", "Machine precision", worst, start
        ),
    ]
    plain, relaxed = drift.drift_panels(drifts)
    sizes = [Curve(curve.name, curve.x, abs(curve.y)) for curve in plain.curves]
    size = replace(
        plain,
        title="Its size, without relaxation",
        ylabel=r"$|\eta(t) - \eta(0)|$",
        curves=sizes,
        kind="logarithmic",
    )
    return Findings(
        "Finite-volume Burgers",
        "100 periodic cells on [−1, 1], u₀ = exp(−30x²), CFL 0.3, to t = 0.2. The flux is over 6 "
        "and the difference has a minus sign; the paper prints 2 and plus.",
        claims,
        [Plot("finite_volumes", "Figure 9. The energy of each scheme.", [plain, size, relaxed], 3)],
    )
