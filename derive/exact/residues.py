"""Arithmetic in Q[x] modulo a polynomial."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

#: A rational, a `Residue` or a ball: anything with + - * /, for code that serves them all.
Scalar: TypeAlias = Any


class Residue:
    """A polynomial modulo another. It mixes with integers and flint's rationals."""

    __slots__ = ("modulus", "value")

    def __init__(self, value: fmpq_poly, modulus: fmpq_poly) -> None:
        self.value = value % modulus
        self.modulus = modulus

    def __add__(self, other: Scalar) -> "Residue":
        return Residue(self.value + lift(other), self.modulus)

    def __sub__(self, other: Scalar) -> "Residue":
        return Residue(self.value - lift(other), self.modulus)

    def __rsub__(self, other: Scalar) -> "Residue":
        return Residue(lift(other) - self.value, self.modulus)

    def __mul__(self, other: Scalar) -> "Residue":
        return Residue(self.value * lift(other), self.modulus)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Residue":
        return Residue(-self.value, self.modulus)

    def __truediv__(self, other: Scalar) -> "Residue":
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: Scalar) -> "Residue":
        divisor, inverse, _ = self.value.xgcd(self.modulus)
        if not divisor.is_one():
            raise ZeroDivisionError("division by zero")
        return Residue(inverse * lift(other), self.modulus)

    def __pow__(self, exponent: int) -> "Residue":
        if exponent < 0:
            return 1 / self**-exponent
        if exponent == 0:
            return Residue(fmpq_poly([1]), self.modulus)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __repr__(self) -> str:
        return f"({self.value}) mod ({self.modulus})"

    def __bool__(self) -> bool:
        return not self.value.is_zero()


def lift(number: Scalar) -> fmpq_poly:
    """Return the polynomial that stands for a residue or a rational."""
    return number.value if isinstance(number, Residue) else fmpq_poly([number])


def rational_polynomial(coefficients: Iterable[Scalar]) -> fmpq_poly | None:
    """Return the polynomial with these ascending coefficients, if all of them are rational."""
    lifted = [lift(a) for a in coefficients]
    return fmpq_poly([a[0] for a in lifted]) if all(a.degree() < 1 for a in lifted) else None


def padded(polynomial: fmpq_poly, length: int) -> list[fmpq]:
    """Return exactly `length` ascending coefficients."""
    return polynomial.coeffs() + [fmpq(0)] * (length - polynomial.length())


def horner(coefficients: Any, x: Scalar) -> Scalar:
    """Return the value at x of the polynomial with these ascending coefficients."""
    value: Scalar = fmpq(0)
    for a in reversed(coefficients):
        value = value * x + a
    return value
