"""In: a method. Out: the sizes of its arrays, and its matrices and weights as doubles."""

from dataclasses import dataclass

from ...exact.rounding import to_double
from ...spatial.quadrature import cell_rule, on_facets
from ...spatial.subcells import simplices
from ...spatial.tabulation import Table, Tabulation, coordinates, spectral_bounds
from .analysis import Method


@dataclass(frozen=True)
class Tables:
    """The constants of a kernel, by their names in the templates."""

    sizes: dict[str, int]
    cell_volume: float
    matrices: dict[str, Table]
    weights: dict[str, tuple[float, ...]]
    #: The fields of the runtime's `Reference`.
    reference: dict[str, object]


def element_tables(method: Method, lanes: int) -> Tables:
    """Return the constants for vector registers of so many lanes."""
    basis = Tabulation(method.element)
    sizes, matrices = _sizes(method, lanes), _matrices(method, basis)
    if "water" in method.terms:
        matrices["gradients_at_volume"] = basis.gradients(method.volume_rule.points)
        for place in "volume", "facets":
            matrices[f"test_at_{place}"] = _transposed(matrices[f"values_at_{place}"])
    reference = _facts(method, sizes) | _element_data(method, basis, matrices)
    volume = to_double(method.element.cell.volume)
    return Tables(sizes, volume, matrices, _weights(method, basis), reference)


def _sizes(method: Method, lanes: int) -> dict[str, int]:
    element, components = method.element, len(method.law.names)
    jump_points = len(method.jump_rule.points)
    return {
        "LANES": lanes,
        "DIMENSION": element.dimension,
        "COMPONENTS": components,
        "POSITIVE": len(method.law.positive),
        "DOFS": len(element.nodes),
        "FACETS": len(element.cell.facets),
        "VOLUME_POINTS": len(method.volume_rule.points),
        "FACET_POINTS": len(method.facet_rule.points),
        "JUMP_POINTS": jump_points,
        "NORM_POINTS": len(method.norm_rule.points if method.norm_rule else element.nodes),
        "STORED_PER_FACET": jump_points * components + (method.jump_scaling == "scalar"),
        "HAS_ENTROPY_SOURCE": int(method.entropy_source != 0),
        "FINDINGS": max(3 + 2 * components, 8),
    }


def _matrices(method: Method, basis: Tabulation) -> dict[str, Table]:
    dofs = range(len(method.element.nodes))
    facet_points, jump_points = on_facets(method.facet_rule), on_facets(method.jump_rule)
    jump_gradients = basis.gradients(jump_points)
    load, nodal_mass, nodal_coefficients = basis.nodal_mass_problem()
    points = {
        "volume": method.volume_rule.points,
        "facets": facet_points,
        "jumps": jump_points,
        "nodes": method.element.nodes,
        "boundary": facet_points[: len(method.facet_rule.points)],
    }
    values = {f"values_at_{name}": basis.values(x) for name, x in points.items()}
    return {
        **values,
        **{f"points_at_{name}": coordinates(x) for name, x in points.items()},
        "test_at_boundary": _transposed(values["values_at_boundary"]),
        "gradients_at_jumps": jump_gradients,
        "test_at_jumps": _transposed(jump_gradients),
        "divergence": basis.collocated_divergence()
        if method.element.weights
        else basis.weak_divergence(method.volume_rule),
        "cell_mean": (tuple(map(to_double, basis.lumped_rule().weights)),),
        "interpolate": basis.interpolation(),
        "values_for_norm": basis.values(method.norm_rule.points)
        if method.norm_rule
        else tuple(tuple(float(i == j) for j in dofs) for i in dofs),
        "mass": basis.mass(),
        "lumped_mass": basis.lumped_mass(),
        "viscosity": basis.viscosity(),
        "nodal_load": load,
        "nodal_mass": nodal_mass,
        "nodal_coefficients": nodal_coefficients,
    }


def _weights(method: Method, basis: Tabulation) -> dict[str, tuple[float, ...]]:
    return {
        "volume": basis.weights(method.volume_rule),
        "facet": tuple(map(to_double, method.facet_rule.weights)),
        "jump": tuple(map(to_double, method.jump_rule.weights)),
        "norm": basis.weights(method.norm_rule or basis.lumped_rule()),
    }


def _facts(method: Method, sizes: dict[str, int]) -> dict[str, object]:
    law, element = method.law, method.element
    return {
        "lanes": sizes["LANES"],
        "components": sizes["COMPONENTS"],
        "derivatives_per_facet": sizes["STORED_PER_FACET"],
        "degree": element.degree,
        "conditions": list(method.conditions),
        "detects": "detection" in method.terms,
        "has_jump": "jump" in method.terms,
        "is_energy": law.is_energy,
        "is_nodal": element.is_nodal,
        "is_inflected": law.may_be_inflected,
        "bounded": law.keeps_bounds and "source" not in method.terms,
        "has_source": "source" in method.terms,
        "has_water": "water" in method.terms,
        "needs_positions": law.depends_on_position,
    }


def _element_data(
    method: Method, basis: Tabulation, matrices: dict[str, Table]
) -> dict[str, object]:
    element = method.element
    fine = cell_rule(element.dimension, 2 * element.highest_degree + 4)
    nodal_mass, nodes = matrices["nodal_mass"], coordinates(element.nodes)
    return {
        "nodes": nodes,
        "monomials": element.span,
        "basis": basis.in_monomials(),
        "per_edge": element.per_edge,
        "lumped": basis.weights(basis.lumped_rule()),
        "facet_points": coordinates(method.facet_rule.points),
        "facet_values": matrices["values_at_boundary"],
        "facet_weights": tuple(map(to_double, method.facet_rule.weights)),
        "nodal_diagonal": tuple(row[i] for i, row in enumerate(nodal_mass)),
        "nodal_bounds": _bounds(nodal_mass, nodal_mass),
        "simplices": simplices(element),
        "fine_points": coordinates(fine.points),
        "fine_weights": basis.weights(fine),
        "fine_values": basis.values(fine.points),
    }


def _bounds(matrix: Table, preconditioner: Table) -> tuple[float, ...]:
    """Round them, so that the source does not depend on the last bits of LAPACK."""
    return tuple(round(x, 9) for x in spectral_bounds(matrix, preconditioner))


def _transposed(table: Table) -> Table:
    return tuple(zip(*table, strict=True))
