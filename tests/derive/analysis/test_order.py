from dataclasses import replace

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from nodepy import rk
from reference import floats, order_tree_by_tree, trees
from sympy import Rational

from rdec.derive import dec, method, tableau, verify
from rdec.derive.analysis.algebras import FieldAlgebra, SweepAlgebra
from rdec.derive.analysis.forests import all_trees
from rdec.derive.analysis.trees import number_of_conditions

FAMILIES = ["equispaced", "lobatto", "legendre", "radau", "chebyshev"]
VARIANTS = ["bDeC", "bDeCu", "bDeCdu", "classical"]


def test_counts_of_conditions():
    assert [number_of_conditions(p) for p in (8, 12, 20)] == [200, 7813, 20_247_374]
    listed = [len(forest) for forest in all_trees(FieldAlgebra(method("rk44")), 8)]
    assert listed == [len(trees(n)) for n in range(1, 9)]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("nodes", FAMILIES)
def test_every_scheme_has_its_order(nodes, variant):
    for order in [*range(1, 11), 13, 16]:
        result = verify(dec(order, nodes, variant=variant))
        assert (result.order, result.dense_order) == (order, order)
        assert result.embedded_order >= order
        assert result.exact and result.row_sums
        assert result.sum_b_a == (Rational(1, 2) if order > 1 else 0) or variant == "classical"
        assert result.first_failure.tree.order == order + 1


@pytest.mark.parametrize("nodes", ["equispaced", "lobatto"])
def test_order_20(nodes):
    assert verify(dec(20, nodes)).conditions == 20_247_374


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("nodes", "M", "K"),
    [
        ("equispaced", 4, 5),
        ("lobatto", 2, 6),
        ("lobatto", 5, 6),
        ("legendre", 3, 5),
        ("radau", 1, 5),
        ("radau", 3, 5),
        ("chebyshev", 7, 4),
        ("0,1/4,1", None, 4),
        ("1/5,sqrt(2)/2", None, 3),
    ],
)
def test_the_proof_is_about_the_printed_matrices(nodes, M, K, variant):
    scheme = dec(nodes=nodes, subintervals=M, iterations=K, variant=variant)
    result = verify(scheme)
    assert result.order == order_tree_by_tree(scheme.tableau.A, scheme.tableau.b)
    if result.embedded_order is not None:
        pair, dense = scheme.embedded, scheme.dense_output
        assert result.embedded_order == order_tree_by_tree(pair.A, pair.b_hat)
        inside = dense.weights(Rational(3, 8))
        assert result.dense_order <= order_tree_by_tree(dense.tableau.A, inside, sigma=0.375)
        assert max(abs((dense.weights(1) - dense.tableau.b).evalf(30, chop=1e-25))) == 0


@pytest.mark.parametrize("variant", VARIANTS[:3])
def test_polynomials_give_the_same_weights_as_matrices(variant):
    scheme = dec(6, "lobatto", variant=variant)
    polynomials, matrices = SweepAlgebra(scheme.sweeps[:-1]), FieldAlgebra(scheme.tableau)
    for forest in all_trees(matrices, 8):
        for tree, g in forest:
            expected = matrices.to_sympy(matrices.weigh(g))
            assert polynomials.to_sympy(polynomials.weigh(polynomials.vector(tree))) == expected


@pytest.mark.parametrize("nodes", ["equispaced", "lobatto"])
def test_the_shortcut_for_the_classical_sweep_agrees_with_the_direct_proof(nodes):
    for order in range(2, 8):
        scheme = dec(order, nodes, variant="classical")
        assert verify(scheme).order == verify(scheme.tableau).order == order


def test_the_order_is_the_proved_one_and_not_the_requested():
    assert verify(dec(4, iterations=2)).order == 2
    assert verify(dec(6, subintervals=2)).order == 4
    assert verify(dec(4, "0,1/4,1")).order == 3


@pytest.mark.parametrize("nodes", FAMILIES)
def test_orders_agree_with_nodepy(nodes):
    for order in range(2, 8):
        A, b, _ = floats(dec(order, nodes).tableau)
        assert rk.ExplicitRungeKuttaMethod(A, b).order(tol=1e-12) == order


def test_the_estimate_sees_the_error_of_quadrature_and_of_iteration():
    for nodes in FAMILIES:
        pair = dec(nodes=nodes, subintervals=2).embedded
        A, b, c = floats(pair)
        order, difference = verify(pair).order, b - np.array(pair.b_hat, float).ravel()
        assert abs(difference @ c**order) > 1e-5
        assert abs(difference @ np.linalg.matrix_power(A, order).sum(axis=1)) > 1e-5


