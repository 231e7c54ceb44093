"""The compiled module for a case's law and element."""

import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache, wraps
from types import ModuleType
from typing import Any

import numpy as np

from ... import bridge
from ...kernels import machine, openmp
from ...kernels.derived import remembered
from ..arrays import Floats, Indices
from ..case.case import Case
from ..case.conditions import Discharge, Level
from ..case.equation import law
from ..checks import as_case_errors
from ..parallel.team import Team


@dataclass(frozen=True)
class Reference:
    """What the runtime needs of the element. Points are in barycentric coordinates."""

    lanes: int
    components: int
    degree: int
    #: The kinds of boundary condition, in the order of a facet's marks.
    conditions: list[str]
    is_energy: bool
    needs_positions: bool
    #: Whether it can detect shocks.
    detects: bool
    has_jump: bool
    #: Whether the coefficients of a state are its values at the nodes.
    is_nodal: bool
    #: Whether the law is scalar, and its wave speed may have an extremum between two states.
    is_inflected: bool
    #: Whether the exact solution keeps the bounds of its data.
    bounded: bool
    #: Whether it takes a source or an equilibrium; and a bed, friction and dry land.
    has_source: bool
    has_water: bool
    nodes: Floats
    per_edge: int
    #: The powers of some products of the coordinates, and each basis function (column) in those.
    monomials: Indices
    basis: Floats
    #: The integral of each basis function over the reference cell.
    lumped: Floats
    #: A rule on facet 0, and the basis at its points.
    facet_points: Floats
    facet_weights: Floats
    facet_values: Floats
    #: How many numbers the jump term keeps for each side of a facet.
    derivatives_per_facet: int
    #: The diagonal of the mass matrix in a Lagrange basis, and its spectrum once scaled by that.
    nodal_diagonal: Floats
    nodal_bounds: Floats
    #: Small straight cells that join the nodes.
    simplices: Indices
    #: A rule for measuring errors, and the basis at its points.
    fine_points: Floats
    fine_weights: Floats
    fine_values: Floats


def load_kernel(case: Case, threads: int, team: Team) -> tuple[list[ModuleType], Reference]:
    """Return the smooth scheme's module and any of the edge scheme, and the reference element.

    The first rank builds what is missing. The others then find it, if they share its cache.
    """
    space, lanes = case.space, machine.vector_lanes()
    detects = bool(space.shock_capturing) or case.time.relaxation == "auto"
    equation = case.equation
    key = law(equation, case.mesh.dimension).key
    is_open = any(isinstance(x, Level | Discharge) for x in case.boundary.values())
    request: dict[str, bool | str] = {
        "entropy_correction": space.entropy_correction,
        "jump": space.jump != 0,
        "jump_scaling": space.jump_scaling,
        "shock_capturing": detects,
        "norm": case.time.norm,
        "source": bool(equation.source or equation.manning or case.equilibrium),
        "water": bool(equation.bed or equation.manning)
        or (law(equation, case.mesh.dimension).is_water and (space.shock_capturing or is_open)),
    }
    with_openmp = threads > 1 and openmp.is_usable()
    with team.together():
        sources = [
            _source(bridge.residual_source, key, space.element, space.degree, request, lanes)
        ]
        sources += [_source(bridge.edge_source, key, lanes)] if space.shock_capturing else []
        if team.is_first:
            _modules(tuple(sources), with_openmp)
    with team.together():
        modules = _modules(tuple(sources), with_openmp)
    module = modules[0]
    if with_openmp and not module.HAS_OPENMP and team.is_first:
        warnings.warn(
            "the C compiler has no OpenMP, so the run takes one thread; name another in CC",
            RuntimeWarning,
            stacklevel=1,
        )
    tables: Any = {
        k: np.array(x) if isinstance(x, tuple) else x for k, x in module.REFERENCE.items()
    }
    return modules, Reference(**tables)


def _source(function: Callable[..., str], *arguments: Any) -> str:
    """Return what a function of `bridge` gives, for this machine's C library."""

    @wraps(function)
    def source(*arguments: Any) -> str:
        return function(machine.vector_function, *arguments)

    # Which functions the C library has for whole registers.
    library = machine.identity(), machine.vector_function("exp", 1)
    with as_case_errors():
        return str(remembered(source, *arguments, context=library))


@lru_cache(maxsize=64)
def _modules(sources: tuple[str, ...], threads: bool) -> list[ModuleType]:
    from ...kernels.cache import load_with_lanes

    with ThreadPoolExecutor() as pool:  # so that they are compiled side by side
        return list(pool.map(load_with_lanes, sources, [threads] * len(sources)))
