"""What the literature proves of implicit methods: see Hairer and Wanner, Solving ODEs II."""

import json

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.polynomial import polyval
from sympy import Rational

from rdec.derive import InputError, analyze, dec, export, method, tableau, verify
from rdec.derive.writing.comparison import Entry, comparison_report
from rdec.derive.writing.reports import PROPERTIES, Style

FAMILIES = ["equispaced", "lobatto", "legendre", "radau", "chebyshev"]
ALGEBRAIC, ACCURATE = "algebraically_stable", "stiffly_accurate"


def holding(found):
    assert all(isinstance(getattr(found, key), bool) for key in PROPERTIES)
    return {key for key in PROPERTIES if getattr(found, key)}


def rounded(scheme, digits):
    document = json.loads(export(scheme, "json", digits=digits))
    return tableau(document["A"], document["b"])


@pytest.mark.parametrize("s", [2, 3, 4, 5, 8])
@pytest.mark.parametrize(
    ("nodes", "lost", "properties"),
    [
        ("legendre", 0, {"a_stable", ALGEBRAIC, "symplectic", "symmetric"}),
        ("radau", 1, {"a_stable", "l_stable", ACCURATE, ALGEBRAIC}),
        ("lobatto", 2, {"a_stable", ACCURATE, "symmetric"}),
    ],
)
def test_gauss_radau_iia_and_lobatto_iiia(s, nodes, lost, properties):
    scheme = dec(nodes=nodes, subintervals=s - 1, variant="collocation")
    plain = [rounded(scheme, 16), rounded(scheme, 30)] * (s <= 5) + [scheme.tableau] * (s <= 3)
    for found in map(analyze, [scheme, *plain]):
        assert (found.order, found.stage_order, found.stability_angle) == (2 * s - lost, s, 90)
        assert holding(found) == properties


THIRDS = ["1/6", "2/3", "1/6"]
KNOWN = {
    "backward Euler": ([[1]], [1], 1, 1, {"a_stable", "l_stable", ACCURATE, ALGEBRAIC}),
    "Radau IA": (
        [["1/4", "-1/4"], ["1/4", "5/12"]], ["1/4", "3/4"], 3, 1,
        {"a_stable", "l_stable", ALGEBRAIC}
    ),
    "Lobatto IIIB": (
        [["1/6", "-1/6", 0], ["1/6", "1/3", 0], ["1/6", "5/6", 0]], THIRDS, 4, 1,
        {"a_stable", "symmetric"},
    ),
    "Lobatto IIIC": (
        [["1/6", "-1/3", "1/6"], ["1/6", "5/12", "-1/12"], THIRDS], THIRDS, 4, 2,
        {"a_stable", "l_stable", ACCURATE, ALGEBRAIC},
    ),
    "Crouzeix": (
        [["1/2 + sqrt(3)/6"], ["-sqrt(3)/3", "1/2 + sqrt(3)/6"]], ["1/2", "1/2"], 3, 1,
        {"a_stable", ALGEBRAIC},
    ),
    "its other root": (
        [["1/2 - sqrt(3)/6"], ["sqrt(3)/3", "1/2 - sqrt(3)/6"]], ["1/2", "1/2"], 3, 1, set()
    ),
    "Alexander": (
        [["1 - sqrt(2)/2"], ["sqrt(2)/2", "1 - sqrt(2)/2"]], ["sqrt(2)/2", "1 - sqrt(2)/2"], 2, 1,
        {"a_stable", "l_stable", ACCURATE},
    ),
    "two midpoint steps": (
        [["1/4"], ["1/2", "1/4"]], ["1/2", "1/2"], 2, 1,
        {"a_stable", ALGEBRAIC, "symplectic", "symmetric"},
    ),
    "an unused stage with a pole": (
        [["1/2", 0], [0, "-sqrt(2)"]], [1, 0], 2, 1,
        {"a_stable", ALGEBRAIC, "symplectic", "symmetric"}
    ),
    "a pole on the left": ([["-1/2"]], [-1], 0, 0, {"symplectic"}),
}  # fmt: skip


