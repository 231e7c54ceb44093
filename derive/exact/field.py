"""The number field that a set of exact numbers generates. In it, zero is decidable.

The field is Q[x]/(m), where x stands for one primitive element. SymPy's `primitive_element`
does the same job, but has no bound on its time.
"""

from collections.abc import Iterable
from itertools import count

import sympy
from flint import arb, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ..errors import InputError, TooCostly
from .balls import ball, precisions
from .named import Root, Weight
from .rationals import to_fmpq, to_rational
from .residues import Residue, Scalar, horner, lift, padded

MAX_DEGREE = 32


class NumberField:
    """The smallest field that holds the given numbers. Its rational elements are `fmpq`."""

    def __init__(self, numbers: Iterable[sympy.Expr]) -> None:
        self.modulus = fmpq_poly([0, 1])
        self.primitive: sympy.Expr = sympy.S.Zero
        self._generators: dict[sympy.Expr, fmpq_poly] = {}
        self._elements: dict[sympy.Expr, Scalar] = {}
        self._powers: list[sympy.Expr] = [sympy.S.One]
        for number in dict.fromkeys(numbers):
            self._include(number)

    @property
    def degree(self) -> int:
        """The dimension over the rationals."""
        return self.modulus.degree()

    def element(self, number: sympy.Expr) -> Scalar:
        """Return one of the field's numbers, or a sum, product or power of them."""
        if number not in self._elements:
            self._elements[number] = self._convert(number)
        return self._elements[number]

    def coordinates(self, element: Scalar) -> list[fmpq]:
        """Return the element as a vector over the rationals."""
        return padded(lift(element), self.degree)

    def to_sympy(self, element: Scalar) -> sympy.Expr:
        """Return the element in terms of the numbers that generate the field."""
        coefficients = lift(element).coeffs()
        while len(self._powers) < len(coefficients):
            self._powers.append(sympy.expand(self._powers[-1] * self.primitive))
        terms = zip(coefficients, self._powers, strict=False)
        return sympy.Add(*(to_rational(a) * power for a, power in terms))

    def sign(self, element: Scalar) -> int:
        """Return -1, 0 or 1."""
        if not element:
            return 0
        for bits in precisions():
            with ctx.workprec(bits):
                value = self._at_primitive(lift(element))
            if not value.contains(0):
                break
        return 1 if value > 0 else -1

    def _at_primitive(self, polynomial: fmpq_poly) -> arb:
        return arb_poly([arb(a) for a in polynomial.coeffs()])(ball(self.primitive))

    def _convert(self, number: sympy.Expr) -> Scalar:
        if number.is_Rational or number.is_Float:
            return to_fmpq(number)
        if number in self._generators:
            value = self._generators[number]
            return value[0] if self.degree == 1 else Residue(value, self.modulus)
        if number.is_Add:
            return sum(map(self.element, number.args), fmpq(0))
        if number.is_Mul:
            first, rest = number.as_two_terms()
            return self.element(first) * self.element(rest)
        if isinstance(number, Weight):
            x, y = self.element(number.x), self.element(number.y)
            return horner([horner(row, y) for row in number.polynomial.coefficients], x)
        base = number.base if number.exp.is_Integer else _radical(number)
        if number.exp < 0 and not self.element(base):
            raise InputError(f"division by zero in {number}")
        return self.element(base) ** int(number.exp.p)

    def _include(self, number: sympy.Expr) -> None:
        if number.is_Rational or number.is_Float or number in self._generators:
            return
        if isinstance(number, Root):
            self._adjoin(number, number.polynomial.coeffs())
        elif isinstance(number, Weight):
            self._include(number.x)
            self._include(number.y)
        elif number.is_Add or number.is_Mul:
            for term in number.args:
                self._include(term)
        elif number.is_Pow and number.exp.is_Rational:
            self._include(number.base)
            if not number.exp.is_Integer and _radical(number) not in self._generators:
                self._include_radical(_radical(number))
        else:
            self._adjoin(number, _trigonometric_polynomial(number).coeffs())

    def _include_radical(self, radical: sympy.Expr) -> None:
        radicand = self.element(radical.base)
        sign = self.sign(radicand)
        if sign < 0:
            raise InputError(f"{radical} is not real")
        if sign == 0:
            self._generators[radical] = fmpq_poly([])
        elif radical.exp.q > MAX_DEGREE:
            raise _too_large()
        else:
            self._adjoin(radical, [-radicand, *[fmpq(0)] * (radical.exp.q - 1), fmpq(1)])

    def _adjoin(self, number: sympy.Expr, polynomial: list[Scalar]) -> None:
        """Extend the field by a root of a square-free polynomial over it."""
        size = self.degree * (len(polynomial) - 1)
        if size > 4 * MAX_DEGREE:
            raise _too_large()
        times_old, times_new = self._multiplications(polynomial)
        one = fmpq_mat(size, 1, [1] + [0] * (size - 1))
        # new + k * old generates everything for all but finitely many k (primitive element theorem)
        for k in count(1):
            times, powers = times_new + k * times_old, [one]
            for _ in range(size):
                powers.append(times * powers[-1])
            basis = fmpq_mat([power.entries() for power in powers[:-1]]).transpose()
            if basis.rank() == size:
                break
        last, old, new = (
            fmpq_poly(basis.solve(vector).entries())
            for vector in (powers[-1], times_old * one, times_new * one)
        )
        self.primitive = number + k * self.primitive
        self.modulus = self._vanishing_factor(fmpq_poly([0, 1]) ** size - last)
        if self.degree > MAX_DEGREE:
            raise _too_large()
        image = Residue(old, self.modulus)
        self._generators = {
            known: lift(horner(value.coeffs(), image)) for known, value in self._generators.items()
        } | {number: new % self.modulus}
        self._elements.clear()

    def _multiplications(self, polynomial: list[Scalar]) -> tuple[fmpq_mat, fmpq_mat]:
        """Return the matrices that multiply by old and by new, on the basis old^i new^j."""
        d, e = self.degree, len(polynomial) - 1
        x = Residue(fmpq_poly([0, 1]), self.modulus)
        zero = [fmpq(0)] * d
        by_old, by_new = [], []
        for j in range(e):
            for i in range(d):
                by_old.append(zero * j + self.coordinates(x ** (i + 1)) + zero * (e - j - 1))
                if j + 1 < e:
                    by_new.append(zero * (j + 1) + self.coordinates(x**i) + zero * (e - j - 2))
                else:
                    reduced = [-(x**i) * a / polynomial[-1] for a in polynomial[:-1]]
                    by_new.append([value for a in reduced for value in self.coordinates(a)])
        return fmpq_mat(by_old).transpose(), fmpq_mat(by_new).transpose()

    def _vanishing_factor(self, polynomial: fmpq_poly) -> fmpq_poly:
        factors = [factor for factor, _ in polynomial.factor()[1]]
        for bits in precisions():
            with ctx.workprec(bits):
                factors = [f for f in factors if self._at_primitive(f).contains(0)]
            if len(factors) <= 1:
                break
        return factors[0]


