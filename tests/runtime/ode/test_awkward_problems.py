import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from equations import oscillator
from runs import finished

from rdec.runtime import Energy, Entropy, solve_ivp

STEPS = pytest.mark.parametrize("steps", [{"dt": 0.1}, {}], ids=["fixed", "adaptive"])
RELAX = pytest.mark.parametrize(
    "relax",
    [None, Energy(), Entropy(lambda y: y @ y, lambda y: 2 * y)],
    ids=["plain", "energy", "entropy"],
)


@STEPS
@RELAX
def test_nan_fails_at_once(steps, relax):
    sol = solve_ivp(lambda t, y: [np.nan], (0, 1), [1], relax=relax, **steps)
    assert (sol.success, sol.status, sol.nfev, sol.y.tolist()) == (False, -1, 1, [[1]])
    assert "fun returned NaN" in sol.message


@STEPS
@RELAX
def test_nan_later_keeps_what_came_before(steps, relax):
    sol = solve_ivp(lambda t, y: -y if t < 0.55 else [np.nan], (0, 1), [1], relax=relax, **steps)
    assert not sol.success and "NaN" in sol.message and sol.nfev < 5000
    assert 0.45 < sol.t[-1] <= 0.55 and sol.y[0] == pytest.approx(np.exp(-sol.t), rel=1e-3)


def test_a_trial_step_into_nan_is_rejected():
    with np.errstate(invalid="ignore"):
        sol = solve_ivp(
            lambda t, y: -np.sqrt(y), (0, 1.9), [1], first_step=1.9, rtol=1e-9, atol=1e-12
        )
    assert sol.nreject and sol.y[0, -1] == pytest.approx(0.0025, rel=1e-7)


def test_blow_up():
    with np.errstate(all="ignore"):
        sol = solve_ivp(lambda t, y: y * y, (0, 2), [1], rtol=1e-8)
    assert not sol.success and sol.t[-1] == pytest.approx(1) and "t_span" in sol.message


@RELAX
@pytest.mark.parametrize(
    "steps", [{"dt": 3.3e-5}, {"dt": 1.0}, {}, {"first_step": 1.0}, {"scheme": "rk44"}]
)
@pytest.mark.parametrize("span", [(0, 1e-4), (1e-4, 0), (0.1, 0.1001)])
def test_fun_is_never_called_outside_the_span(span, steps, relax):
    def fun(t, y):
        assert min(span) <= t <= max(span)
        return 3e3 * np.array([-y[1], y[0]])

    sol = solve_ivp(fun, span, [1, 0], relax=relax, dense_output=True, **steps)
    assert sol.success and sol.t[-1] == span[1]


@STEPS
@pytest.mark.parametrize("size", [3, 3000])
def test_whatever_fun_does_with_its_arrays(steps, size):
    buffer, kept = np.empty(size), []

    def same_buffer(t, y):
        return np.negative(y, out=buffer)

    def in_place(t, y):
        return np.negative(y, out=y)

    def keeps_them(t, y):
        kept.append((y, y.copy(), -y))
        return kept[-1][2]

    def strided(t, y):
        return np.repeat(-y, 2)[::2]

    def reshapes(t, y):
        y.shape = (-1, 1)
        return -y

    y0 = np.linspace(1, 2, size)
    expected = finished(solve_ivp(lambda t, y: -y, (0, 1), y0, **steps)).y
    for fun in same_buffer, in_place, keeps_them, strided, reshapes:
        assert np.array_equal(finished(solve_ivp(fun, (0, 1), y0, **steps)).y, expected)
    assert all(np.array_equal(y, copy) and np.array_equal(-f, copy) for y, copy, f in kept)
    assert y0[0] == 1


@pytest.mark.parametrize("where", ["fun", "eta", "gradient", "event"])
def test_the_users_exception_comes_with_its_traceback(where):
    def wrap(name, function):
        def failing(*arguments):
            if name == where and arguments[-1][0] < 0:
                raise ZeroDivisionError("mine")
            return function(*arguments)

        return failing

    relax = Entropy(wrap("eta", lambda y: y @ y), wrap("gradient", lambda y: 2 * y))
    with pytest.raises(ZeroDivisionError, match="mine") as caught:
        solve_ivp(
            wrap("fun", oscillator),
            (0, 5),
            [1, 0],
            relax=relax,
            events=wrap("event", lambda t, y: 1),
        )
    assert caught.traceback[-1].name == "failing"


