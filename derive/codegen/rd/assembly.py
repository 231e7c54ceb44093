"""In: a method. Out: the templates that make up its module, and the loops that Python may call."""

from dataclasses import dataclass
from typing import Literal

from .analysis import Method


@dataclass(frozen=True)
class Loop:
    """A function of the templates that `core/interface.pyx.j2` runs on all threads."""

    name: str
    #: As in Cython. One without a type is an array.
    parameters: str
    #: "cells" or "facets", which go in tiles; or code for a number of rows.
    over: str
    #: Whether it writes to unknowns that cells share, and so must go colour by colour.
    scatters: bool = True
    #: How the threads' findings are joined, and code for their number.
    returns: tuple[Literal["sums", "maxima"], str] | None = None


def templates(method: Method) -> list[str]:
    """Return the files of `templates/rd/`, each after those that it calls."""
    terms = method.terms
    names = [f"core/{x}" for x in ("law", "element", "arithmetic", "threads", "grid", "mapping")]
    names += [f"entropy/{method.entropy}", "terms/galerkin", f"form/{method.form}"]
    if "entropy_flux" in terms:
        names += ["terms/entropy_flux", f"correction_damping/{method.correction_damping}"]
        names += ["terms/correction"]
    if terms & {"jump", "monotone"}:
        names += [f"jump_scaling/{method.jump_scaling}", "terms/derivatives"]
    if "jump" in terms:
        names += ["terms/jump"]
    names += [f"boundary/{x}" for x in ("inside", *method.conditions, "flux")]
    if "monotone" in terms:
        names += [
            f"shocks/{x}" for x in ("monotone", "blend", "indicators", "sensor", "positivity")
        ]
    names += ["terms/residual", "boundary/residual"]
    return [
        *names,
        *(f"step/{x}" for x in ("mass", "sweep", "products", "extremes")),
        "core/interface",
    ]


def loops(method: Method) -> list[Loop]:
    """Return the loops that the method needs. Each costs time to compile."""
    found = list(_ALWAYS)
    if method.terms & {"jump", "monotone"}:
        found += [Loop("store_derivatives", "U, bint of_variables", "cells", scatters=False)]
    if "monotone" in method.terms:
        found += _SHOCKS
    if method.element.weights is None:
        found += _MASS_SOLVER
    if not method.element.is_nodal:
        found += [Loop(name, "X, Y", "cells") for name in ("to_nodes", "from_nodes")]
    if method.entropy == "general":
        found += [
            Loop(f"{norm}_entropy", "U, X, d, double gamma", "cells", False, ("sums", "4"))
            for norm in ("lumped", "consistent")
        ]
    return found


_ENTRIES = "self.grid.size"
_ALWAYS = (
    Loop("cell_residuals", "U, double nu, Phi", "cells", returns=("sums", "2")),
    Loop("boundary_residuals", "U, outside, Phi", "facets", returns=("sums", "2")),
    Loop("add_mass", "X, double factor, Y", "cells"),
    Loop("clear", "Y", _ENTRIES),
    Loop("combine", "int count, weights, Phi, load", _ENTRIES),
    Loop("correct", "defect, bint from_zero, delta", _ENTRIES),
    Loop("shift", "X, double gamma, d, Y", _ENTRIES),
    Loop("extremes", "values, positions", "len(values)", returns=("maxima", "2 + 2 * COMPONENTS")),
    Loop("hessians", "values, H", "len(values)"),
    Loop("line_products", "X, d, bint lumped", "cells", False, ("sums", "3 + 2 * COMPONENTS")),
)
_MASS_SOLVER = (
    Loop("add_nodal_load", "X, double factor, Y", "cells"),
    Loop("add_nodal_mass", "X, double factor, Y", "cells"),
    Loop("from_nodal", "X, Y", "cells"),
    Loop(
        "chebyshev_step", "double old, double new, inverse_diagonal, change, r, step, x", _ENTRIES
    ),
)
_SHOCKS = (
    Loop(
        "sense",
        "U, inverse_scales, double floor, double low_ratio, double high_ratio, blend",
        "cells",
        returns=("maxima", "2 + 2 * DIMENSION"),
    ),
    Loop("protect", "marks, blend", "cells"),
    Loop(
        "mark_losses", "before, after, double share, marks", "len(after)", returns=("maxima", "1")
    ),
    Loop("add_viscosity", "X, double factor, Y", "cells"),
)
