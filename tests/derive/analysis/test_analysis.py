import math
from math import factorial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nodepy import rk
from reference import floats, taylor_interval
from sympy import Rational, sqrt

from rdec.derive import analyze, dec, method, tableau

R = Rational


@pytest.mark.parametrize(
    ("order", "norm"), [(2, sqrt(5) / 12), (3, R(1, 24)), (4, sqrt(3005) / 6480)]
)
def test_principal_error_norm(order, norm):
    result = analyze(dec(order))
    assert result.closed_forms["principal_error_norm"] == norm
    assert result.principal_error_norm == pytest.approx(float(norm), rel=1e-15)


@pytest.mark.parametrize("order", [2, 4, 8])
def test_real_stability_interval(order):
    interval = taylor_interval(order, -1)
    assert analyze(dec(order)).real_stability_interval == pytest.approx(interval, abs=1e-10)


@pytest.mark.parametrize("order", [2, 3, 4, 7, 8, 10, 12])
def test_imaginary_stability_interval(order):
    interval = taylor_interval(order, 1j)
    assert analyze(dec(order)).imaginary_stability_interval == pytest.approx(interval, rel=2e-6)


@pytest.mark.parametrize("variant", ["bDeC", "bDeCu", "bDeCdu"])
def test_stability_polynomial_is_the_exponential_series(variant):
    result = analyze(dec(9, "lobatto", variant=variant))
    assert result.stability_polynomial == tuple(R(1, factorial(k)) for k in range(10))
    assert result.sequential_depth == 9


def test_touching_one_does_not_end_the_interval():
    chebyshev = rk.RKC1(8)
    assert analyze(chebyshev).closed_forms["real_stability_interval"] == 128
    assert analyze(chebyshev.__num__()).real_stability_interval == pytest.approx(128, rel=1e-8)


@pytest.mark.parametrize("order", [6, 10])
def test_intervals_with_irrational_coefficients(order):
    scheme = dec(order, "lobatto", variant="classical")
    A, b, _ = floats(scheme.tableau)
    end = analyze(scheme).real_stability_interval

    def size(z):
        return abs(1 + z * b @ np.linalg.solve(np.eye(len(b)) - z * A, np.ones(len(b))))

    assert max(size(-x) for x in np.linspace(0, end - 1e-6, 200)) <= 1 < size(-end - 1e-6)


def test_implicit_stability_function():
    result = analyze(rk.loadRKM("GL2"))
    assert result.stability_function == ((1, R(1, 2), R(1, 12)), (1, -R(1, 2), R(1, 12)))
    assert result.stability_polynomial is result.sequential_depth is None
    assert result.real_stability_interval == result.imaginary_stability_interval == math.inf
    assert analyze(rk.loadRKM("GL2").__num__()).imaginary_stability_interval == math.inf


def test_ssp_coefficient_of_dec():
    assert analyze(dec(2)).ssp_coefficient == 1
    assert [analyze(dec(order)).ssp_coefficient for order in range(3, 9)] == [0] * 6
    assert analyze(dec(3)).ssp_obstacle == "a_4,3 = -1/24 is negative"
    assert analyze(method("rk44")).ssp_obstacle.startswith("a_3,1 is zero")


def test_optimal_form_is_shu_and_oshers():
    form = analyze(method("ssprk33")).optimal_shu_osher
    assert form.alpha.tolist()[1:] == [[1, 0, 0], [R(3, 4), R(1, 4), 0], [R(1, 3), 0, R(2, 3)]]
    assert form.beta.tolist()[1:] == [[1, 0, 0], [0, R(1, 4), 0], [0, 0, R(2, 3)]]


@pytest.mark.parametrize(
    "name", ["SSP104", "SSP43", "SSP63", "SSP54", "TR-BDF2", "BE", "SDIRK23", "DP5"]
)
def test_figures_agree_with_nodepy(name):
    theirs = rk.loadRKM(name)
    ours = analyze(theirs)
    assert ours.ssp_coefficient == pytest.approx(theirs.absolute_monotonicity_radius(), abs=1e-6)
    assert ours.principal_error_norm == pytest.approx(theirs.__num__().principal_error_norm())


@given(st.lists(st.integers(1, 9), min_size=6, max_size=6))
def test_the_optimal_form_attains_the_ssp_coefficient(k):
    A = [[R(k[0], 9)], [R(k[1], 9), R(k[2], 9)]]
    scheme = tableau(A, [R(x, sum(k[3:])) for x in k[3:]])
    result = analyze(scheme)
    alpha, beta = (
        np.array(x, float) for x in (result.optimal_shu_osher.alpha, result.optimal_shu_osher.beta)
    )
    assert alpha.min() >= 0 and beta.min() >= 0
    assert min(alpha[beta > 0] / beta[beta > 0]) == pytest.approx(result.ssp_coefficient)
    theirs = rk.ExplicitRungeKuttaMethod(*floats(scheme)[:2]).absolute_monotonicity_radius()
    assert result.ssp_coefficient == pytest.approx(theirs, abs=1e-7)


def test_a_costly_property_is_skipped_with_a_note():
    result = analyze(dec(30, "lobatto"))
    assert result.principal_error_norm is None
    assert result.notes[0].startswith("principal error norm skipped")
    assert result.real_stability_interval > 12
