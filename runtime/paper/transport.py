"""Linear transport in one dimension, with residual distribution."""

import numpy as np

from .. import rd
from .findings import ORDER_SLACK, Claim, Curve, Findings, Panel, Plot, at_round_off, listed, within
from .refinement import observed_order

CELLS = (16, 32, 64, 128, 256)
#: The jump factor and the CFL number for each degree. The paper gives neither.
SETTINGS = {1: (0.1, 0.4), 2: (0.005, 0.3), 3: (0.002, 0.2)}
WAVE = "0.1*sin(pi*(x - t))"


def _solved(degree: int, cells: int, relaxed: bool) -> rd.Solution:
    nu, cfl = SETTINGS[degree]
    time = rd.Time(1, cfl=cfl, nodes="equispaced", relaxation="conserve" if relaxed else "none")
    mesh, space = (
        rd.interval((0, 2), cells=cells, periodic=True),
        rd.Space("cubature", degree, jump=nu),
    )
    return rd.solve(rd.Case(rd.Equation("u"), mesh, WAVE, time, space=space, exact=WAVE))


def run() -> Findings:
    """Run the experiment."""
    runs = {
        (f"C{p}, DeC{p + 1}", relaxed): [_solved(p, cells, relaxed) for cells in CELLS]
        for p in SETTINGS
        for relaxed in (False, True)
    }

    def against_h(key: str) -> list[Curve]:
        return [
            Curve(name, 2 / np.array(CELLS), np.abs([x.summary[key] for x in series]), relaxed)
            for (name, relaxed), series in runs.items()
        ]

    errors, drifts = against_h("l2_error"), against_h("entropy_change")
    finest = {name: series[-1].history for (name, relaxed), series in runs.items() if relaxed}
    gammas = [Curve(name, x["t"][1:], abs(x["gamma"][1:] - 1), True) for name, x in finest.items()]
    panels = [
        Panel("Error", "$h$", "$L^2$ error at $t = 1$", errors, "convergence"),
        Panel("Entropy", "$h$", r"$|\eta(1) - \eta(0)|$", drifts, "convergence"),
        Panel("Relaxation factor, 256 cells", "$t$", r"$|\gamma - 1|$", gammas, "logarithmic"),
    ]
    offsets = {name: float(np.median(x["gamma"][1:] - 1)) for name, x in finest.items()}
    caption = "Figure 10. The error, the entropy and γ. A change of exactly zero is left out."
    return Findings(
        "Transport in 1D",
        "u₀ = 0.1 sin πx on [0, 2] to t = 1, with cubature elements Cp of degree p = 1 to 3. The "
        "paper gives no end time, jump factor or CFL number; ours are "
        + ", ".join(f"ν = {nu} and CFL {cfl} for C{p}" for p, (nu, cfl) in SETTINGS.items())
        + ".",
        _claims(errors, drifts, offsets),
        [Plot("transport", caption, panels, 3)],
    )


def _claims(errors: list[Curve], drifts: list[Curve], offsets: dict[str, float]) -> list[Claim]:
    orders = {curve.label: observed_order(curve) for curve in errors}
    wanted = [p + 1 for p in SETTINGS for _ in range(2)]
    ratios = {a.name: b.y[-1] / a.y[-1] for a, b in zip(errors[::2], errors[1::2], strict=True)}
    drift_orders = {curve.name: observed_order(curve) for curve in drifts[::2]}
    first, second, third = offsets.values()
    return [
        within(
            "Observed orders",
            "p + 1, with and without relaxation",
            listed(orders, ".2f"),
            np.abs(np.subtract(list(orders.values()), wanted)).max() / ORDER_SLACK,
        ),
        Claim(
            "Relaxed over plain error, 256 cells",
            "Relaxation does not lower the error (we allow 20% either way)",
            listed(ratios, ".2f"),
            all(abs(ratio - 1) < 0.2 for ratio in ratios.values()),
        ),
        at_round_off(
            "Largest change of the entropy with relaxation",
            "Machine precision",
            max(c.y.max() for c in drifts[1::2]),
            0.005,
        ),
        Claim(
            "Order of the change of entropy without relaxation",
            "That of the discretisation (we ask for at least that)",
            listed(drift_orders, ".1f"),
            all(
                q > p + 1 - ORDER_SLACK
                for p, q in zip(SETTINGS, drift_orders.values(), strict=True)
            ),
        ),
        Claim(
            "Sign of γ − 1",
            "Positive at orders 2 and 3, negative at order 4",
            listed(offsets, "+.1e"),
            first > 0 < second and third < 0,
            "The sign weighs the jump term's dissipation against the time error, so it depends "
            "on ν and the CFL number. Here DeC4 and the jump term both dissipate, so γ exceeds 1.",
        ),
        Claim(
            "Size of γ − 1",
            "It falls with the order",
            listed(offsets, "+.1e"),
            abs(first) > abs(second) > abs(third),
        ),
    ]
