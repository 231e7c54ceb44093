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
    names = _in("core", "law element arithmetic physical threads grid mapping")
    names += [f"entropy/{method.entropy}", "terms/galerkin"]
    if "entropy_flux" in terms:
        names += ["terms/entropy_flux"]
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
        names += ["limiting/tables", f"edge_flux/{method.edge_flux}", f"waves/{method.waves}"]
        names += _in("limiting", "detector monotone antidiffusion frames bounds inflow second_ring")
        names += [*_in("limiting", "factors waves"), f"strict/{method.strict}"]
        names += _in("limiting", "update admissible")
    if "fronts" in terms:
        names += _in("limiting", "supersonic fronts")
    return [*names, *_in("step", "mass sweep products viscosity extremes"), "core/interface"]


def _in(folder: str, names: str) -> list[str]:
    return [f"{folder}/{name}" for name in names.split()]


def loops(method: Method) -> list[Loop]:
    """Return the loops that the method needs. Each costs time to compile."""
    found = list(_ALWAYS)
    if method.terms & {"jump", "limiting"}:
        found += [Loop("store_derivatives", "U, bint of_variables", "cells", scatters=False)]
    if "limiting" in method.terms:
        found += _LIMITING + _RANGE * (method.strict == "range")
    if "fronts" in method.terms:
        found += [
            Loop("tangential_residuals", "U, table", "facets"),
            Loop("straighten_fronts", "U, normals, table, double step, delta", "len(U)"),
        ]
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
    Loop(
        "cell_residuals", "U, double nu, bint smooth, Phi, by_cell", "cells", returns=("sums", "2")
    ),
    Loop("boundary_residuals", "U, outside, Phi, by_facet", "facets", returns=("sums", "3")),
    Loop("add_mass", "X, double factor, Y", "cells"),
    Loop("fill", "double value, table", "table.size"),
    Loop("add_viscosity", "X, double reach, double low, double high, Y", "cells"),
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
_NODES = "self.grid.size // COMPONENTS"
_DIFFERENCE = "int count, weights, high, double step, low"
_LIMITING = (
    Loop("detect", "U, inverse_scales", "cells", False, ("maxima", "2 + 2 * DIMENSION")),
    Loop("monotone_cells", "U, Phi, by_cell", "cells"),
    Loop("monotone_boundary", "U, outside, Phi, by_facet", "facets"),
    Loop("edge_antidiffusion", f"delta, {_DIFFERENCE}, A", "cells", scatters=False),
    Loop("boundary_antidiffusion", f"{_DIFFERENCE}, B", "facets"),
    Loop("clear_rows", "int added, int width, table", _NODES),
    Loop("add_shapes", "U, X, shapes", "cells"),
    Loop("find_frames", "positions, shapes, widths, frames, bends", _NODES),
    Loop("find_bounds", "U, X, A, frames, bends, bounds", "cells"),
    Loop("widen_by_inflow", "X, outside, frames, bounds", "facets"),
    Loop("least_bends", "frames, bounds, bends", _NODES),
    Loop("spread_bends", "frames, bends, found", "cells"),
    Loop(
        "find_factors",
        "X, positions, shapes, frames, bounds, bends, double large_range, B, factors, activity",
        _NODES,
        returns=("maxima", "1"),
    ),
    Loop("limit_waves", "frames, factors, A", "cells", scatters=False),
    Loop("add_edge_fluxes", "X, room, A, total, activity", "cells"),
    Loop("finish_update", "X, room, B, total, double step, low, delta", _NODES),
    Loop(
        "find_inadmissible",
        "before, after, positions, double share, double low, double high",
        _NODES,
        returns=("maxima", "1"),
    ),
)
_RANGE = (
    Loop("sum_fluxes", "A, room", "cells"),
    Loop("find_room", "X, B, double low, double high, room", _NODES),
)
