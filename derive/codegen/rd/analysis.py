"""In: a law, an element and the user's settings. Out: the method's terms and quadrature rules.

All mathematical choices are made here. The later stages only carry them out.
"""

from dataclasses import dataclass
from typing import Literal

import sympy

from ...laws.entropy_pairs import entropy_flux, entropy_source
from ...laws.law import Law, Vector
from ...spatial.elements import Element
from ...spatial.quadrature import Rule, cell_rule
from ...spatial.tabulation import Tabulation

JumpScaling = Literal["none", "speed", "scalar", "system"]


@dataclass(frozen=True)
class Request:
    """What a case asks for."""

    entropy_correction: bool
    jump: bool
    jump_scaling: str
    #: Whether shocks are detected.
    shock_capturing: bool
    norm: str
    #: Whether there is a source, friction or an equilibrium.
    source: bool = False
    #: Whether shallow water has a bed, friction, its own boundaries, or may fall dry.
    water: bool = False


@dataclass(frozen=True)
class Method:
    """A discretisation. Each word is the name of a template, in the folder named by its field."""

    law: Law
    element: Element
    #: Which of the optional parts it has: see `analyse`.
    terms: frozenset[str]
    entropy: Literal["energy", "general"]
    correction_damping: Literal["none", "where_flat"]
    jump_scaling: JumpScaling
    ground: Literal["none", "bed"]
    #: The boundary conditions, in the order in which the runtime marks them on a facet.
    conditions: tuple[str, ...]
    volume_rule: Rule
    facet_rule: Rule
    jump_rule: Rule
    #: For the entropy. Without one it is the paper's sum, which takes the coefficients for values.
    norm_rule: Rule | None
    #: Empty and zero unless a term needs them.
    entropy_flux: Vector
    entropy_source: sympy.Expr


def analyse(law: Law, element: Element, request: Request) -> Method:
    """Return the method for a request."""
    d, p, is_cubature = element.dimension, element.degree, element.weights is not None
    # Fluxes up to cubic ones are integrated exactly; others as a quadratic one would be.
    is_exact = not is_cubature and law.flux_degree(p) <= 3 * p
    degree = int(law.flux_degree(p)) if is_exact else 2 * p
    # With exact integrals, Galerkin's residual conserves the energy as it is.
    corrects = request.entropy_correction and not (is_exact and law.is_energy)
    wanted = {
        "entropy_flux": corrects or request.shock_capturing,
        "correction": corrects,
        "detection": request.shock_capturing,
        "corners": d == len(law.momentum) == 2,
        "jump": request.jump,
        "source": request.source,
        "water": request.water,
    }
    g = entropy_flux(law) if wanted["entropy_flux"] else ()
    # Cubature triangles above degree 1 need the whole correction to be stable.
    damps = not law.is_scalar and element.highest_degree == p
    return Method(
        law,
        element,
        terms=frozenset(name for name in wanted if wanted[name]),
        entropy="energy" if law.is_energy else "general",
        correction_damping="where_flat" if damps else "none",
        jump_scaling=_jump_scaling(law, request),
        ground="bed" if request.water else "none",
        conditions=("outflow", *given_conditions(request.water)),
        volume_rule=Tabulation(element).lumped_rule()
        if is_cubature
        else cell_rule(d, max(degree + p - 1, 1)),
        # The correction needs the entropy flux too, which is of a higher degree.
        facet_rule=cell_rule(d - 1, max(degree + p, (2 + corrects) * p)),
        jump_rule=cell_rule(d - 1, 2 * element.highest_degree - 2),
        norm_rule=None if is_cubature or request.norm == "lumped" else cell_rule(d, 2 * p + 2),
        entropy_flux=g,
        entropy_source=entropy_source(law, g) if g else sympy.S.Zero,
    )


def given_conditions(is_water: bool) -> tuple[str, ...]:
    """Return the boundary conditions that give a state outside from that at the boundary alone."""
    return "dirichlet", "wall", *(("level", "discharge") if is_water else ("pressure",))


def _jump_scaling(law: Law, request: Request) -> JumpScaling:
    if request.jump_scaling == "none":
        return "none"
    if not law.is_scalar:
        return "system"
    return "speed" if law.is_energy else "scalar"
