"""A bump that rotates in the unit disk."""

from .. import rd
from .disk import SETTING, cell, field, figures, on_the_disk, other_meshes
from .findings import Claim, Findings, Plot, Table, at_round_off, near

#: The relaxation, the jump factor and the CFL number of each variant.
VARIANTS = {
    "Plain": ("none", 0.05, 0.8),
    "Relaxed": ("conserve", 0.05, 0.8),
    "Appendix": ("appendix", 0.05, 0.8),
    "Plain, no jump": ("none", 0.0, 0.8),
    "Plain, no jump, CFL 0.1": ("none", 0.0, 0.1),
}
_MESH = "It depends on the sizes of the cells, and the paper's mesh may be less even than ours."


def run() -> Findings:
    """Run the experiment."""
    flux, bump = ["-2*pi*y*u", "2*pi*x*u"], "exp(-40*(x^2 + (y - 0.5)^2))"

    def solved(name: str, end: float, mesh: rd.Mesh | None = None) -> rd.Solution:
        relaxation, nu, cfl = VARIANTS[name]
        return on_the_disk(
            flux, bump, nu, end, mesh=mesh, cfl=cfl, relaxation=relaxation, norm="lumped"
        )

    def on_all_meshes(name: str, end: float) -> list[rd.Solution]:
        return [runs[name, end], *(solved(name, end, mesh) for mesh in other_meshes())]

    runs = {(name, end): solved(name, end) for name in VARIANTS for end in (0.5, 1)}
    half, whole = (on_all_meshes("Plain", end) for end in (0.5, 1))
    _, relaxed, _, bare, _ = (
        {end: runs[name, end].summary for end in (0.5, 1)} for name in VARIANTS
    )
    start = runs["Relaxed", 1].history["entropy"][0]
    claims = [
        near(
            "Table 1: change of the energy at t = ½, plain",
            "-5.5864522681e-4",
            figures(half, "entropy_change"),
            _MESH,
        ),
        near(
            "Table 1: change of the energy at t = 1, plain",
            "-1.0268559191e-3",
            figures(whole, "entropy_change"),
            _MESH,
        ),
        at_round_off(
            "Table 1: at t = ½, relaxed", "1.7e-17", relaxed[0.5]["entropy_change"], start
        ),
        at_round_off("Table 1: at t = 1, relaxed", "1.8e-17", relaxed[1]["entropy_change"], start),
        near("Steps for one turn, plain", "544", figures(whole, "steps"), _MESH),
        near(
            "Steps for one turn, relaxed",
            "505",
            figures(on_all_meshes("Relaxed", 1), "steps"),
            _MESH,
        ),
        Claim(
            "Change of the energy without the jump term, plain",
            "Between 1e-12 and 1e-8",
            cell(runs["Plain, no jump", 1], "entropy_change", "+.2e"),
            bare[1]["success"] and abs(bare[1]["entropy_change"]) <= 1e-8,
            "The residual then conserves the energy, but DeC2 is unstable on the imaginary axis, "
            "and at CFL 0.8 the run blows up. The table has a smaller step too; even there the "
            "lumped energy, which is not the one conserved, changes by more.",
        ),
    ]
    rows = [
        [
            name,
            *(cell(runs[name, end], "entropy_change", "+.3e") for end in (0.5, 1)),
            cell(runs[name, 1], "steps", "d"),
        ]
        for name in VARIANTS
    ]
    header = ["", "Change of the energy, t = ½", "t = 1", "Steps"]
    caption = "Table 1. The Appendix's relaxation follows the dissipation of the jump term."
    picture = (
        "The bump after one turn; the paper has no such figure. CFL 0.8 is weakly unstable, which "
        "shows as ripples in (b), where γ lengthens the step."
    )
    fields = [field(name, runs[name, 1]) for name in list(VARIANTS)[:3]]
    return Findings(
        "Rotation in 2D",
        "The velocity is (−2πy, 2πx); the paper prints it without the minus. ν = 0.05, CFL 0.8, "
        f"and the lumped norm. {SETTING}",
        claims,
        [Plot("rotation", picture, fields, 3)],
        [Table("rotation_table", caption, header, rows)],
    )
