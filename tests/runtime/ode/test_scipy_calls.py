"""Calls that were written for SciPy."""

import math
import pickle

import numpy as np
import pytest
import scipy.integrate
from equations import oscillator
from runs import finished
from scipy.interpolate import make_interp_spline

from rdec.runtime import DeC, Energy, Entropy, solve_ivp

SPRING = (lambda t, y: [y[1], -y[0]], (0, 3), [1, 0])


@pytest.mark.parametrize("name", ["RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA"])
@pytest.mark.parametrize("as_class", [False, True])
def test_a_method_of_scipy_gives_its_very_result(name, as_class):
    call = (*SPRING, getattr(scipy.integrate, name) if as_class else name, [1, 2], True)
    ours, theirs = solve_ivp(*call, rtol=1e-5), scipy.integrate.solve_ivp(*call, rtol=1e-5)
    assert (ours.y.tolist(), ours.nfev) == (theirs.y.tolist(), theirs.nfev)
    assert ours.sol(1.5).tolist() == theirs.sol(1.5).tolist()


@pytest.mark.parametrize(("name", "order"), [("RK23", 3), ("RK45", 5), ("DOP853", 8)])
def test_an_explicit_method_of_scipy_relaxes(name, order):
    sol = solve_ivp(oscillator, (0, 20), [1, 0], name, relax=Energy(), rtol=1e-7, atol=1e-7)
    assert sol.order == order
    assert np.hypot(*sol.y) == pytest.approx(1, abs=1e-14)
    assert sol.y[:, -1] == pytest.approx([math.cos(20), math.sin(20)], abs=1e-5)


@pytest.mark.parametrize("name", ["RK23", "RK45", "DOP853"])
def test_a_fixed_step_is_scipys_step(name):
    theirs = scipy.integrate.solve_ivp(oscillator, (0, 0.1), [1, 0], name, first_step=0.1)
    ours = solve_ivp(oscillator, (0, 0.1), [1, 0], name, dt=0.1)
    assert ours.y == pytest.approx(theirs.y, abs=1e-14)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "BDF", "relax": Energy()}, "explicit Runge-Kutta"),
        ({"method": "RK45", "order": 4}, "give one"),
        ({"method": "rk45"}, "must be one of"),
    ],
)
def test_a_method_that_cannot_be_meant(options, message):
    with pytest.raises(ValueError, match=message):
        solve_ivp(*SPRING, **options)


def test_odd_arguments():
    def crossing(t, y):
        return y[0]

    crossing.terminal = 1.0
    sol = solve_ivp(*SPRING, events=crossing, jac=None, atol=[1e-6, np.inf])
    assert sol.t[-1] == pytest.approx(math.pi / 2, abs=1e-2)
    assert solve_ivp(lambda t, y: 2, (0, 1), [1, 0]).y[:, -1] == pytest.approx([3, 2])
    assert solve_ivp(lambda t, y: y, (0, 1), []).y.shape == (0, 2)
    with pytest.warns(UserWarning, match="no effect.*`min_step`"):
        solve_ivp(*SPRING, min_step=0.1)


SETPOINT = make_interp_spline([0, 3], [[0, 1.0], [2, 3]], k=1)


@pytest.mark.parametrize("steps", [{"dt": 0.01}, {"rtol": 1e-9, "atol": 1e-9}])
@pytest.mark.parametrize(
    "fun",
    [
        lambda t, y: SETPOINT(t).reshape(2, -1) - y,
        lambda t, y: math.cos(t) - y,
        lambda t, y: (1 if t < 5 else 2) - y,
        lambda t, y: np.linalg.norm(t) - y,
    ],
    ids=["wrong shape", "raises", "branches", "mixes times"],
)
def test_a_vectorized_function_of_one_time(fun, steps):
    call = (fun, (0, 3), [1, 1])
    theirs = scipy.integrate.solve_ivp(*call, vectorized=True, rtol=1e-11, atol=1e-11)
    assert solve_ivp(*call, vectorized=True, **steps).y[:, -1] == pytest.approx(theirs.y[:, -1])


@pytest.mark.parametrize("solver", [solve_ivp, scipy.integrate.solve_ivp])
def test_a_result_can_be_pickled(solver):
    sol = solver(lambda t, y: -y, (0, 2), [1 + 1j], DeC, dense_output=True, relax=Energy())
    times = np.linspace(0, 2, 9)
    copy = pickle.loads(pickle.dumps(sol)).sol(times)
    assert copy == pytest.approx(sol.sol(times), abs=1e-14)
    assert copy[0] == pytest.approx((1 + 1j) * np.exp(-times), abs=1e-3)


def test_a_parabola_goes_on_beyond_the_last_step():
    sol = solve_ivp(lambda t, y: [y[1], -10.0], (0, 1), [0, 5], max_step=1e-3, dense_output=True)
    assert sol.sol([2, 5])[0] == pytest.approx([-10, -100], rel=1e-6)


def test_an_entropy_takes_args_if_it_needs_them():
    def spring(t, y, k):
        return [y[1], -k * y[0]]

    for entropy in (
        Entropy(lambda y, k: k * y[0] ** 2 + y[1] ** 2, lambda y, k: [2 * k * y[0], 2 * y[1]]),
        Entropy(lambda y, k=4: k * y[0] ** 2 + y[1] ** 2, lambda y: [8 * y[0], 2 * y[1]]),
    ):
        q, p = finished(solve_ivp(spring, (0, 3), [1, 0], args=(4,), relax=entropy)).y
        assert 4 * q**2 + p**2 == pytest.approx(4, abs=1e-13)


def test_the_class_follows_changed_limits():
    solver = DeC(lambda t, y: -y, 0, [1.0], 1, rtol=1e-9, atol=1e-9)
    while solver.status == "running":
        solver.step()
    solver.t_bound, solver.max_step, solver.status = 2, 0.01, "running"
    while solver.status == "running":
        solver.step()
        assert solver.step_size <= 0.01 + 1e-14
    assert (solver.t, *solver.y) == pytest.approx((2, math.exp(-2)))


def test_the_class_with_a_vectorized_function():
    sol = scipy.integrate.solve_ivp(lambda t, y: -y[::-1, :], (0, 1), [1, 1], DeC, vectorized=True)
    assert sol.y[:, -1] == pytest.approx(math.exp(-1), rel=1e-3)