def test_exact_input_gets_no_tolerance():
    rk44 = method("rk44")
    b = rk44.b + sympy.Matrix([Rational(1, 10**20), 0, 0, 0])
    result = verify(tableau(rk44.A, b))
    assert (result.order, result.exact) == (0, True)
    assert result.first_failure.condition == "sum b_i = 1"
    assert result.first_failure.residual == Rational(1, 10**20)


def perturbed_dec4(i, j, k, digits):
    original = dec(4).tableau
    A = original.A.as_mutable()
    A[i, j] += Rational(1, 10**digits)
    A[i, k] -= Rational(1, 10**digits)
    return A, original.b


@given(st.integers(1, 9), st.integers(0, 8), st.integers(0, 8), st.integers(1, 12))
def test_perturbed_tableaux_agree_with_the_plain_check(i, j, k, digits):
    A, b = perturbed_dec4(i, j % i, k % i, digits)
    assert verify((A, b)).order == order_tree_by_tree(A, b)


@given(st.integers(7, 9), st.integers(0, 8), st.integers(0, 8), st.integers(1, 30))
def test_any_perturbation_of_the_last_sweep_costs_order(i, j, k, digits):
    c = dec(4).tableau.c
    assume(c[j % i] != c[k % i])
    assert verify(perturbed_dec4(i, j % i, k % i, digits)).order < 4


def test_a_failure_shows_tree_condition_and_residual():
    failure = verify(method("ssprk33")).first_failure
    assert str(failure.tree) == "[t [t]]"
    assert failure.condition == "sum b_i c_i a_ij c_j = 1/8"
    assert failure.residual == Rational(2, 3) / 2 / 4 - Rational(1, 8)


def test_row_sums_are_checked_on_the_entries():
    scheme = dec(3)
    rows = (*scheme.tableau.rows[:-1], {0: Rational(1, 7)})
    scheme.__dict__["tableau"] = replace(scheme.tableau, rows=rows)
    assert not verify(scheme).row_sums


@pytest.mark.parametrize(("digits", "tolerance"), [(4, 1e-3), (8, 1e-7), (16, 1e-15), (30, 1e-29)])
def test_decimals_are_judged_to_their_digits(digits, tolerance):
    sixth, third = (str(Rational(1, n).evalf(digits)) for n in (6, 3))
    result = verify(tableau([["0.5"], [0, "0.5"], [0, 0, 1]], [sixth, third, third, sixth]))
    assert (result.order, result.exact, result.tolerance) == (4, False, tolerance)


def test_a_wrong_digit_fails_unless_the_tolerance_allows_it():
    A, b, _ = floats(method("rk44"))
    b[0] += 1e-10
    assert verify(tableau(A, b)).order == 0
    assert verify(tableau(A, b, tolerance=1e-9)).order == 4


def test_too_few_digits_give_a_lower_bound():
    A, b, _ = floats(dec(8).tableau)
    result = verify(tableau(A, b, tolerance=1e-3))
    assert result.order < 8 and result.first_failure is None
    assert "too few" in result.notes[0]


# The orders that the methods' sources give them.
LITERATURE = {
    1: "BE FE",
    2: "SSP22 SSP22star Heun22 NSSP32 MTE22 Mid22 LobattoIIIA2 LobattoIIIC2 TR-BDF2",
    3: "SSP33 Heun33 NSSP33 SSP43 SSP53 SSP63 RadauIIA2 SDIRK23 BS3 SS3",
    4: "RK44 SSP54 SSP104 LobattoIIIA3 LobattoIIIC3 SDIRK34 SDIRK54 GL2 Fehlberg43 Merson43 "
    "Söderlind43 Soderlind43 Zonneveld43",
    5: "RadauIIA3 BuRK65 Lambert65 Fehlberg45 Tsit5 CK5 HH5 HH5S DP5 BS5 SSP75 SSP85 SSP95",
    6: "LobattoIIIC4 GL3 CMR6",
    8: "PD8",
}


def test_nodepys_methods_have_the_orders_of_the_literature():
    expected = {name: order for order, names in LITERATURE.items() for name in names.split()}
    methods = rk.loadRKM("All")
    # nodepy 1.1.1 stores SS3 with its two rows of weights exchanged, and Lambert65 with a wrong
    # third row. Both have order 2 as they stand, by its own count too.
    for name in "SS3", "Lambert65":
        assert verify(methods[name]).order == methods[name].order()
    if verify(methods["SS3"]).embedded_order == 3:
        methods["SS3"].b = methods["SS3"].bhat
    methods["Lambert65"].A[2, :2] = Rational(3, 16), Rational(1, 16)
    assert {name: verify(methods[name]).order for name in expected} == expected
