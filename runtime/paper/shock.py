"""Burgers' equation in the unit disk, through the formation of a shock."""

import math

import numpy as np

from .. import rd
from .disk import SETTING, cell, field, figures, on_the_disk, other_meshes
from .findings import Claim, Findings, Plot, Table, at_round_off, near

TIMES = (0.22, 0.5)
#: The element, jump factor, relaxation and norm of each variant. The first four are the paper's.
VARIANTS = {
    "Correction only": ("bernstein", 0.0, "none", "consistent"),
    "Jump": ("bernstein", 0.1, "none", "consistent"),
    "Relaxation": ("bernstein", 0.0, "conserve", "lumped"),
    "Relaxation, jump": ("bernstein", 0.1, "conserve", "lumped"),
    "Appendix, jump": ("bernstein", 0.1, "appendix", "lumped"),
    "Correction, M = D": ("cubature", 0.0, "none", "consistent"),
    "Jump, M = D, coarser": ("cubature", 0.1, "none", "consistent"),
}
#: The cells of a coarser mesh, which are a fifth wider.
COARSER = 2500
#: The paper's change of the energy and maximum, at each time.
PAPER = {
    "Correction only": (("-1.97e-4", "1.1"), ("-1.51e-3", "1.3")),
    "Jump": (("-1.51e-3", "0.93"), ("-3.64e-3", "0.83")),
    "Relaxation": (("-2.43e-17", "1.2"), ("1.39e-17", "1.4")),
    "Relaxation, jump": (("-3.46e-18", "1.0"), ("-3.12e-17", "1.1")),
}
_WHY = {
    "Correction only": "With the lumped mass alone, M = D, the result comes near the paper's: see "
    "that row of the tables. Neither a coarser mesh, the outflow condition, the CFL number, more "
    "sweeps, a converged mass, the lumped norm nor a flux u²/2 in y brings it near.",
    "Jump": "The jump term's dissipation grows with the size of the cells at the shock. With cells "
    "a fifth wider, all four numbers come within 10%: see the last row of the tables. So the "
    "paper's mesh may be coarser in the middle, or its jump term may use a larger length.",
    "Relaxation, jump": "The steps are then more than twice the stable one, and the maximum is "
    "that of their ripples.",
    "Relaxation": "Without dissipation the solution fills with oscillations, on which the lumped "
    "energy is far from the one that the residual conserves, and γ falls to zero.",
}


def run() -> Findings:
    """Run the experiment."""
    flux, bump = ["u^2/2", "u"], "exp(-40*(x^2 + y^2))"

    def solved(name: str, end: float, mesh: rd.Mesh | None = None) -> rd.Solution:
        element, nu, relaxation, norm = VARIANTS[name]
        mesh = rd.disk(cells=COARSER) if name.endswith("coarser") else mesh
        run = on_the_disk(
            flux, bump, nu, end, element, mesh, cfl=0.35, relaxation=relaxation, norm=norm
        )
        if element == "cubature":  # the solver's own measure is then the lumped sum
            start = on_the_disk(flux, bump, nu, 0, element, mesh)
            run.summary["entropy_change"] = _energy(run) - _energy(start)
        return run

    runs = {(name, end): solved(name, end) for name in VARIANTS for end in TIMES}
    claims = [
        claim
        for name, values in PAPER.items()
        for end, (change, maximum) in zip(TIMES, values, strict=True)
        for claim in _entries(
            name,
            end,
            change,
            maximum,
            [runs[name, end], *(solved(name, end, x) for x in other_meshes())],
        )
    ]
    steps = [runs[name, 0.5].summary["steps"] for name in ("Relaxation, jump", "Jump")]
    breaking = math.sqrt(math.e / 80)
    claims += [
        Claim(
            "Steps with the jump term",
            "Relaxation needs fewer than half",
            f"{steps[0]} against {steps[1]}",
            2 * steps[0] < steps[1],
        ),
        Claim(
            "The time of the shock",
            "After t = 0.22",
            f"t = {breaking:.3f}",
            breaking > TIMES[0],
            "Characteristics first cross at 1 / max(−∂u₀/∂x) = √(e/80).",
        ),
    ]
    header = ["", *(f"t = {end}" for end in TIMES)]
    tables = [
        Table(
            f"shock_{key}",
            caption,
            header,
            [[name, *(cell(runs[name, end], key, format) for end in TIMES)] for name in VARIANTS],
        )
        for key, format, caption in (
            (
                "entropy_change",
                "+.2e",
                "Table 2. The change of the energy. The last three rows are not in the paper.",
            ),
            ("max", ".3f", "Table 3. The maximum of u."),
        )
    ]
    caption = (
        "Figure 11. The last state of six variants, each on its own colour scale; the paper shows "
        "(b) and (d). In (d), γ is above 2, and so long a step raises ripples."
    )
    return Findings(
        "Burgers in 2D",
        "u₀ = exp(−40(x² + y²)), ν = 0.1 and CFL 0.35. Relaxed runs use the paper's lumped norm, "
        f"and the others measure the integral. {SETTING}",
        claims,
        [Plot("shock", caption, [field(name, runs[name, 0.5]) for name in list(VARIANTS)[:6]], 3)],
        tables,
    )


def _energy(solution: rd.Solution) -> float:
    """Return the integral of u^2 / 2 for linear elements."""
    corners, u = solution.points[solution.cells], solution.values["u"][solution.cells]
    areas = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    return float(areas @ ((u**2).sum(axis=1) + u.sum(axis=1) ** 2)) / 24


def _entries(
    name: str, end: float, change: str, maximum: str, runs: list[rd.Solution]
) -> list[Claim]:
    subjects = f"Table 2, “{name}”, t = {end}", f"Table 3, “{name}”, t = {end}"
    why, ours = _WHY[name], runs[0]
    if not ours.success:
        stopped = f"The run {cell(ours, 'time', '')}"
        return [
            Claim(s, x, stopped, False, why)
            for s, x in zip(subjects, (change, maximum), strict=True)
        ]
    if VARIANTS[name][2] == "none":
        first = near(subjects[0], change, figures(runs, "entropy_change"), why)
    else:
        first = at_round_off(
            subjects[0], change, ours.summary["entropy_change"], ours.history["entropy"][0]
        )
    return [first, near(subjects[1], maximum, figures(runs, "max"), why)]
