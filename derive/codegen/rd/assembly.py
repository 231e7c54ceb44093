"""In: a method. Out: the templates that make up its module."""

from .analysis import Method


def templates(method: Method) -> list[str]:
    """Return the files of `templates/rd/`, each after those that it calls.

    The folders stand from low to high: none calls into a later one.
    """
    terms = method.terms
    limits, has_derivatives = "limiting" in terms, bool(terms & {"jump", "limiting"})
    return [
        *_in("core", "law element arithmetic physical threads rows consecutive_rows grid mapping"),
        *_in("core", "still"),
        *_in("core", "balance", "entropy_flux" in terms),
        *_in("core", "subcells", limits),
        *_in("ground", method.ground),
        *_in("entropy", method.entropy),
        *_in("jump_scaling", method.jump_scaling, has_derivatives),
        *_in("correction_damping", method.correction_damping, "correction" in terms),
        *_in("edge_flux", method.edge_flux, limits),
        *_in("waves", method.waves, limits),
        *_in("strict", method.strict, limits),
        *_in("water", "slope friction", "water" in terms),
        *_in("water", "energy_flux", terms >= {"water", "entropy_flux"}),
        *_in("water", "velocities", terms >= {"water", "limiting"}),
        *_in("terms", "galerkin"),
        *(f"terms/{name}" for name in ("entropy_flux", "source", "correction") if name in terms),
        *_in("terms", "derivatives", has_derivatives),
        *_in("terms", "jump", "jump" in terms),
        *_in("terms", "residual"),
        *_in("boundary", "corners", "corners" in terms),
        *_in("boundary", f"inside {' '.join(method.conditions)} flux residual"),
        *_in("limiting", "detector monotone antidiffusion shapes frames bounds inflow", limits),
        *_in("limiting", "second_ring factors waves", limits),
        *_in("limiting", "pace", "pace" in terms),
        *_in("limiting", "update admissible", limits),
        *_in("limiting", "supersonic fronts", "fronts" in terms),
        *_in("step", "mass sweep products viscosity extremes"),
        *_in("caller", "argument running interface"),
    ]


def _in(folder: str, names: str, is_needed: bool = True) -> list[str]:
    return [f"{folder}/{name}" for name in names.split() if is_needed]
