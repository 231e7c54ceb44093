"""Files written in each released format version must keep opening. Never regenerate them."""

import json

import pytest
from paths import STORED_TABLEAUX

from rdec.derive import dec, export, method, read_tableau, tableau

HALVES = ["1/2", "1/2"]
EXPECTED = {
    # Written by commit fd644be.
    "v1_dec3.json": dec(3),
    "v1_lobatto10_weights.json": dec(10, "lobatto"),
    "v1_radau_bdecu.json": dec(4, "radau", subintervals=3, variant="bDeCu"),
    "v1_ssprk33_shu_osher.json": method("ssprk33"),
    # Written by commit e214979.
    "v1_implicit_dec3.json": dec(3, variant="implicit"),
    "v1_radau_collocation.json": dec(5, "radau", variant="collocation"),
    "v1_imex_dec3.json": dec(3, variant="imex"),
    "v1_imex_dec2_embedded.json": dec(2, variant="imex"),
    "v1_imex_dec2_dense.json": dec(2, variant="imex"),
    "v1_imex_dec2_shu_osher.json": dec(2, variant="imex"),
    "v1_legendre4_weights_digits.json": dec(4, "legendre"),
    "v1_lobatto_iiib.json": tableau([["1/2", 0], ["1/2", 0]], HALVES, [0, 1], name="Lobatto IIIB"),
    "v1_embedded_decimals.json": tableau(
        [[0, 0, 0], ["0.5", 0, 0], [-1, 2, 0]],
        ["0.16666667", "0.66666667", "0.16666667"],
        b_hat=[0, 1, 0],
        name="Kutta",
        tolerance=1e-7,
    ),
    "v1_pair_decimals.json": tableau(
        [[0, 0], [1, 0]],
        HALVES,
        A_implicit=[["0.292893218813", 0], ["0.414213562373", "0.292893218813"]],
        b_implicit=HALVES,
        name="IMEX-SSP2(2,2,2)",
    ),
}


def test_no_stored_file_is_left_out():
    assert {x.name for x in STORED_TABLEAUX.iterdir()} == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_stored_file_opens(name):
    assert read_tableau(STORED_TABLEAUX / name) == EXPECTED[name]


@pytest.mark.parametrize("name", EXPECTED)
def test_no_key_of_a_stored_file_is_lost(name):
    stored = json.loads((STORED_TABLEAUX / name).read_text())
    scheme = read_tableau(STORED_TABLEAUX / name)
    written = export(scheme, "json", content=stored["content"], digits=stored.get("digits"))
    assert stored.items() <= json.loads(written).items()
