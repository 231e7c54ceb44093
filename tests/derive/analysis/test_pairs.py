"""IMEX pairs: their coupled order, and their files."""

import json
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rdec.derive import InputError, analyze, dec, export, read_tableau, tableau, verify
from rdec.derive.analysis.trees import number_of_trees
from rdec.runtime import solve_ivp

G, D = "(1 - sqrt(2)/2)", "(-sqrt(2)/2)"
#: Ascher, Ruuth and Spiteri (1997), and Pareschi and Russo (2005), whose parts differ in c.
PAIRS = {
    "ARS(1,1,1)": ([[0], [1]], [1, 0], [[0], [0, 1]], [0, 1], 1),
    "ARS(1,2,2)": ([[0], ["1/2"]], [0, 1], [[0], [0, "1/2"]], [0, 1], 2),
    "ARS(2,2,2)": (
        [[0], [G], [D, f"1 - {D}"]], [D, f"1 - {D}", 0],
        [[0], [0, G], [0, f"1 - {G}", G]], [0, f"1 - {G}", G], 2,
    ),
    "ARS(4,4,3)": (
        [[0], ["1/2"], ["11/18", "1/18"], ["5/6", "-5/6", "1/2"], ["1/4", "7/4", "3/4", "-7/4"]],
        ["1/4", "7/4", "3/4", "-7/4", 0],
        [[0], [0, "1/2"], [0, "1/6", "1/2"], [0, "-1/2", "1/2", "1/2"],
         [0, "3/2", "-3/2", "1/2", "1/2"]],
        [0, "3/2", "-3/2", "1/2", "1/2"], 3,
    ),
    "SSP2(2,2,2)": ([[0], [1]], ["1/2", "1/2"], [[G], [f"1 - 2*{G}", G]], ["1/2", "1/2"], 2),
}  # fmt: skip


def pair(name):
    A, b, second, weights, _ = PAIRS[name]
    return tableau(A, b, A_implicit=second, b_implicit=weights)


@pytest.mark.parametrize("name", PAIRS)
def test_published_pairs(name):
    assert verify(pair(name)).order == PAIRS[name][-1]
    found = analyze(pair(name))
    assert (found.a_stable, found.l_stable) == (True, name != "ARS(1,2,2)")


def test_the_numbers_of_two_coloured_trees():
    """Kennedy and Carpenter (2003), and OEIS A038055."""
    assert [number_of_trees(n, 2) for n in range(1, 7)] == [2, 4, 14, 52, 214, 916]


def test_a_pair_of_order_ten_from_its_entries():
    found = verify(dec(10, variant="imex").tableau)
    assert (found.order, found.explicit_order, found.implicit_order) == (10, 10, 10)


def plain_order(parts):
    """Check the conditions up to order 3 one by one."""
    A, b = (
        [np.array(x.tolist(), object) for x in y]
        for y in zip(*((p.A, p.b.T) for p in parts), strict=True)
    )
    c = [x.sum(axis=1) for x in A]
    levels = [
        [w.sum() - 1 for w in b],
        [2 * (w @ x)[0] - 1 for w, x in product(b, c)],
        [3 * (w @ (x * y))[0] - 1 for w, x, y in product(b, c, c)]
        + [6 * (w @ M @ x)[0] - 1 for w, M, x in product(b, A, c)],
    ]
    return next((k for k, level in enumerate(levels) if any(level)), 3)


@given(st.integers(1, 5), st.integers(0, 4), st.integers(0, 4), st.booleans())
def test_a_changed_pair_beside_the_plain_conditions(row, one, other, in_implicit):
    arrays = [x.A.col_join(x.b.T).as_mutable() for x in pair("ARS(4,4,3)").parts]
    arrays[in_implicit][row, one] += Fraction(1, 7)
    arrays[in_implicit][row, other] -= Fraction(1, 7)
    first, second = arrays
    changed = tableau(first[:5, :], first[5, :], A_implicit=second[:5, :], b_implicit=second[5, :])
    assert verify(changed).order == plain_order(changed.parts)


@pytest.mark.parametrize(
    ("format", "content"),
    [
        *product(["text", "latex", "json"], ["tableau", "shu-osher"]),
        ("csv", "tableau"),
        ("python", "tableau"),
        ("text", "embedded"),
    ],
)
@pytest.mark.parametrize(
    "scheme",
    [dec(3, variant="imex"), dec(6, variant="imex"), dec(7, "radau", variant="imex"),
     dec(7, "radau", variant="collocation"), dec(3, "radau", variant="implicit"),
     dec(1, variant="imex")],
    ids=repr,
)  # fmt: skip
def test_exports_read_back(tmp_path, scheme, format, content):
    (path := tmp_path / "file").write_text(export(scheme, format, content=content))
    read = read_tableau(path).tableau
    for found, part in zip(read.parts, scheme.tableau.parts, strict=True):
        for x, y in (found.A, part.A), (found.b, part.b):
            assert np.array(x, float) == pytest.approx(np.array(y, float), abs=1e-15)


@pytest.mark.parametrize("digits", [None, 16])
@pytest.mark.parametrize("format", ["text", "json"])
@pytest.mark.parametrize("name", PAIRS)
def test_published_pairs_read_back(tmp_path, name, format, digits):
    (path := tmp_path / "file").write_text(export(pair(name), format, digits=digits))
    assert verify(read_tableau(path)).order == PAIRS[name][-1]


@pytest.mark.parametrize(
    "names", ["A b A_hat b_hat", "A_tilde b_tilde A b", "AE bE AI bI", "A_e b_e A_i b_i"]
)
def test_parts_of_order_two_that_couple_to_order_one(tmp_path, names):
    arrays = [[0, 0], [1, 0]], ["1/2", "1/2"], [["1/2", 0], [0, "1/2"]], [0, 1]
    (path := tmp_path / "pair.json").write_text(
        json.dumps(dict(zip(names.split(), arrays, strict=True)))
    )
    found = verify(read_tableau(path))
    assert (found.order, found.explicit_order, found.implicit_order) == (1, 2, 2)
    assert found.first_failure.condition == "sum b'_i c_i = 1/2"


def test_what_is_no_pair(tmp_path):
    heun = [[0, 0], [1, 0]], ["1/2", "1/2"]
    (path := tmp_path / "two.json").write_text(
        json.dumps(dict(zip(["A1", "b1", "A2", "b2"], heun * 2, strict=True)))
    )
    with pytest.raises(InputError, match="two methods"):
        read_tableau(path)
    path.write_text(json.dumps({"A": heun[0], "b": heun[1], "b_implicit": [0, 1]}))
    with pytest.raises(InputError, match="A_implicit is missing"):
        read_tableau(path)
    with pytest.raises(InputError, match="both A_implicit and b_implicit"):
        tableau(*heun, A_implicit=[[1]])
    with pytest.raises(InputError, match="2 stages, and the implicit part 1"):
        tableau(*heun, A_implicit=[[1]], b_implicit=[1])
    with pytest.raises(InputError, match='method="imex"'):
        solve_ivp(lambda t, y: -y, (0, 1), [1], scheme=pair("ARS(1,2,2)"))
