"""In: a method. Out: the templates that make up its module."""

from ...laws.law import Law
from .analysis import Method, given_conditions

_SHARED = "law arithmetic physical buffers threads rows consecutive_rows"


def templates(method: Method) -> list[str]:
    """Return the files of `templates/rd/`, each after those that it calls.

    The folders stand from low to high: none calls into a later one.
    """
    terms = method.terms
    has_derivatives = bool(terms & {"jump", "detection"})
    return [
        *_in("core", f"{_SHARED} element grid mapping still"),
        *_in("core", "gravity", "water" in terms),
        *_in("core", "balance", "entropy_flux" in terms),
        *_in("ground", method.ground),
        *_in("entropy", method.entropy),
        *_in("jump_scaling", method.jump_scaling, has_derivatives),
        *_in("correction_damping", method.correction_damping, "correction" in terms),
        *_in("water", "slope friction", "water" in terms),
        *_in("water", "energy_flux", terms >= {"water", "entropy_flux"}),
        *_in("terms", "galerkin"),
        *(f"terms/{name}" for name in ("entropy_flux", "source", "correction") if name in terms),
        *_in("terms", "derivatives", has_derivatives),
        *_in("terms", "jump", "jump" in terms),
        *_in("terms", "residual"),
        *_in("boundary", "corners", "corners" in terms),
        *_in("boundary", f"inside inward {' '.join(method.conditions)} flux residual"),
        *_in("detection", "detector admissible", "detection" in terms),
        *_in("step", "mass sweep products viscosity extremes"),
        *_in("caller", "argument running interface"),
    ]


def edge_templates(law: Law) -> list[str]:
    """Return the same for the edge scheme."""
    flux = "water" if law.is_water else "scalar" if law.is_scalar else "system"
    return [
        *_in("core", _SHARED),
        *_in("core", "gravity", law.is_water),
        *_in("boundary", f"inside {' '.join(given_conditions(law.is_water))}"),
        *_in("shocks", f"graph grid flux/speeds flux/{flux}"),
        *_in("shocks/medium", "water water_ends" if law.is_water else "law"),
        *_in("shocks", "nodes edges outflow rim update"),
        *_in("caller", "argument running interface"),
    ]


def _in(folder: str, names: str, is_needed: bool = True) -> list[str]:
    return [f"{folder}/{name}" for name in names.split() if is_needed]
