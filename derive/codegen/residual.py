"""The kernels of the residual distribution solver, for one law and one element."""

from dataclasses import dataclass
from typing import Any

import sympy

from ..exact.rounding import to_double
from ..rendering import render
from ..spatial.elements import Element
from ..spatial.entropy_pairs import entropy_flux, entropy_source
from ..spatial.laws import Law
from ..spatial.quadrature import Rule, cell_rule, on_facets
from ..spatial.subcells import subcells
from ..spatial.tabulation import Table, Tabulation, coordinates, spectral_bounds
from ..spatial.waves import Waves
from .lanes import VectorFunction, prelude
from .lowering import lower


@dataclass(frozen=True)
class Terms:
    """Which terms the residual has."""

    correction: bool
    jump: bool
    #: Whether the jump is multiplied by the wave speed.
    scaled: bool
    #: Whether shocks are sensed, and a monotone residual can be blended in.
    capturing: bool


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
    rescaled = terms.scaled and law.is_scalar and not law.is_energy
    expressions = _expressions(law, correction or terms.capturing)
    programs = {key: lower(x, "lanes_", not law.is_scalar) for key, x in expressions.items()}
    matrices = _matrices(tables, volume, facet, jump)
    graph = subcells(element)
    return render(
        "rd/module.pyx.j2",
        element=element,
        d=d,
        dofs=len(element.nodes),
        components=len(law.names),
        positive=len(law.positive),
        collocated=element.weights is not None,
        nodal=element.weights is not None or p == 1,
        energy=law.is_energy,
        positions=law.depends_on_position,
        bounded=law.keeps_bounds,
        inflected=law.is_scalar and _may_be_inflected(law),
        correction=correction,
        # Cubature triangles above degree 1 need all of it to be stable.
        damped=not law.is_scalar and element.highest_degree == p,
        source=expressions.get(("entropy_source", "ux"), [0]) != [0],
        jump=terms.jump,
        scaled=terms.scaled,
        rescaled=rescaled,
        capturing=terms.capturing,
        subcells=graph,
        slopes_per_facet=len(jump.points) * len(law.names) + rescaled,
        programs=programs,
        **matrices,
        reference=_reference(tables, facet, matrices["matrices"])
        | {"edges": graph.edges, "edge_normals": graph.normals},
        **prelude(programs.values(), [], lanes, vector_function),
    )


def _may_be_inflected(law: Law) -> bool:
    return any(law.gradient(a[0])[0].has(*law.state) for a in law.jacobians)


def _expressions(law: Law, with_entropy_flux: bool) -> dict[tuple[str, str], list[sympy.Expr]]:
    """Return the results of each function of the law, by its name and its arguments."""
    waves = Waves(law)
    expressions = {
        ("flux", "ux"): [f for component in zip(*law.flux, strict=True) for f in component],
        ("velocity", "ux"): list(waves.velocity),
        ("speed", "ux"): [waves.speed],
        ("squared_speed", "ux"): [waves.speed**2],
        ("normal_speed", "uxn"): [sympy.Abs(waves.mean, evaluate=False) + waves.spread],
        ("upwinding", "uxwn"): list(waves.upwinding),
        ("mirrored", "un"): list(waves.mirrored),
        ("entropy", "u"): [law.entropy],
        ("entropy_variable", "u"): list(law.variables),
        ("curvature", "u"): list(law.curvature),
    }
    if law.positive:
        expressions["positive_quantities", "u"] = [law.quantities[x] for x in law.positive]
    if with_entropy_flux:
        g = entropy_flux(law)
        expressions["entropy_flux", "ux"] = list(g)
        expressions["entropy_source", "ux"] = [entropy_source(law, g)]
    return expressions


def _matrices(tables: Tabulation, volume: Rule, facet: Rule, jump: Rule) -> dict[str, Any]:
    element = tables.element
    accurate = cell_rule(element.dimension, 2 * element.degree + 2)
    consistent = tables.lumped_rule() if element.weights else accurate
    facet_points, jump_points = on_facets(facet), on_facets(jump)
    facet_gradients = tables.gradients(jump_points)
    load, nodal_mass, nodal_coefficients = tables.nodal_mass_problem()
    points = {
        "volume": volume.points,
        "facets": facet_points,
        "jumps": jump_points,
        "nodes": element.nodes,
        "boundary": facet_points[: len(facet.points)],
    }
    values = {f"values_at_{name}": tables.values(x) for name, x in points.items()}
    matrices = {
        **values,
        **{f"points_at_{name}": coordinates(x) for name, x in points.items()},
        "test_at_boundary": _transposed(values["values_at_boundary"]),
        "gradients_at_jumps": facet_gradients,
        "test_at_jumps": _transposed(facet_gradients),
        "divergence": tables.strong_divergence()
        if element.weights
        else tables.weak_divergence(volume),
        "cell_mean": (tuple(map(to_double, tables.lumped_rule().weights)),),
        "interpolate": tables.interpolation(),
        "values_for_entropy": tables.values(consistent.points),
        "mass": tables.mass(),
        "lumped_mass": tables.lumped_mass(),
        "viscosity": tables.viscosity(),
        "nodal_load": load,
        "nodal_mass": nodal_mass,
        "nodal_coefficients": nodal_coefficients,
    }
    weights = {
        "volume": tables.weights(volume),
        "facet": tuple(map(to_double, facet.weights)),
        "jump": tuple(map(to_double, jump.weights)),
        "on_facet": tables.facet_means(),
        "lumped": tables.weights(tables.lumped_rule()),
        "consistent": tables.weights(consistent),
    }
    return {"matrices": matrices, "weights": weights}


def _reference(tables: Tabulation, facet: Rule, matrices: dict[str, Table]) -> dict[str, Any]:
    element = tables.element
    fine = cell_rule(element.dimension, 2 * element.highest_degree + 4)
    nodal_mass = matrices["nodal_mass"]
    return {
        "nodes": coordinates(element.nodes),
        "per_edge": element.per_edge,
        "lumped": tables.weights(tables.lumped_rule()),
        "facet_points": coordinates(facet.points),
        "nodal_diagonal": tuple(row[i] for i, row in enumerate(nodal_mass)),
        "nodal_bounds": _bounds(nodal_mass, nodal_mass),
        "lumped_bounds": _bounds(matrices["mass"], matrices["lumped_mass"]),
        "fine_points": coordinates(fine.points),
        "fine_weights": tables.weights(fine),
        "fine_values": tables.values(fine.points),
    }


def _bounds(matrix: Table, preconditioner: Table) -> tuple[float, ...]:
    """Round them, so that the source does not depend on the last bits of LAPACK."""
    return tuple(round(x, 9) for x in spectral_bounds(matrix, preconditioner))


def _transposed(table: Table) -> Table:
    return tuple(zip(*table, strict=True))
