"""In: a method. Out: the templates that make up its module."""

from .analysis import Method


def templates(method: Method) -> list[str]:
    """Return the files of `templates/rd/`, each after those that it calls."""
    terms = method.terms
    names = _in(
        "core", "law element arithmetic physical threads rows consecutive_rows grid mapping"
    )
    names += [f"ground/{method.ground}", f"entropy/{method.entropy}", "terms/galerkin"]
    names += [f"terms/{name}" for name in ("entropy_flux", "source") if name in terms]
    if "water" in terms:
        names += _in("water", "slope friction") + ["water/energy_flux"] * ("entropy_flux" in terms)
    if "correction" in terms:
        names += [f"correction_damping/{method.correction_damping}", "terms/correction"]
    if terms & {"jump", "limiting"}:
        names += [f"jump_scaling/{method.jump_scaling}", "terms/derivatives"]
    if "jump" in terms:
        names += ["terms/jump"]
    names += [
        "terms/residual",
        *_in("boundary", f"inside {' '.join(method.conditions)} flux residual"),
    ]
    if "limiting" in terms:
        edge_flux = "water/hydrostatic" if "water" in terms else f"edge_flux/{method.edge_flux}"
        names += ["limiting/tables", edge_flux, f"waves/{method.waves}"]
        names += _in("limiting", "detector monotone antidiffusion shapes frames bounds inflow")
        names += [*_in("limiting", "second_ring factors waves"), f"strict/{method.strict}"]
        names += ["limiting/pace"] * ("pace" in terms) + ["water/velocities"] * ("water" in terms)
        names += _in("limiting", "update admissible")
    if "fronts" in terms:
        names += _in("limiting", "supersonic fronts")
    names += _in("step", "mass sweep products viscosity extremes")
    return [*names, *_in("core", "argument running interface")]


def _in(folder: str, names: str) -> list[str]:
    return [f"{folder}/{name}" for name in names.split()]
