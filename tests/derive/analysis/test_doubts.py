"""Tableaux that are mistyped, rounded unevenly, or whose c is not their row sums."""

from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nodepy import rk

from rdec.derive import InputError, export, tableau, verify
from rdec.derive.codegen.ode.stages import stage_module

METHODS = {name: tableau(rk.loadRKM(name)) for name in ("RK44", "DP5", "BS5", "SSP104", "GL3")}


@pytest.mark.parametrize("name", METHODS)
def test_a_correct_method_raises_no_doubt(name):
    assert verify(METHODS[name]).notes == ()


@given(st.sampled_from(["RK44", "DP5", "BS5"]), st.sampled_from([10, 10**4, 10**30]), st.data())
def test_the_mistyped_entry_is_named(name, size, data):
    rows = METHODS[name].A.col_join(METHODS[name].b.T).tolist()
    used = [*METHODS[name].used_by(METHODS[name].weights), len(rows) - 1]
    i, j = data.draw(st.sampled_from([(i, j) for i in used for j, a in enumerate(rows[i]) if a]))
    rows[i][j] += Fraction(1, size)
    entry = f"b[{j + 1}]" if i == len(rows) - 1 else f"a[{i + 1},{j + 1}]"
    result = verify((rows[:-1], rows[-1]))
    assume(result.order < 4)  # or else many entries could mend the one condition that fails
    assert f"the likeliest mistake is {entry} =" in result.notes[-1]


def test_two_entries_that_share_their_sum_wrongly_are_named():
    # nodepy has this row of Lambert's method wrong.
    assert "with 3/16 and 1/16 the order would be 5" in verify(rk.loadRKM("Lambert65")).notes[0]


@pytest.mark.parametrize("two_thirds", ["0.6667", "0.66666667", "0.66666666666666667"])
def test_each_entry_has_its_own_digits(two_thirds):
    result = verify(([["0." + "3" * 35], [0, two_thirds]], [0.25, 0, 0.75]))
    assert result.order == 3 and two_thirds in result.notes[0]


def test_a_short_exact_entry_hides_no_mistake_in_a_long_one():
    c = Fraction("0.4973")
    b = [f"{float(1 - 1 / (2 * c)):.16f}", f"{float(1 / (2 * c)):.16f}"]
    assert verify(([["0.4973"]], b)).order == 2
    b = [f"{float(x) + shift:.16f}" for x, shift in zip(b, (1e-9, -1e-9), strict=True)]
    assert verify(([["0.4973"]], b)).order == 1


def test_three_places_decide_the_order_despite_large_entries():
    true = tableau(rk.loadRKM("CMR6"))
    A = [[f"{float(a):.3f}" for a in row] for row in true.A.tolist()]
    assert verify((A, true.b)).order == 6


def test_c_may_differ_from_the_row_sums_by_design():
    lobatto = tableau([["1/2", 0], ["1/2", 0]], ["1/2", "1/2"], [0, 1])
    result = verify(lobatto)
    assert (result.order, result.row_sums, list(lobatto.c)) == (2, False, [0, 1])
    assert "not the row sums" in result.notes[0] and export(lobatto, "csv").count("1.0") == 1


def test_such_a_c_has_conditions_of_its_own():
    A, b = [["1/2"], [-1, 2]], ["1/6", "2/3", "1/6"]
    shifted = tableau(A, b, ["1/4", "1/2", "3/4"])
    result = verify(shifted)
    assert (result.order, result.first_failure.condition) == (2, "sum b_i c_i^2 = 1/3")
    with pytest.raises(InputError, match="c_1 is not 0"):
        stage_module(shifted)
