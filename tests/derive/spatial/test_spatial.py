from itertools import product
from math import factorial, prod

import numpy as np
import pytest
import sympy
from sympy import Rational

from rdec.derive import InputError
from rdec.derive.formulas.functions import NumpyFormula, formula
from rdec.derive.spatial.elements import element, mean
from rdec.derive.spatial.quadrature import Rule, cell_rule
from rdec.derive.spatial.subcells import simplices
from rdec.derive.spatial.tabulation import Tabulation, coordinates

ELEMENTS = [
    element(name, dimension, degree)
    for name in ("bernstein", "cubature")
    for dimension, degrees in ((1, (1, 2, 5, 12)), (2, (1, 2, 3)))
    for degree in degrees
]


def degree_of_exactness(rule):
    dimension = len(rule.points[0]) - 1
    points = [[x.evalf(50) for x in point[1:]] for point in rule.points]
    weights = [w.evalf(50) for w in rule.weights]

    def holds(powers):
        exact = Rational(
            factorial(dimension) * prod(map(factorial, powers)), factorial(sum(powers) + dimension)
        )
        terms = (
            w * prod(x**k for x, k in zip(p, powers, strict=True))
            for w, p in zip(weights, points, strict=True)
        )
        return abs(sum(terms) - exact) < 1e-40

    for n in range(30):
        if not all(holds(k) for k in product(range(n + 1), repeat=dimension) if sum(k) == n):
            return n - 1
    return None


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("degree", [1, 2, 3, 5, 6, 8, 11])
def test_rules_have_their_degree(dimension, degree):
    assert degree_of_exactness(cell_rule(dimension, degree)) >= degree


@pytest.mark.parametrize(("degree", "exactness"), [(1, 1), (2, 3), (3, 5)])
def test_cubature_triangles(degree, exactness):
    triangle = element("cubature", 2, degree)
    assert degree_of_exactness(Rule(triangle.nodes, triangle.weights)) == exactness


def test_bernstein_mass_is_exact():
    span = element("bernstein", 1, 2).span
    assert [30 * mean(span[0], b) for b in span] == [6, 1, 3]
    assert [12 * mean((1, 0, 0), b) for b in element("bernstein", 2, 1).span] == [2, 1, 1]


@pytest.mark.parametrize("reference", ELEMENTS, ids=lambda e: f"{e.name}-{e.dimension}-{e.degree}")
def test_an_element_reproduces_polynomials(reference):
    tables, rule, p = Tabulation(reference), cell_rule(reference.dimension, 4), reference.degree
    x, nodes = (np.array(points, float)[:, -1] for points in (rule.points, reference.nodes))
    coefficients = np.array(tables.interpolation()) @ (1 - nodes) ** p
    assert np.array(tables.values(rule.points)) @ coefficients == pytest.approx(
        (1 - x) ** p, abs=1e-11
    )
    slopes = (np.array(tables.gradients(rule.points)) @ coefficients).reshape(len(x), -1)
    assert slopes[:, -1] == pytest.approx(-p * (1 - x) ** (p - 1), abs=1e-10)
    assert np.sum(tables.mass(), axis=1) == pytest.approx(np.diag(tables.lumped_mass()))
    assert np.diag(tables.lumped_mass()).min() > 0


@pytest.mark.parametrize("reference", ELEMENTS, ids=lambda e: f"{e.name}-{e.dimension}-{e.degree}")
def test_subcells_join_all_nodes_and_fill_the_cell(reference):
    nodes, cells = np.array(coordinates(reference.nodes)), np.array(simplices(reference))
    shares = np.abs(np.linalg.det(nodes[cells]))
    assert set(cells.ravel()) == set(range(len(nodes))) and shares.sum() == pytest.approx(1)
    assert shares @ nodes[cells].mean(axis=1) == pytest.approx(1 / (reference.dimension + 1))


def numpy_formula(text, variable, place):
    symbol = sympy.Symbol(variable, real=True)
    return NumpyFormula(formula(text, {variable: symbol}, place), [symbol])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2x^2", [0.5, 2, 8]),
        ("0.6 < x <= 1", [0, 1, 0]),
        ("where(x < 1, 5, -x)", [5, -1, -2]),
        ("max(x, 1) + abs(-x) + mod(x, 0.75)", [2, 2.25, 4.5]),
        ("exp(-x/pi) * e^(x/pi) * 1e30*x", [5e29, 1e30, 2e30]),
    ],
)
def test_formulas(text, values):
    assert numpy_formula(text, "x", "here").evaluate(np.array([0.5, 1, 2])) == pytest.approx(values)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "unexpected"),
        ("x.real", "unexpected"),
        ("z", "unknown name 'z'"),
        ("sin(x, x)", "wrong number"),
        ("exp(exp(exp(exp(9))))", "digits"),
        ("9^9^9", "digits"),
    ],
)
def test_bad_formulas(text, cause):
    with pytest.raises(InputError, match=f"here: .*{cause}"):
        numpy_formula(text, "x", "here")


@pytest.mark.parametrize("dimension", [-1, 3])
def test_an_unknown_dimension_has_no_rule_and_no_element(dimension):
    for make in lambda: cell_rule(dimension, 2), lambda: element("bernstein", dimension, 1):
        with pytest.raises(ValueError, match=f"dimension {dimension}"):
            make()
