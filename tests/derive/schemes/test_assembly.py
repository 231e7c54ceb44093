import pickle

import numpy as np
import pytest
import sympy

from rdec.derive import dec
from rdec.derive.schemes.assembly import Assembly
from rdec.derive.schemes.tableau import Tableau
from rdec.derive.schemes.variants import Sweep


@pytest.mark.parametrize("nodes", ["0,1/3,1", "1/5,1/2,1"])
def test_any_matrix_gives_the_sweeps_of_spectral_deferred_correction(nodes):
    scheme, z = dec(nodes=nodes), -0.7
    Q = sympy.Matrix([[1, 0, 0], [2, 3, 0], [0, 5, 7]]) / 20
    Q[0, 0] *= scheme.beta[0]
    rows = tuple(tuple((r, q) for r, q in enumerate(row) if q) for row in Q.tolist())
    sweep = Sweep(scheme.nodes, matrix=rows)
    assembly = Assembly([sweep] * 2)
    weights = assembly.add_end(sweep)
    assert len(assembly.rows) == 1 + 3 * sum(x != 0 for x in scheme.beta)
    tableau = Tableau(tuple(assembly.rows), weights, tuple(assembly.c))
    A, b, theta, Q = (np.array(x, float) for x in (tableau.A, tableau.b, scheme.theta, Q))
    u = np.ones(3)  # for y' = z y
    for _ in range(3):
        u = np.linalg.solve(np.eye(3) - z * Q, 1 + z * (theta - Q) @ u)
    stages = np.linalg.solve(np.eye(len(A)) - z * A, np.ones(len(A)))
    assert 1 + z * b.ravel() @ stages == pytest.approx(u[-1], abs=1e-15)


@pytest.mark.parametrize("variant", ["bDeC", "classical"])
def test_a_sweep_that_was_pickled_with_a_flag_gets_its_matrix(variant):
    sweep, old = dec(4, variant=variant).sweeps[0], object.__new__(Sweep)
    vars(old).update(nodes=sweep.nodes, interpolated=False, chained=variant == "classical")
    assert pickle.loads(pickle.dumps(old)) == sweep == pickle.loads(pickle.dumps(sweep))
    assert sweep.chained == (variant == "classical")