def test_integers_are_floats():
    assert solve_ivp(lambda t, y: [1], (0, 0.5), np.array([1])).y[0, -1] == 1.5


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    "relax",
    [None, Energy([1, 2]), Entropy(lambda y: sum(abs(y) ** 4), lambda y: 4 * abs(y) ** 2 * y)],
)
def test_complex_states(relax, vectorized):
    times, y0 = np.linspace(0, 7, 9), np.array([1, 2j])
    sol = solve_ivp(
        lambda t, y: 1j * y,
        (0, 7),
        y0,
        rtol=1e-10,
        atol=0,
        relax=relax,
        t_eval=times,
        vectorized=vectorized,
    )
    assert sol.y == pytest.approx(np.outer(y0, np.exp(1j * times)), abs=1e-8)


@pytest.mark.parametrize("vectorized", [False, True])
def test_complex_slopes_of_a_real_state_are_refused(vectorized):
    with pytest.raises(TypeError, match="make y0 complex"):
        solve_ivp(lambda t, y: 1j * y, (0, 1), [1.0], vectorized=vectorized)


@STEPS
def test_an_empty_span(steps):
    sol = solve_ivp(
        oscillator, (0, 0), [1, 0], dense_output=True, events=lambda t, y: y[0], **steps
    )
    assert (sol.success, sol.t.tolist(), sol.y.tolist()) == (True, [0], [[1], [0]])
    assert sol.sol(0).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"y0": [[1, 0]]}, "solve_ensemble"),
        ({"y0": 1.0}, "at least one"),
        ({"y0": [np.nan, 0]}, "not finite"),
        ({"y0": ["1", "0"]}, "numbers"),
        ({"t_span": (0, 1, 2)}, "two numbers"),
        ({"t_span": (0, np.inf)}, "terminal event"),
        ({"dt": -0.1}, "t_span sets the direction"),
        ({"dt": 1e-300}, "limit"),
        ({"dt": 2e-12}, "give t_eval"),
        ({"rtol": -1}, "rtol"),
        ({"atol": [1, 2, 3]}, "one number or 2"),
        ({"t_eval": [0.5, 0.2]}, "sorted"),
        ({"t_eval": [2]}, "within t_span"),
        ({"order": 0}, "at least 1"),
        ({"order": 4.5}, "whole number"),
        ({"nodes": "gaus"}, "unknown node family"),
        ({"scheme": "rk44", "order": 4}, "either scheme"),
        ({"scheme": 3}, "not a scheme"),
        ({"order": 1, "dt": 0.1, "relax": Energy()}, "relaxation needs order 2"),
        ({"relax": Energy}, "relax must be"),
        ({"relax": Energy([1, -1])}, "weights"),
        ({"relax": Entropy(lambda y: y, lambda y: y)}, "eta returned the shape"),
        ({"args": 3}, "tuple"),
        ({"events": 3}, "an event must be"),
        ({"events": lambda t, y: y}, "one real number"),
        ({"fun": lambda t, y: None}, "return statement"),
        ({"fun": lambda t, y: [1, 2, 3]}, r"shape \(3,\); expected \(2,\)"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_bad_arguments_raise(changes, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        solve_ivp(**{"fun": oscillator, "t_span": (0, 1), "y0": [1, 0]} | changes)


def test_a_tolerance_beside_dt_gets_a_warning():
    with pytest.warns(UserWarning, match="rtol has no effect"):
        assert solve_ivp(oscillator, (0, 1), [1, 0], dt=0.1, rtol=1e-9).success


@pytest.mark.parametrize(
    "call",
    [
        "solve_ivp(ode, span, [1, 0], t_eval=[])",
        "solve_ensemble(ode, span, [[1, 0]] * 3, t_eval=[])",
    ],
)
def test_ctrl_c_stops_a_compiled_loop(call):
    code = f"""
import signal, sympy
from rdec.runtime import *
signal.signal(signal.SIGINT, signal.default_int_handler)
x, y = sympy.symbols("x y")
ode, span = SymbolicODE([-y, x], [x, y]), (0, 1)
{call}
span = (0, 1e14)
try:
    print("ready", flush=True)
    {call}
except KeyboardInterrupt:
    print("interrupted", flush=True)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0] == "interrupted\n"
        finally:
            child.kill()
