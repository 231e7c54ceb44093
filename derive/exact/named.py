"""Algebraic numbers that go by a name, because their radicals are long or do not exist.

They are SymPy numbers: `float()` and `evalf()` work, `doit()` expands a weight into a
polynomial in the nodes, and `rewrite(CRootOf)` turns a node into SymPy's own root object.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from .balls import ball, precisions, real_roots
from .rationals import polynomial_at, to_fraction, to_rational


def latex_name(name: str) -> str:
    r"""Return `\beta_{2,1}` for `beta_2_1`."""
    letter, *indices = name.split("_")
    symbol = letter if len(letter) == 1 else "\\" + letter
    return f"{symbol}_{{{','.join(indices)}}}" if indices else symbol


class NamedNumber(sympy.AtomicExpr):
    """A real algebraic number, not zero, that prints as its name."""

    is_number = is_commutative = is_real = is_algebraic = True
    is_zero = False

    def enclosure(self) -> arb:
        """Return an interval around the number, at the working precision."""
        raise NotImplementedError

    def _eval_evalf(self, prec: int) -> sympy.Float:
        for bits in precisions(prec + 64):
            with ctx.workprec(bits):
                value = ball(self)
            if value.rel_accuracy_bits() > prec + 4:
                break
        return sympy.Float(sympy.Rational(to_fraction(value)), precision=prec)


class Root(NamedNumber):
    """The real root number `index`, counted from the left, of an irreducible polynomial."""

    name: str
    coefficients: tuple[int, ...]
    index: int

    def __new__(cls, name: str, coefficients: tuple[int, ...], index: int) -> "Root":
        """Name a root; the coefficients ascend."""
        root: Root = super().__new__(cls)
        root.name, root.coefficients, root.index = name, coefficients, index
        return root

    def __getnewargs__(self) -> tuple[str, tuple[int, ...], int]:
        return self.name, self.coefficients, self.index

    _hashable_content = __getnewargs__

    @property
    def polynomial(self) -> fmpq_poly:
        """The minimal polynomial."""
        return fmpq_poly(list(self.coefficients))

    def enclosure(self) -> arb:
        """Return an interval around the root."""
        return _roots(self.coefficients, ctx.prec)[self.index]

    def _eval_rewrite(self, rule: Any, args: Any, **hints: Any) -> sympy.Expr | None:
        if rule is not sympy.CRootOf:
            return None
        return sympy.CRootOf(polynomial_at(self.polynomial, sympy.Symbol("x")), self.index)

    def _sympystr(self, printer: Any) -> str:
        return self.name

    def _latex(self, printer: Any) -> str:
        return latex_name(self.name)


@lru_cache(maxsize=256)
def _roots(coefficients: tuple[int, ...], bits: int) -> list[arb]:
    return real_roots(fmpq_poly(list(coefficients)))


def exact_root(factor: fmpq_poly, index: int, name: str) -> sympy.Expr:
    """Return a real root of an irreducible polynomial: in radicals to degree 2, else named."""
    coefficients = tuple(int(a) for a in factor.numer().coeffs())
    if coefficients[-1] < 0:
        coefficients = tuple(-a for a in coefficients)
    if factor.degree() == 1:
        return sympy.Rational(-coefficients[0], coefficients[1])
    if factor.degree() == 2:
        c, b, a = coefficients
        return sympy.expand((-b + (2 * index - 1) * sympy.sqrt(b * b - 4 * a * c)) / (2 * a))
    return Root(name, coefficients, index)


@dataclass(frozen=True)
class WeightPolynomial:
    """A polynomial in x and y whose values at pairs of nodes are the weights.

    `coefficients[i][j]` multiplies x^i y^j.
    """

    name: str
    coefficients: tuple[tuple[fmpq, ...], ...]

    @cached_property
    def fingerprint(self) -> int:
        """A hash of the coefficients, computed once: there can be thousands."""
        return hash(self.coefficients)

    def __hash__(self) -> int:
        return self.fingerprint

    def __call__(self, x: sympy.Expr, y: sympy.Expr) -> sympy.Expr:
        """Return the value as a SymPy expression in x and y."""
        rows = enumerate(self.coefficients)
        return sympy.Add(
            *(to_rational(a) * x**i * y**j for i, row in rows for j, a in enumerate(row) if a)
        )

    def enclosure(self, x: sympy.Expr, y: sympy.Expr) -> arb:
        """Return an interval around the value."""
        return _section(self, y, ctx.prec)(ball(x))


@lru_cache(maxsize=1024)
def _section(polynomial: WeightPolynomial, y: sympy.Expr, bits: int) -> arb_poly:
    rows = polynomial.coefficients
    return arb_poly([arb_poly([arb(a) for a in row])(ball(y)) for row in rows])


class Weight(NamedNumber):
    """The value of a weight polynomial at the nodes x and y."""

    polynomial: WeightPolynomial
    x: sympy.Expr
    y: sympy.Expr

    def __new__(cls, polynomial: WeightPolynomial, x: sympy.Expr, y: sympy.Expr) -> "Weight":
        """Name the value, without computing it."""
        weight: Weight = super().__new__(cls)
        weight.polynomial, weight.x, weight.y = polynomial, x, y
        return weight

    def __getnewargs__(self) -> tuple[WeightPolynomial, sympy.Expr, sympy.Expr]:
        return self.polynomial, self.x, self.y

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.polynomial.name, self.polynomial.fingerprint, self.x, self.y

    def enclosure(self) -> arb:
        """Return an interval around the weight."""
        return self.polynomial.enclosure(self.x, self.y)

    def doit(self, **hints: Any) -> sympy.Expr:
        """Return the weight as a polynomial in its two nodes."""
        return self.polynomial(self.x, self.y)

    def _eval_rewrite(self, rule: Any, args: Any, **hints: Any) -> sympy.Expr | None:
        return self.doit().rewrite(rule) if rule is sympy.CRootOf else None

    def _sympystr(self, printer: Any) -> str:
        return f"{self.polynomial.name}({printer._print(self.x)}, {printer._print(self.y)})"

    def _latex(self, printer: Any) -> str:
        arguments = f"{printer._print(self.x)}, {printer._print(self.y)}"
        return f"{latex_name(self.polynomial.name)}({arguments})"
