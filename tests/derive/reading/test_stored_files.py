"""Files written in each released format version must keep opening. Never regenerate them."""

import pytest
from paths import STORED_TABLEAUX

from rdec.derive import dec, method, read_tableau

EXPECTED = {
    "v1_dec3.json": dec(3),
    "v1_lobatto10_weights.json": dec(10, "lobatto"),
    "v1_radau_bdecu.json": dec(4, "radau", subintervals=3, variant="bDeCu"),
    "v1_ssprk33_shu_osher.json": method("ssprk33"),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_stored_file_opens(name):
    assert read_tableau(STORED_TABLEAUX / name) == EXPECTED[name]
