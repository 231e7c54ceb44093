from dataclasses import replace

import pytest
from meshes import rough
from parallel_cases import CASES

from rdec.runtime import rd
from rdec.runtime.kernels import machine
from rdec.runtime.rd.stepping.simulation import Simulation


@pytest.mark.parametrize("lanes", [2, 4, 8])
@pytest.mark.parametrize("name", ["inflow", "blast"])
def test_every_width_of_the_registers_gives_the_same_flow(name, lanes, monkeypatch):
    case = replace(CASES[name], mesh=rough(7, periodic=False))  # its last blocks are not full
    native = rd.solve(case)
    if lanes > machine.vector_lanes():
        # The compiler splits wide arithmetic, but glibc's wide functions need the processor.
        monkeypatch.setattr(machine, "vector_function", lambda *_: None)
    monkeypatch.setattr(machine, "vector_lanes", lambda: lanes)
    assert Simulation(case).operators.reference.lanes == lanes
    other = rd.solve(case)
    assert other.success and other.summary["steps"] == native.summary["steps"]
    for key, values in native.values.items():
        assert other.values[key] == pytest.approx(values, abs=1e-11)
