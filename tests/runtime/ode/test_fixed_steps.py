import subprocess
import sys

import numpy as np
import pytest
from equations import FORCED_START, PENDULUM_START, forced, oscillator, pendulum, pendulum_energy
from nodepy import rk
from reference import observed_order, plain_run, runge_kutta_step

from rdec.derive import dec, method, tableau
from rdec.runtime import solve_ivp

PREBUILT = [
    *(dec(p, nodes) for nodes in ("equispaced", "lobatto") for p in range(2, 9)),
    *(dec(p, "lobatto", subintervals=p - 1) for p in range(4, 9)),
    *(dec(p, "legendre") for p in range(2, 17, 2)),
    dec(6, iterations=3),
    *map(method, ("ssprk22", "ssprk33", "rk44")),
]
BUILT_ON_FIRST_USE = [
    dec(1),
    dec(12),
    dec(5, "radau"),
    dec(4, "0,1/4,1"),
    dec(6, "lobatto", variant="bDeCu"),
    dec(6, "chebyshev", variant="bDeCdu"),
    dec(5, variant="classical"),
    tableau(rk.loadRKM("DP5")),
]


@pytest.mark.parametrize("scheme", PREBUILT + BUILT_ON_FIRST_USE, ids=repr)
def test_kernel_is_a_runge_kutta_step_with_the_exact_tableau(scheme):
    # Several copies of the system, so that the vectorised loops run, and their remainders too.
    y0 = np.concatenate([FORCED_START * (1 + k / 10) for k in range(7)])

    def fun(t, y):
        return forced(t, y.reshape(7, 3).T).T.ravel()

    sol = solve_ivp(fun, (0.25, 1.0), y0, scheme=scheme, dt=0.75)
    expected = runge_kutta_step(scheme.tableau, fun, 0.25, y0, 0.75)
    assert sol.y[:, 1] == pytest.approx(expected, rel=0, abs=2e-14)
    assert sol.nfev == len(scheme.tableau.used_by(scheme.tableau.weights))


@pytest.mark.parametrize("scheme", BUILT_ON_FIRST_USE[2:], ids=repr)
def test_every_kind_of_kernel_takes_adaptive_steps(scheme):
    times = np.linspace(0, 5, 23)
    sol = solve_ivp(oscillator, (0, 5), [1, 0], scheme=scheme, rtol=1e-9, atol=1e-9, t_eval=times)
    assert sol.y == pytest.approx(np.array([np.cos(times), np.sin(times)]), abs=1e-6)


@pytest.mark.parametrize("nodes", ["equispaced", "lobatto", "legendre"])
@pytest.mark.parametrize("order", range(2, 9))
def test_observed_order(nodes, order):
    def fun(t, y):
        return [2 * y[0] + np.exp(2 * t) * np.cos(t) / 10]

    exact = np.exp(2.0) * (1 + np.sin(1.0) / 10)
    steps = 64 if order < 6 else 20
    errors = [
        abs(solve_ivp(fun, (0, 1), [1], order=order, nodes=nodes, dt=1 / n).y[0, -1] - exact)
        for n in ((steps, 2 * steps) if order < 8 else (10, 20))
    ]
    assert observed_order(errors) == pytest.approx(order, abs=0.15)


def test_one_pendulum_step():
    sol = solve_ivp(pendulum, (0, 0.9), PENDULUM_START, order=3, dt=0.9)
    plain, _ = plain_run(dec(3).tableau, pendulum, PENDULUM_START, 0.9, 0.9)
    assert sol.y[:, 1] == pytest.approx(plain, rel=1e-15)


@pytest.mark.parametrize(
    "scheme", [*map(method, ("ssprk22", "ssprk33", "rk44")), dec(3), dec(4)], ids=repr
)
def test_plain_pendulum_drifts(scheme):
    change = (
        pendulum_energy(plain_run(scheme.tableau, pendulum, PENDULUM_START, 0.9, 1000)[0]) - 0.125
    )
    sol = solve_ivp(pendulum, (0, 1000), PENDULUM_START, scheme=scheme, dt=0.9)
    assert pendulum_energy(sol.y[:, -1]) - 0.125 == pytest.approx(change, rel=5e-4)


@pytest.mark.parametrize(
    ("end", "dt", "steps"), [(1, 0.1, 10), (0.3, 0.1, 3), (1, 0.3, 4), (-1, 1e-4, 10**4), (1, 5, 1)]
)
def test_steps_land_on_the_end_without_a_sliver(end, dt, steps):
    sol = solve_ivp(lambda t, y: [1.0], (0, end), [0], dt=dt)
    assert (len(sol.t), sol.t[-1]) == (steps + 1, end)
    assert sol.y[0] == pytest.approx(sol.t, rel=1e-15)
    assert list(sol.gamma) == [1] * steps


def test_prebuilt_kernels_need_neither_sympy_nor_a_compiler(tmp_path):
    code = """
import sys
from rdec.runtime import Energy, solve_ivp
families = "equispaced", "lobatto"
options = [{"order": p, "nodes": nodes, "dt": 0.1} for p in range(2, 9) for nodes in families]
options += [{"scheme": name} for name in ("ssprk22", "ssprk33", "rk44")]
options += [{"rtol": 10.0**-k, "atol": 0} for k in range(1, 17)]
assert all(solve_ivp(lambda t, y: -y, (0, 1), [1], relax=Energy(), **o).success for o in options)
print("sympy" in sys.modules)
"""
    environment = {"CC": "no-such-compiler", "RDEC_CACHE_DIR": str(tmp_path)}
    assert (
        subprocess.check_output([sys.executable, "-c", code], env=environment).strip() == b"False"
    )


def test_an_implicit_method_is_refused():
    with pytest.raises(ValueError, match="implicit"):
        solve_ivp(oscillator, (0, 1), [1, 0], scheme=rk.loadRKM("GL2"), dt=0.1)
