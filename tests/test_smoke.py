"""One use of each dependency. `make lowest` runs this on the oldest versions that are allowed."""

import json

import numpy as np
import pytest
import scipy.integrate
import sympy
from commands import BIN, RDEC, finish, start
from paths import EXAMPLES

from rdec.derive import dec, export, read_tableau, verify
from rdec.runtime import DeC, Entropy, SymbolicODE, rd, solve_ivp


def test_a_scheme_is_derived_written_read_and_drawn(tmp_path):
    (tmp_path / "a.json").write_text(export(dec(7, "lobatto"), "json"))
    assert verify(read_tableau(tmp_path / "a.json")).order == 7
    line = BIN / "derive", "analyze", "--order", 4, "--plot", tmp_path / "a.png"
    status, output, errors = finish(start(*line))
    assert status == 0 and "2.78529" in output, errors
    assert (tmp_path / "a.png").stat().st_size


def test_odes_run_on_prebuilt_and_on_new_kernels():
    decay = lambda t, y: -y  # noqa: E731
    for solution in (
        solve_ivp(decay, (0, 1), [1.0], rtol=1e-9, atol=1e-9, progress=True),
        solve_ivp(decay, (0, 1), [1.0], order=5, nodes="radau", dt=0.02),
        scipy.integrate.solve_ivp(decay, (0, 1), [1.0], method=DeC, rtol=1e-9, atol=1e-9),
    ):
        assert solution.y[0, -1] == pytest.approx(np.exp(-1), abs=1e-8)
    p, q = sympy.symbols("p q")
    pendulum, energy = SymbolicODE([-sympy.sin(q), p], [p, q]), Entropy(p**2 / 2 - sympy.cos(q))
    y = solve_ivp(pendulum, (0, 100), [1.5, 0], order=4, dt=0.5, relax=energy).y
    assert np.ptp(y[0] ** 2 / 2 - np.cos(y[1])) < 1e-13


def test_a_case_runs_on_two_ranks_and_resumes_on_two_threads(tmp_path):
    line = RDEC, "run", EXAMPLES / "burgers.toml", "--out", tmp_path
    alone = rd.solve(rd.read_case(line[2])).summary["entropy_change"]
    for process in lambda: start(*line, ranks=2), lambda: start(*line, "--resume", "--threads", 2):
        status, _, errors = finish(process())
        assert status == 0, errors
        summary = json.loads((tmp_path / "summary.json").read_text())
        assert summary["entropy_change"] == pytest.approx(alone, rel=1e-9)
    assert len(rd.read_mesh(EXAMPLES / "cylinder.msh").boundaries) == 4
