"""Deferred Correction schemes of any order."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from ..errors import InputError, TooCostly, unknown
from ..formulas.numbers import Entry
from .assembly import Assembly
from .extensions import DenseOutput, dense_output, embedded_pair
from .families import FAMILIES
from .implicit import IMPLICIT_VARIANTS, implicit_dense_output, implicit_tableau
from .nodes import Nodes, family_nodes, given_nodes
from .tableau import Tableau
from .variants import VARIANTS, Sweep
from .weights import integration, quadrature

MAX_ORDER = 64
TITLES = {
    "bDeC": "DeC",
    "classical": "Classical DeC",
    "implicit": "Implicit DeC",
    "imex": "IMEX DeC",
    "collocation": "Collocation",
}


@dataclass(frozen=True, repr=False)
class DeCScheme:
    """A DeC scheme, as `dec` returns it. Its matrices are SymPy's, and exact."""

    nodes: Nodes
    #: 0 for collocation, which is the limit of the sweeps.
    iterations: int
    variant: str

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def _repr_latex_(self) -> str | None:
        from ..writing.notebook import notebook_latex

        return notebook_latex(self)

    @property
    def name(self) -> str:
        """A description in words."""
        nodes = _counted(len(self.nodes), f"{self.nodes.kind} node")
        sweeps = f" with {_counted(self.iterations, 'iteration')}" * bool(self.iterations)
        return f"{TITLES.get(self.variant, self.variant)} on {nodes}{sweeps}"

    @property
    def is_implicit(self) -> bool:
        """Whether it is one of the variants for stiff problems."""
        return self.variant in IMPLICIT_VARIANTS

    @property
    def subintervals(self) -> int:
        """M, which is one less than the number of nodes."""
        return len(self.nodes) - 1

    @cached_property
    def beta(self) -> sympy.ImmutableMatrix:
        """The nodes, as a column."""
        return sympy.ImmutableMatrix(self.nodes.values)

    @cached_property
    def theta(self) -> sympy.ImmutableMatrix:
        """Entry (m, r) is the integral from 0 to node m of Lagrange polynomial r."""
        return sympy.ImmutableMatrix(integration(self.nodes, self.nodes.values))

    @cached_property
    def quadrature(self) -> sympy.ImmutableMatrix:
        """The weights on [0, 1], as a column: the last row of theta if 1 is a node."""
        return sympy.ImmutableMatrix(quadrature(self.nodes))

    @cached_property
    def sweeps(self) -> tuple[Sweep, ...]:
        """All K sweeps. The last computes only the end point."""
        sweep = VARIANTS["bDeC" if self.is_implicit else self.variant]
        return tuple(sweep(self.nodes, k + 1) for k in range(self.iterations))

    @cached_property
    def tableau(self) -> Tableau:
        """The Butcher tableau, with the stages ordered by sweep and then by node."""
        if self.is_implicit:
            return implicit_tableau(self)
        assembly = Assembly(self.sweeps[:-1])
        weights = assembly.finish(self.sweeps[-1])
        return Tableau(tuple(assembly.rows), weights, tuple(assembly.c), self.name)

    @cached_property
    def embedded(self) -> Tableau:
        """The tableau with the weights `b_hat` of an error estimate, and their stages."""
        return implicit_tableau(self, embedded=True) if self.is_implicit else embedded_pair(self)

    @cached_property
    def dense_output(self) -> DenseOutput:
        """Polynomials for the solution inside a step. If explicit, they have the scheme's order."""
        return implicit_dense_output(self) if self.is_implicit else dense_output(self)

    @property
    def design_order(self) -> int:
        """The order that theory predicts, which `verify` takes as a first guess only."""
        return min(self.iterations or self.nodes.order, self.nodes.order)


Scheme = DeCScheme | Tableau


def parts(scheme: Scheme) -> tuple[Scheme, ...]:
    """Return the explicit and the implicit method of a pair, or else the scheme alone."""
    if isinstance(scheme, Tableau):
        return scheme.parts
    variants = ("bDeC", "implicit") if scheme.variant == "imex" else (scheme.variant,)
    return tuple(replace(scheme, variant=x) for x in variants) if variants[1:] else (scheme,)


def dec(
    order: int | None = None,
    nodes: str | Iterable[Entry] = "equispaced",
    *,
    subintervals: int | None = None,
    iterations: int | None = None,
    variant: str = "bDeC",
) -> DeCScheme:
    """Derive a Deferred Correction scheme.

    Args:
        order: The order wanted, at most 64. It only sets the defaults below: `verify` tells
            the order reached. If it is left out, the nodes decide.
        nodes: "equispaced", "lobatto", "legendre", "radau" or "chebyshev"; or exact nodes in
            [0, 1], as a list or as text such as "0,1/4,1".
        subintervals: M, for M + 1 nodes. By default order - 1 on equispaced nodes, and
            otherwise the fewest that reach the order.
        iterations: K, the number of sweeps. By default the order.
        variant: "bDeC" (the paper's), "bDeCu", "bDeCdu" or "classical". For stiff problems,
            "implicit" (sweeps on backward Euler), "imex" (on both Eulers, which gives a pair) or
            "collocation" (their limit, such as the Gauss and Radau IIA methods).
    """
    order = _count("order", order, 1)
    iterations = _count("iterations", iterations, 1)
    chosen = _choose_nodes(nodes, order or iterations, _count("subintervals", subintervals, 0))
    spelled = {name.lower(): name for name in (*VARIANTS, *IMPLICIT_VARIANTS)}
    if str(variant).lower() not in spelled:
        raise unknown("variant", variant, spelled.values())
    if variant.lower() == "collocation":
        if iterations:
            raise InputError("collocation is the limit of the sweeps, so it takes no iterations")
        return DeCScheme(chosen, 0, "collocation")
    iterations = iterations or order or min(chosen.order, MAX_ORDER)
    return DeCScheme(chosen, iterations, spelled[variant.lower()])


def _choose_nodes(nodes: Any, order: int | None, subintervals: int | None) -> Nodes:
    if not isinstance(nodes, Iterable):
        raise InputError(f"nodes must be a family's name or a list of numbers, not {nodes!r}")
    if not isinstance(nodes, str) or any(character.isdigit() for character in nodes):
        given = given_nodes(nodes)
        if subintervals not in (None, len(given) - 1):
            raise InputError(
                f"{len(given)} nodes make {len(given) - 1} subintervals, not {subintervals}"
            )
        return given
    name = nodes.strip().lower()
    if name not in FAMILIES:
        raise unknown("node family", nodes, FAMILIES)
    family = FAMILIES[name]
    if subintervals is None:
        if order is None:
            raise InputError("give an order, or a number of subintervals")
        subintervals = max(family.subintervals(order), family.fewest)
    if subintervals < family.fewest:
        raise InputError(f"{name} nodes need at least {family.fewest} subinterval")
    return family_nodes(name, subintervals)


def _count(name: str, value: Any, least: int) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if int(value) > MAX_ORDER:
        raise TooCostly(f"{name} is {value}; the limit is {MAX_ORDER}")
    return int(value)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)
