import pickle

import mpmath
import numpy as np
import pytest
import qmat
import sympy
from hypothesis import given
from hypothesis import strategies as st
from reference import floats, precise
from sympy import Matrix, Rational, sqrt

from rdec.derive import InputError, dec, method, shu_osher, tableau

R = Rational
FAMILIES = ["equispaced", "lobatto", "legendre", "radau", "chebyshev"]


def test_dec2_is_ssprk22():
    ours = dec(order=2).tableau
    assert Matrix([[0, 0], [1, 0]]) == ours.A == method("ssprk22").A
    assert Matrix([R(1, 2), R(1, 2)]) == ours.b


def test_dec3_is_the_papers():
    ours = dec(order=3).tableau
    assert ours.A.tolist() == [
        [0, 0, 0, 0, 0],
        [R(1, 2), 0, 0, 0, 0],
        [1, 0, 0, 0, 0],
        [R(5, 24), R(1, 3), -R(1, 24), 0, 0],
        [R(1, 6), R(2, 3), R(1, 6), 0, 0],
    ]
    assert list(ours.b) == [R(1, 6), 0, 0, R(2, 3), R(1, 6)]
    assert list(ours.c) == [0, R(1, 2), 1, R(1, 2), 1]


@pytest.mark.parametrize("d", [*range(1, 13), 40])
def test_stage_count(d):
    assert dec(order=d).tableau.stages == (d - 1) ** 2 + 1


@pytest.mark.parametrize(
    ("variant", "equispaced", "lobatto"),
    [
        ("bDeC", [10, 26, 50, 122], [7, 16, 29, 67]),
        ("bDeCu", [9, 20, 35, 77], [7, 15, 26, 57]),
        ("bDeCdu", [7, 16, 29, 67], [6, 13, 23, 52]),
    ],
)
def test_stage_counts_of_micalizzi_and_torlo(variant, equispaced, lobatto):
    for nodes, counts in ("equispaced", equispaced), ("lobatto", lobatto):
        assert [dec(p, nodes, variant=variant).tableau.stages for p in (4, 6, 8, 12)] == counts


def test_lobatto_weights_are_radicals():
    theta = dec(order=4, nodes="lobatto", subintervals=3).theta
    expected = [11 + sqrt(5), 25 - sqrt(5), 25 - 13 * sqrt(5), -1 + sqrt(5)]
    assert list(120 * theta[1, :]) == expected


@pytest.mark.parametrize(
    ("nodes", "node_type", "quadrature"),
    [
        ("equispaced", "EQUID", "LOBATTO"),
        ("lobatto", "LEGENDRE", "LOBATTO"),
        ("legendre", "LEGENDRE", "GAUSS"),
        ("radau", "LEGENDRE", "RADAU-RIGHT"),
        ("chebyshev", "CHEBY-1", "LOBATTO"),
    ],
)
@pytest.mark.parametrize("M", [2, 3, 5, 8])
def test_weights_agree_with_qmat(nodes, node_type, quadrature, M):
    scheme = dec(nodes=nodes, subintervals=M)
    theirs = qmat.genQCoeffs("Collocation", nNodes=M + 1, nodeType=node_type, quadType=quadrature)
    for ours, expected in zip((scheme.beta, scheme.quadrature, scheme.theta), theirs, strict=True):
        assert np.array(ours, float).squeeze() == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("nodes", FAMILIES)
def test_order_40_is_exact(nodes):
    scheme = dec(order=40, nodes=nodes)
    assert not scheme.theta.has(sympy.Float)
    assert scheme.tableau.A.shape == (scheme.tableau.stages,) * 2
    with mpmath.workdps(60):
        beta, row = precise(scheme.beta).ravel(), precise(scheme.theta[3, :]).ravel()
        for k in range(len(beta)):
            assert abs(row @ beta**k - beta[3] ** (k + 1) / (k + 1)) < 1e-45


def test_named_numbers_turn_into_sympys_own():
    weight = dec(order=10, nodes="lobatto").theta[1, 2]
    assert weight.doit().is_Add
    assert abs(weight.rewrite(sympy.CRootOf).evalf(30) - weight.evalf(30)) < 1e-28


