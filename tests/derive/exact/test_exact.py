from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, cos, pi, sin, sqrt, tan

from rdec.derive import InputError
from rdec.derive.exact.field import NumberField, sign, simplified
from rdec.derive.exact.rounding import to_decimal, to_double

HIDDEN_ZEROS = [
    sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6)),
    (2 + sqrt(5)) ** Rational(1, 3) - (1 + sqrt(5)) / 2,
    cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - Rational(1, 2),
    sin(pi / 7) ** 2 + cos(pi / 7) ** 2 - 1,
    tan(pi / 7) * cos(pi / 7) - sin(pi / 7),
    1 / (1 + sqrt(2)) - sqrt(2) + 1,
]


@pytest.mark.parametrize("zero", HIDDEN_ZEROS, ids=str)
def test_zero_is_decided_without_a_tolerance(zero):
    tiny = Rational(1, 10**400)
    assert [sign(zero - tiny), sign(zero), sign(zero + tiny)] == [-1, 0, 1]
    assert to_double(zero) == 0


@given(st.lists(st.integers(-9, 9), min_size=6, max_size=6))
def test_field_arithmetic_agrees_with_sympy(k):
    x, y = k[0] + k[1] * sqrt(2) + k[2] * sqrt(3), k[3] + k[4] * sqrt(6) + k[5] * sqrt(5)
    field = NumberField([x, y])
    assert field.to_sympy(field.element(x) * field.element(y)) == sympy.expand(x * y)


def test_a_tie_rounds_to_even_even_if_it_is_hidden():
    zero = HIDDEN_ZEROS[0]
    assert to_double(1 + Rational(1, 2**53) + zero) == 1
    assert to_double(1 + Rational(3, 2**53) + zero) == 1 + 2**-51
    assert to_decimal(Rational(1, 8) + zero, 2) == "0.12"


@given(st.fractions(-100, 100, max_denominator=10**6), st.integers(2, 50))
def test_rounding_is_correct(q, n):
    number = Rational(q.numerator, q.denominator) + sqrt(n)
    with mpmath.workdps(80):
        reference = mpmath.mpf(q.numerator) / q.denominator + mpmath.sqrt(n)
        assert to_double(number) == float(reference)
        assert Fraction(to_decimal(number, 30)) == Fraction(mpmath.nstr(reference, 30))


def test_a_field_past_the_limit_is_refused():
    with pytest.raises(InputError, match="degree above 32"):
        simplified(sum(sqrt(p) for p in (2, 3, 5, 7, 11, 13, 17, 19)))
