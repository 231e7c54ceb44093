"""The functions of the templates that a step may call. Each runs on all threads."""

from dataclasses import dataclass

from .analysis import Method

#: Of the smooth scheme, and of the edge scheme.
TILINGS, EDGE_TILINGS = ("cells", "facets"), ("blocks", "edges", "facets", "terms", "rims")


@dataclass(frozen=True)
class Loop:
    """One such function. Its first two parameters, the grid and a span, go without saying."""

    name: str
    #: As in Cython. One without a type is an array.
    parameters: str
    #: One of the kernel's `TILINGS`, in blocks; or the nodes, the entries of a vector, or the rows
    #: or all numbers of the first array.
    over: str
    #: Whether it writes to unknowns that cells share, and so must go colour by colour.
    scatters: bool = True
    #: Code for the number of sums that it finds, and of the maxima that follow those.
    sums: str = "0"
    maxima: str = "0"

    @property
    def arguments(self) -> list[tuple[str, str]]:
        """The type and the name of each parameter."""
        return [x.rpartition(" ")[::2] for x in self.parameters.split(", ") if x]


def loops(method: Method) -> list[Loop]:
    """Return the loops that the method needs. Each costs time to compile."""
    element, terms = method.element, method.terms
    groups = {
        _ALWAYS: True,
        _DERIVATIVES: bool(terms & {"jump", "detection"}),
        _DETECTION: "detection" in terms,
        _MASS: element.weights is None,
        _BASES: not element.is_nodal,
        _ENTROPY: method.entropy == "general",
        _WATER: "water" in terms,
    }
    return [loop for group, is_needed in groups.items() if is_needed for loop in group]


_ALWAYS = (
    Loop(
        "cell_residuals",
        "U, S, double nu, steady, Phi, by_cell",
        "cells",
        sums="3",
    ),
    Loop(
        "boundary_residuals",
        "U, outside, steady, Phi, by_facet",
        "facets",
        sums="3",
    ),
    Loop("fill", "double value, table", "numbers"),
    Loop("add_viscosity", "X, double reach, double low, double high, Y", "cells"),
    Loop("combine", "int count, weights, Phi, load", "entries"),
    Loop("correct", "defect, bint from_zero, delta", "entries"),
    Loop("shift", "X, double gamma, d, Y", "entries"),
    Loop("extremes", "values, positions", "rows", maxima="2 + 2 * COMPONENTS"),
    Loop("hessians", "values, H", "rows"),
    Loop("line_products", "X, d, bint lumped", "cells", False, sums="3 + 2 * COMPONENTS"),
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
_ENTROPY = (Loop("line_entropy", "U, X, d, double gamma, bint whole", "cells", False, sums="8"),)
_DETECTION = (
    Loop("detect", "U, inverse_scales", "cells", False, maxima="2 + 2 * DIMENSION"),
    Loop(
        "find_inadmissible",
        "before, after, positions, double share, double low, double high",
        "nodes",
        maxima="1",
    ),
)
_WATER = (
    Loop("split_friction", "U, roughness, double dt, shares", "nodes", maxima="1"),
    Loop("add_friction", "values, shares, double dt, S", "nodes"),
    Loop("brake", "U, delta, shares, double dt, out", "nodes"),
)
EDGE_LOOPS = (
    Loop("reconstruct", "S, steady, marks, double dt, middle, seen", "blocks", scatters=False),
    Loop("edge_fluxes", "marks", "edges"),
    Loop("facet_fluxes", "outside", "facets", maxima="1"),
    Loop("outflow_terms", "marks", "terms"),
    Loop("close_rim", "", "rims", scatters=False),
    Loop("update", "U, S, steady, double dt, marks, out", "blocks", scatters=False, sums="3"),
    Loop("measure", "U, S, steady", "blocks", scatters=False, sums="3 + COMPONENTS", maxima="1"),
    Loop("rim_account", "", "rims", scatters=False, sums="2"),
    Loop("wave_velocities", "W, positions, out", "rows"),
)
#: A kernel and its caller know a loop by its place here.
LOOPS = _ALWAYS + _DERIVATIVES + _MASS + _BASES + _ENTROPY + _DETECTION + _WATER + EDGE_LOOPS