@pytest.mark.parametrize("name", KNOWN)
def test_known_methods(name):
    A, b, order, stage_order, properties = KNOWN[name]
    found = analyze(tableau(A, b))
    assert (found.order, found.stage_order, holding(found)) == (order, stage_order, properties)


def test_an_explicit_method_has_none():
    found = analyze(method("rk44"))
    assert (holding(found), found.stability_angle, found.stage_order) == (set(), 0, 1)


@given(
    st.fractions(0, 2, max_denominator=1000)
    | st.sampled_from([Rational(1, 4), Rational(1, 4) - Rational(1, 10**30)])
)
def test_the_sdirk_methods_of_two_stages(gamma):
    """They are A-stable, and algebraically stable, exactly if gamma is at least 1/4."""
    found = analyze(tableau([[gamma], [1 - 2 * gamma, gamma]], ["1/2", "1/2"]))
    assert found.a_stable == found.algebraically_stable == (4 * gamma >= 1)


@pytest.mark.parametrize(
    "scheme",
    [dec(4, "radau", variant="implicit"), dec(None, "0,1/100,1/50,1/25,1", variant="collocation"),
     dec(None, "7/10,4/5,9/10,19/20,1", variant="collocation")],
    ids=repr,
)  # fmt: skip
def test_the_angle_beside_samples(scheme):
    found = analyze(scheme)
    top, bottom = ([float(a) for a in p] for p in found.stability_function)

    def worst(degrees):
        z = -np.logspace(-2, 5, 40_000) * np.exp(1j * np.radians(degrees))
        return abs(polyval(z, top) / polyval(z, bottom)).max()

    assert not found.a_stable
    assert worst(found.stability_angle + 1e-3) > 1
    assert all(worst(x) <= 1 for x in np.linspace(0, found.stability_angle - 1e-3, 30) if x > 0)


@pytest.mark.parametrize("variant", ["implicit", "imex"])
@pytest.mark.parametrize("nodes", FAMILIES)
@pytest.mark.parametrize("order", [1, 2, 3, 4, 5, 10])
def test_each_sweep_gains_an_order(order, nodes, variant):
    scheme = dec(order, nodes, variant=variant)
    found = verify(scheme)
    assert (found.order, found.row_sums) == (order, True)
    assert (found.explicit_order, found.implicit_order) == (
        order if variant == "imex" else None,
    ) * 2
    if order <= 5:  # the same from the entries alone, without the polynomials
        plain = verify(scheme.embedded)
        assert (plain.order, plain.embedded_order) == (order, found.embedded_order)


@pytest.mark.parametrize("variant", ["implicit", "imex", "collocation"])
@pytest.mark.parametrize("nodes", ["equispaced", "legendre", "radau"])
def test_embedded_weights_and_dense_output(nodes, variant):
    scheme = dec(4, nodes, variant=variant)
    found, dense, sigma = verify(scheme), scheme.dense_output, Rational(1, 3)
    assert verify(scheme.embedded).embedded_order == found.embedded_order
    inside = tableau(
        dense.tableau.A / sigma, (dense.weights(sigma) / sigma).applyfunc(sympy.expand)
    )
    assert verify(inside).order == found.dense_order


def test_the_stability_function_is_that_of_the_entries():
    scheme = dec(4, "legendre", variant="implicit")
    A, b = (np.array(x, float) for x in (scheme.tableau.A, scheme.tableau.b))
    top, bottom = ([float(a) for a in p] for p in analyze(scheme).stability_function)
    z = -2 + 1j
    exact = 1 + z * b.ravel() @ np.linalg.solve(np.eye(len(A)) - z * A, np.ones(len(A)))
    assert polyval(z, top) / polyval(z, bottom) == pytest.approx(exact)


def test_compare_tells_gauss_from_radau():
    schemes = [dec(3, x, variant="collocation") for x in ("legendre", "radau")]
    entries = [Entry(x, analyze(x)) for x in schemes]
    gauss, radau = comparison_report(entries, Style("text")).splitlines()[1:3]
    assert gauss.endswith("A AS Sp Sy")
    assert radau.endswith("A L SA AS")


def test_collocation_has_no_iterations():
    with pytest.raises(InputError, match="limit of the sweeps"):
        dec(4, iterations=3, variant="collocation")
