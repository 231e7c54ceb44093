"""The functions of the templates that a step may call. Each runs on all threads."""

from dataclasses import dataclass
from typing import Literal

from .analysis import Method


@dataclass(frozen=True)
class Loop:
    """One such function. Its first two parameters, the grid and a span, go without saying."""

    name: str
    #: As in Cython. One without a type is an array.
    parameters: str
    #: Cells and facets go in tiles. The others are the nodes, the entries of a vector, and the rows
    #: or all numbers of the first array.
    over: Literal["cells", "facets", "nodes", "entries", "rows", "numbers"]
    #: Whether it writes to unknowns that cells share, and so must go colour by colour.
    scatters: bool = True
    #: How the threads' findings are joined, and code for their number.
    returns: tuple[Literal["sums", "maxima"], str] | None = None

    @property
    def arguments(self) -> list[tuple[str, str]]:
        """The type and the name of each parameter."""
        return [x.rpartition(" ")[::2] for x in self.parameters.split(", ")]


def loops(method: Method) -> list[Loop]:
    """Return the loops that the method needs. Each costs time to compile."""
    element, terms = method.element, method.terms
    groups = {
        _ALWAYS: True,
        _DERIVATIVES: bool(terms & {"jump", "limiting"}),
        _LIMITING: "limiting" in terms,
        _RANGE: "limiting" in terms and method.strict == "range",
        _FRONTS: "fronts" in terms,
        _MASS: element.weights is None,
        _BASES: not element.is_nodal,
        _ENTROPY: method.entropy == "general",
        _WATER: "water" in terms,
    }
    return [loop for group, is_needed in groups.items() if is_needed for loop in group]


_ALWAYS = (
    Loop(
        "cell_residuals",
        "U, S, double nu, bint smooth, steady, low, Phi, by_cell",
        "cells",
        returns=("sums", "3"),
    ),
    Loop(
        "boundary_residuals",
        "U, outside, steady, low, Phi, by_facet",
        "facets",
        returns=("sums", "3"),
    ),
    Loop("fill", "double value, table", "numbers"),
    Loop("add_viscosity", "X, double reach, double low, double high, Y", "cells"),
    Loop("combine", "int count, weights, Phi, load", "entries"),
    Loop("correct", "defect, bint from_zero, delta", "entries"),
    Loop("shift", "X, double gamma, d, Y", "entries"),
    Loop("extremes", "values, positions", "rows", returns=("maxima", "2 + 2 * COMPONENTS")),
    Loop("hessians", "values, H", "rows"),
    Loop("line_products", "X, d, bint lumped", "cells", False, ("sums", "3 + 2 * COMPONENTS")),
)
_DERIVATIVES = (Loop("store_derivatives", "U, bint of_variables", "cells", scatters=False),)
_MASS = (
    Loop("add_mass", "X, double factor, Y", "cells"),
    Loop("start_chebyshev", "double new, inverse_diagonal, load, x, last", "entries"),
    Loop(
        "chebyshev_step", "double old, double new, inverse_diagonal, load, Mx, x, last", "entries"
    ),
)
_BASES = (
    *(Loop(name, "X, Y", "cells") for name in ("to_nodes", "from_nodes", "from_nodal")),
    *(Loop(name, "X, double factor, Y", "cells") for name in ("add_nodal_load", "add_nodal_mass")),
)
_ENTROPY = (
    Loop("line_entropy", "U, X, d, double gamma, bint whole", "cells", False, ("sums", "8")),
)
_DIFFERENCE = "int count, weights, high, double step, low"
_LIMITING = (
    Loop("detect", "U, inverse_scales", "cells", False, ("maxima", "2 + 2 * DIMENSION")),
    Loop("monotone_cells", "U, S, steady, Phi, by_cell", "cells"),
    Loop("monotone_boundary", "U, outside, steady, Phi, by_facet", "facets"),
    Loop("edge_antidiffusion", f"delta, {_DIFFERENCE}, A, B", "cells"),
    Loop("boundary_antidiffusion", f"{_DIFFERENCE}, B", "facets"),
    Loop("clear_bounds", "bounds", "nodes"),
    Loop("add_shapes", "U, X, shapes", "cells"),
    Loop("find_frames", "positions, shapes, widths, frames, bends", "nodes"),
    Loop("find_bounds", "U, X, A, frames, bends, bounds", "cells"),
    Loop("widen_by_inflow", "X, outside, frames, bounds", "facets"),
    Loop("least_bends", "frames, bounds, bends", "nodes"),
    Loop("spread_bends", "frames, bends, found", "cells"),
    Loop(
        "find_factors",
        "X, positions, shapes, frames, bounds, bends, double large_range, B, factors, activity",
        "nodes",
        returns=("maxima", "1"),
    ),
    Loop("limit_waves", "frames, factors, A", "cells", scatters=False),
    Loop("add_edge_fluxes", "X, room, A, total, activity", "cells"),
    Loop("finish_update", "X, room, B, total, double step, low, delta", "nodes"),
    Loop(
        "find_inadmissible",
        "before, after, positions, double share, double low, double high",
        "nodes",
        returns=("maxima", "1"),
    ),
)
_RANGE = (
    Loop("sum_fluxes", "A, room", "cells"),
    Loop("find_room", "X, B, double low, double high, room", "nodes"),
)
_FRONTS = (
    Loop("tangential_residuals", "U, table", "facets"),
    Loop("straighten_fronts", "U, normals, table, double step, delta", "rows"),
)
_WATER = (
    Loop("split_friction", "U, roughness, double dt, shares", "nodes", returns=("maxima", "1")),
    Loop("add_friction", "values, shares, double dt, S", "nodes"),
    Loop("brake", "U, delta, shares, double dt, double film, out", "nodes"),
)
#: A kernel and its caller know a loop by its place here.
LOOPS = _ALWAYS + _DERIVATIVES + _MASS + _BASES + _ENTROPY + _LIMITING + _RANGE + _FRONTS + _WATER
