"""The kernels of the residual distribution solver, for one law and one element."""

from dataclasses import dataclass
from typing import Any

import sympy

from ..exact.rounding import to_double
from ..rendering import render
from ..spatial.elements import Element
from ..spatial.laws import Law
from ..spatial.quadrature import Rule, cell_rule, on_facets
from ..spatial.tabulation import Table, Tabulation, coordinates, spectral_bounds
from .lanes import VectorFunction, prelude
from .lowering import lower


@dataclass(frozen=True)
class Terms:
    """Which terms the residual has."""

    correction: bool
    jump: bool
    #: Whether the jump is multiplied by the wave speed.
    scaled: bool


def residual_module(
    law: Law, element: Element, terms: Terms, lanes: int, vector_function: VectorFunction
) -> str:
    """Return the Cython module. Its `REFERENCE` holds what the runtime needs of the element."""
    tables, d, p = Tabulation(element), element.dimension, element.degree
    flux_degree = law.flux_degree(p)
    # Fluxes up to cubic ones are integrated exactly; others as a quadratic one would be.
    exact = element.weights is None and flux_degree <= 3 * p
    degree = int(flux_degree) if exact else 2 * p
    volume = tables.lumped_rule() if element.weights else cell_rule(d, max(degree + p - 1, 1))
    jump = cell_rule(d - 1, 2 * element.highest_degree - 2)
    # With exact integrals, Galerkin's residual conserves the energy as it is.
    correction = terms.correction and not (exact and law.is_energy)
    # The correction needs the entropy flux too, which is of a higher degree.
    facet = cell_rule(d - 1, max(degree + p, (2 + correction) * p))
    rescaled = terms.scaled and not law.is_energy
    slopes_per_facet = len(jump.points) * len(law.state) + rescaled
    expressions = _expressions(law, correction)
    vector = {name: lower(values, "lanes_") for name, values in expressions.items()}
    survey = lower([law.squared_speed, law.curvature], "scalar_")
    return render(
        "rd/module.pyx.j2",
        element=element,
        d=d,
        dofs=len(element.nodes),
        components=len(law.state),
        collocated=element.weights is not None,
        energy=law.is_energy,
        positions=law.depends_on_position,
        bounded=law.is_divergence_free,
        correction=correction,
        source=correction and expressions["entropy_source"] != [0],
        jump=terms.jump,
        scaled=terms.scaled,
        rescaled=rescaled,
        slopes_per_facet=slopes_per_facet,
        programs=vector,
        survey=survey,
        **_matrices(tables, volume, facet, jump),
        reference=_reference(tables, facet),
        **prelude(vector.values(), [survey], lanes, vector_function),
    )


def _expressions(law: Law, correction: bool) -> dict[str, list[sympy.Expr]]:
    expressions = {
        "flux": list(law.flux),
        "speed": [sympy.sqrt(law.squared_speed)],
        "upwinding": [law.upwinding],
        "entropy": [law.entropy],
        "entropy_variable": [law.variable],
        "curvature": [law.curvature],
    }
    if correction:
        expressions["entropy_flux"] = list(law.entropy_flux)
        expressions["entropy_source"] = [law.entropy_source]
    return expressions


def _matrices(tables: Tabulation, volume: Rule, facet: Rule, jump: Rule) -> dict[str, Any]:
    element = tables.element
    accurate = cell_rule(element.dimension, 2 * element.degree + 2)
    consistent = tables.lumped_rule() if element.weights else accurate
    facet_points, jump_points = on_facets(facet), on_facets(jump)
    trace, facet_gradients = tables.values(facet_points), tables.gradients(jump_points)
    load, nodal_mass, nodal_coefficients = tables.nodal_mass_problem()
    points = {"volume": volume.points, "facets": facet_points, "jumps": jump_points}
    matrices = {
        **{f"values_at_{name}": tables.values(x) for name, x in points.items()},
        **{f"points_at_{name}": coordinates(x) for name, x in points.items()},
        "values_at_boundary": trace[: len(facet.points)],
        "test_at_boundary": _transposed(trace[: len(facet.points)]),
        "gradients_at_jumps": facet_gradients,
        "test_at_jumps": _transposed(facet_gradients),
        "divergence": tables.strong_divergence()
        if element.weights
        else tables.weak_divergence(volume),
        "values_at_nodes": tables.values(element.nodes),
        "interpolate": tables.interpolation(),
        "values_for_entropy": tables.values(consistent.points),
        "mass": tables.mass(),
        "lumped_mass": tables.lumped_mass(),
        "nodal_load": load,
        "nodal_mass": nodal_mass,
        "nodal_coefficients": nodal_coefficients,
    }
    weights = {
        "volume": tables.weights(volume),
        "facet": tuple(map(to_double, facet.weights)),
        "jump": tuple(map(to_double, jump.weights)),
        "lumped": tables.weights(tables.lumped_rule()),
        "consistent": tables.weights(consistent),
    }
    return {"matrices": matrices, "weights": weights}


def _reference(tables: Tabulation, facet: Rule) -> dict[str, Any]:
    element = tables.element
    fine = cell_rule(element.dimension, 2 * element.highest_degree + 4)
    nodal_mass = tables.nodal_mass_problem()[1]
    return {
        "nodes": coordinates(element.nodes),
        "per_edge": element.per_edge,
        "lumped": tables.weights(tables.lumped_rule()),
        "facet_points": coordinates(facet.points),
        "nodal_diagonal": tuple(row[i] for i, row in enumerate(nodal_mass)),
        "nodal_bounds": tuple(round(x, 9) for x in spectral_bounds(nodal_mass)),
        "fine_points": coordinates(fine.points),
        "fine_weights": tables.weights(fine),
        "fine_values": tables.values(fine.points),
    }


def _transposed(table: Table) -> Table:
    return tuple(zip(*table, strict=True))
