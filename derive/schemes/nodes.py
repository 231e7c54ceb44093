"""A set of nodes in [0, 1], from a family or from the user."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import sympy
from flint import ctx, fmpq, fmpq_poly

from ..errors import InputError, TooCostly
from ..exact.balls import real_roots
from ..exact.field import NumberField, sign
from ..exact.linear import multiply
from ..exact.named import Root, exact_root
from ..exact.residues import Scalar, rational_polynomial
from ..formulas.numbers import number
from .families import FAMILIES

MAX_NODES = 64
#: A Python float with more digits than this is taken for a rounded value, and refused.
_SHORT_FLOAT = 10


@dataclass(frozen=True)
class Nodes:
    """Ascending exact nodes."""

    values: tuple[sympy.Expr, ...]
    #: None for nodes that the user gave.
    family: str | None = None
    #: Distinguishes the names of this set's numbers from those of another set in one scheme.
    label: str = ""

    def __len__(self) -> int:
        return len(self.values)

    @property
    def kind(self) -> str:
        """The family, as an adjective."""
        return FAMILIES[self.family].title if self.family else "given"

    @property
    def named(self) -> bool:
        """Whether some node has no short form in radicals."""
        return any(isinstance(node, Root) for node in self.values)

    @cached_property
    def _coefficients(self) -> list[Scalar]:
        if self.family:
            return FAMILIES[self.family].polynomial(len(self) - 1).coeffs()
        field = NumberField(self.values)
        return node_polynomial([field.element(node) for node in self.values])

    @cached_property
    def polynomial(self) -> fmpq_poly | None:
        """The polynomial that vanishes at the nodes, if its coefficients are rational."""
        return rational_polynomial(self._coefficients)

    @cached_property
    def order(self) -> int:
        """The order of the quadrature: one per node, and one per vanishing moment."""
        k = 0
        while not sum(a / fmpq(j + k + 1) for j, a in enumerate(self._coefficients)):
            k += 1
        return len(self) + k

    def __getstate__(self) -> dict[str, Any]:
        return {"values": self.values, "family": self.family, "label": self.label}


def node_polynomial(nodes: Sequence[Scalar]) -> list[Scalar]:
    """Return the ascending coefficients of the product of all x - node."""
    product: list[Scalar] = [fmpq(1)]
    for node in nodes:
        product = multiply(product, [-node, fmpq(1)])
    return product


@lru_cache(maxsize=256)
def family_nodes(family: str, subintervals: int, label: str = "") -> Nodes:
    """Return a family's nodes: fractions, square roots, or named roots `beta_m`."""
    _check_count(subintervals + 1)
    factors = FAMILIES[family].polynomial(subintervals).factor()[1]
    with ctx.workprec(128):
        roots = [(x.mid(), f, i) for f, _ in factors for i, x in enumerate(real_roots(f))]
    roots.sort(key=lambda root: root[0])
    values = (exact_root(f, i, f"beta{label}_{m}") for m, (_, f, i) in enumerate(roots))
    return Nodes(tuple(values), family, label)


def given_nodes(given: str | Iterable[Any]) -> Nodes:
    """Return the nodes of a list, or of a text such as `0,1/4,1`."""
    entries = given.strip(" \t[]").split(",") if isinstance(given, str) else list(given)
    if not entries:
        raise InputError("the list of nodes is empty")
    _check_count(len(entries))
    values = tuple(_node(entry) for entry in entries)
    for left, right in pairwise(values):
        gap = sign(right - left)
        if gap == 0:
            raise InputError(f"the node {left} is repeated; nodes must be distinct")
        if gap < 0:
            raise InputError(f"the nodes are not sorted: {left} comes before {right}")
    for node in values[0], values[-1]:
        if sign(node) < 0 or sign(node - 1) > 0:
            raise InputError(f"the node {node} lies outside [0, 1]")
    return Nodes(values)


def _node(entry: Any) -> sympy.Expr:
    parsed = number(entry)
    if not isinstance(entry, str) and parsed.digits > _SHORT_FLOAT:
        raise InputError(
            f"the node {entry} is a rounded float; give it exactly, as a Fraction, "
            "a SymPy number or a string such as '1/3'"
        )
    return parsed.value


def _check_count(count: int) -> None:
    if count > MAX_NODES:
        raise TooCostly(f"{count} nodes; the limit is {MAX_NODES}")
