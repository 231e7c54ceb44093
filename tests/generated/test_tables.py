"""Each number of the step loop's tables is the double nearest to what mpmath finds in 80 digits."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from rdec.derive.exact.rounding import rounded_tables
from rdec.generated import gauss, radau, refinement
from rdec.runtime.ode.tables.refinement import refinement_tables


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(80):
        yield


def doubles(matrix):
    return [[float(mpmath.chop(x, 1e-50)) for x in row] for row in matrix.tolist()]


def roots(polynomial, guesses):
    return [mpmath.findroot(lambda x: polynomial(2 * x - 1), x) for x in guesses]


def weights(nodes, points, integrate=False):
    """Return the values or integrals of the Lagrange polynomials, by way of the powers."""
    powers, k = range(len(nodes)), int(integrate)
    wanted = [[mpmath.mpf(x) ** (j + k) / (j + 1) ** k for j in powers] for x in points]
    known = [[mpmath.mpf(x) ** j for j in powers] for x in nodes]
    return mpmath.matrix(wanted) * mpmath.matrix(known) ** -1


def chebyshev_points(count):
    return [(1 - mpmath.cospi(mpmath.mpf(k) / (count - 1))) / 2 for k in range(count)]


@pytest.mark.parametrize("s", gauss.TABLES)
def test_gauss(s):
    table, P = gauss.TABLES[s], mpmath.legendre
    c = roots(lambda x: P(s, x), table["c"][:-1])
    inner = roots(lambda x: P(s + 1, x) - P(s - 1, x), table["lobatto_c"])
    theta = weights(c, [*c, 1], integrate=True)
    assert table["c"] == [*map(float, c), 1] and table["lobatto_c"] == [*map(float, inner)]
    assert table["theta"] == doubles(theta) and table["twice"] == doubles(theta * theta[:s, :])
    assert table["ends"] == doubles(weights(c, [0, 1]))
    assert table["to_samples"] == doubles(weights(c, chebyshev_points(13), integrate=True))
    assert table["to_lobatto"] == doubles(weights(c, inner, integrate=True))
    assert table["lobatto_b"] == [
        float(1 / (s * (s + 1) * P(s, 2 * mpmath.mpf(x) - 1) ** 2)) for x in (0, *inner, 1)
    ]
    highest = [[(2 * k + 1) * theta[s, j] * P(k, 2 * c[j] - 1) for j in range(s)] for k in range(s)]
    assert table["highest"] == doubles(mpmath.matrix(highest[:-3:-1]))


@pytest.mark.parametrize("s", radau.TABLES)
def test_radau(s):
    table = radau.TABLES[s]
    c = roots(lambda x: mpmath.legendre(s, x) - mpmath.legendre(s - 1, x), table["c"])
    theta, between = weights(c, c, integrate=True), mpmath.mpf(str(table["between"]))
    assert table["theta"] == doubles(theta) and table["to_slopes"] == doubles(theta**-1)
    probes = weights(c, [0]), weights(c, [between], integrate=True), weights(c, [between])
    assert table["probes"] == [doubles(x * theta**-1)[0] for x in probes]
    # The 1 / lambda are the poles of a Pade approximant of exp.
    below = mpmath.pade(mpmath.taylor(mpmath.exp, 0, 2 * s - 1), s - 1, s)[1]
    shifts = [mpmath.chop(x, 1e-50) for x in mpmath.polyroots(below, extraprec=100)]
    assert {*zip(*table["shifts"], strict=True)} == {(float(x.real), float(x.imag)) for x in shifts}


@pytest.mark.parametrize("key", [*list(refinement.SEEDS)[::7], (18, (0.0, 0.3, 1.0))], ids=str)
def test_dense_output_whether_prebuilt_or_not(key):
    (order, seeds), table = key, refinement_tables(*key)
    c = chebyshev_points(order) if table.sweeps else seeds
    if table.sweeps:
        assert table.first.T.tolist() == doubles(weights(seeds, c[1:], integrate=True))
        assert table.again.T.tolist() == doubles(weights(c, c[1:], integrate=True))
    x = chebyshev_points(len(c) + 1)
    basis = mpmath.matrix([[mpmath.chebyt(k, 2 * z - 1) for k in range(len(x))] for z in x])
    series = np.array(doubles(basis**-1 * weights(c, x, integrate=True)))
    assert table.last.ravel().tolist() == series[2:].T.ravel().tolist()


@given(st.floats(-1e30, 1e30), st.sampled_from([Fraction(0), Fraction(1, 2), Fraction(2, 3)]))
def test_a_zero_or_a_tie_in_a_ball_is_rounded_as_the_exact_number_is(x, share):
    exact = x and Fraction(x) + share * Fraction(np.spacing(x))

    def enclose():
        top, bottom = exact.as_integer_ratio()
        return {"x": arb(top) / bottom + arb(2).sqrt() ** 2 - 2}

    assert rounded_tables(enclose) == {"x": float(exact)}