@given(st.lists(st.fractions(0, 1, max_denominator=40), min_size=1, max_size=6, unique=True))
def test_weights_integrate_polynomials_on_any_nodes(nodes):
    scheme = dec(nodes=sorted(nodes))
    for k in range(len(nodes)):
        integral = scheme.beta.applyfunc(lambda x, k=k: x ** (k + 1) / (k + 1))
        assert scheme.theta * scheme.beta.applyfunc(lambda x, k=k: x**k) == integral


def test_given_radicals_match_the_family():
    given_nodes = dec(nodes="0, (5-sqrt(5))/10, (5+sqrt(5))/10, 1")
    assert given_nodes.theta == dec(order=6, nodes="lobatto").theta
    assert given_nodes.iterations == 6


def test_signs_of_equispaced_weights():
    negative = [p for p in range(2, 15) if min(dec(order=p).quadrature) < 0]
    assert negative == [9, 11, 12, 13, 14]


def test_one_iteration_is_euler():
    euler = dec(order=4, iterations=1).tableau
    assert (euler.A.tolist(), list(euler.b)) == ([[0]], [1])


def test_classical_sweep_agrees_with_nodepy():
    from nodepy import rk

    theirs = rk.DC(3, theta=1).__num__()
    A, b, _ = floats(dec(order=4, variant="classical").tableau)
    for k in range(12):
        ours = b @ np.linalg.matrix_power(A, k).sum(axis=1)
        assert ours == pytest.approx(theirs.b @ np.linalg.matrix_power(theirs.A, k).sum(axis=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"order": 4, "iterations": 0}, "iterations must be"),
        ({"order": 2.5}, "whole number"),
        ({"order": 65}, "limit is 64"),
        ({"order": 4, "nodes": "lobato"}, "did you mean 'lobatto'"),
        ({"order": 4, "variant": "sdc"}, "unknown variant"),
        ({"nodes": "0,1/2,1/2,1"}, "repeated"),
        ({"nodes": "0,3/4,1/4,1"}, "not sorted"),
        ({"nodes": "0,1,2"}, "outside"),
        ({"nodes": "0,1/2,1", "subintervals": 3}, "2 subintervals"),
        ({"nodes": [0, 1 / 3, 1]}, "rounded float"),
        ({}, "give an order"),
    ],
)
def test_bad_requests_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        dec(**arguments)


def test_c_must_be_the_row_sums():
    with pytest.raises(InputError, match="row 2 sums to 1/2, but c is 1/3"):
        tableau([[0, 0], ["1/2", 0]], [0, 1], [0, "1/3"])


@pytest.mark.parametrize("optimal", [False, True])
@pytest.mark.parametrize(
    "scheme", [dec(2), dec(4), dec(6, "lobatto"), method("ssprk33"), method("rk44")], ids=repr
)
def test_shu_osher_back_to_butcher(scheme, optimal):
    form, butcher = shu_osher(scheme, optimal), scheme.tableau
    s = butcher.stages
    assert form.alpha.shape == form.beta.shape == (s + 1, s)
    assert all(sum(form.alpha[i, :]) == 1 for i in range(1, s + 1))
    A = (sympy.eye(s) - form.alpha[:s, :]).LUsolve(form.beta[:s, :])
    assert sympy.expand(A) == butcher.A
    assert sympy.expand(form.beta[s, :] + form.alpha[s, :] * A) == butcher.b.T


def test_schemes_can_be_pickled():
    scheme = dec(order=10, nodes="lobatto")
    assert pickle.loads(pickle.dumps(scheme.tableau)) == scheme.tableau
    assert pickle.loads(pickle.dumps(scheme)) == scheme


@pytest.mark.parametrize("scheme", [dec(3), dec(14, "lobatto"), method("rk44")], ids=repr)
def test_schemes_render_in_notebooks(scheme):
    assert scheme._repr_latex_().startswith(r"$\displaystyle \begin{array}")
