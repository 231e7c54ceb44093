"""The definitions that go with named numbers, wherever they are printed."""

from collections.abc import Iterable

import sympy

from ..exact.named import Root, Weight, WeightPolynomial, latex_name
from ..exact.rationals import to_rational
from ..exact.rounding import to_decimal
from .printing import as_latex, polynomial


class Definitions:
    """The roots and the weight polynomials that some numbers mention."""

    def __init__(self, numbers: Iterable[sympy.Expr]) -> None:
        named = {atom for number in set(numbers) for atom in number.atoms(Root, Weight)}
        weights = [atom for atom in named if isinstance(atom, Weight)]
        named.update(node for weight in weights for node in (weight.x, weight.y))
        roots = (atom for atom in named if isinstance(atom, Root))
        self.roots = sorted(roots, key=lambda root: (root.name.rpartition("_")[0], float(root)))
        self.polynomials = sorted({w.polynomial for w in weights}, key=lambda p: p.name)

    def as_json(self) -> dict[str, object]:
        """Return each name with its definition."""
        roots = {
            root.name: {"root_of": _defining(root), "near": to_decimal(root, 20)}
            for root in self.roots
        }
        return {**roots, **{f"{p.name}(x, y)": _expanded(p) for p in self.polynomials}}

    def as_text(self) -> list[str]:
        """Return one sentence for each polynomial."""
        sentences = [
            ", ".join(f"{root.name} = {to_decimal(root, 10)}..." for root in roots)
            + f" {_verb(roots)} of {_defining(roots[0])}"
            for roots in self._conjugates()
        ]
        return sentences + [f"{p.name}(x, y) = {_expanded(p)}" for p in self.polynomials]

    def as_latex(self) -> list[str]:
        """Return one paragraph for each polynomial. Inline formulas break across lines."""
        sentences = [
            ", ".join(rf"${latex_name(r.name)} \approx {as_latex(r, 10)}$" for r in roots)
            + f" {_verb(roots)} of ${_defining(roots[0], latex=True)}$"
            for roots in self._conjugates()
        ]
        return sentences + [
            f"${latex_name(p.name)}(x, y) = {_expanded(p, latex=True)}$" for p in self.polynomials
        ]

    def _conjugates(self) -> list[list[Root]]:
        groups: dict[tuple[int, ...], list[Root]] = {}
        for root in self.roots:
            groups.setdefault(root.coefficients, []).append(root)
        return list(groups.values())


def _verb(roots: list[Root]) -> str:
    return "are roots" if len(roots) > 1 else "is a root"


def _defining(root: Root, latex: bool = False) -> str:
    terms = [(str(a), {"x": k}) for k, a in enumerate(root.coefficients)]
    return polynomial(reversed(terms), latex)


def _expanded(theta: WeightPolynomial, latex: bool = False) -> str:
    terms = (
        (as_latex(to_rational(a)) if latex else str(a), {"x": i, "y": j})
        for i, row in enumerate(theta.coefficients)
        for j, a in enumerate(row)
    )
    return polynomial(terms, latex)