def _radical(power: sympy.Expr) -> sympy.Expr:
    return sympy.Pow(power.base, sympy.Rational(1, power.exp.q), evaluate=False)


def _trigonometric_polynomial(number: sympy.Expr) -> fmpq_poly:
    """Return a square-free polynomial with the root cos, sin or tan of a rational turn."""
    ball(number)  # refuses anything else, by name
    turn = number.args[0] / sympy.pi
    if turn.q > 4 * MAX_DEGREE:
        raise _too_large()
    if isinstance(number, sympy.tan):
        x = sympy.Symbol("x")
        sine = sympy.Poly((1 + sympy.I * x) ** turn.q, x).all_coeffs()
        return fmpq_poly([int(sympy.im(a)) for a in reversed(sine)])
    if isinstance(number, sympy.sin):
        turn = sympy.S.Half - turn
    # cos_minpoly(n) has the roots 2 cos(2 pi k / n)
    return fmpq_poly(fmpz_poly.cos_minpoly((turn / 2).q)(fmpz_poly([0, 2])))


def _too_large() -> TooCostly:
    return TooCostly(
        f"exact arithmetic on these numbers needs a field of degree above {MAX_DEGREE}, "
        "the limit; give them as decimals"
    )


def simplified(number: sympy.Expr) -> sympy.Expr:
    """Return the number in a normal form, which is a fraction whenever the number is rational."""
    field = NumberField([number])
    return field.to_sympy(field.element(number))


def sign(number: sympy.Expr) -> int:
    """Return -1, 0 or 1, with no tolerance."""
    with ctx.workprec(1024):
        value = ball(number)
    if value.is_finite() and (value.is_zero() or not value.contains(0)):
        return (value > 0) - (value < 0)
    field = NumberField([number])
    return field.sign(field.element(number))
