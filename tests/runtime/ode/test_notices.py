"""A run says so if something other than the tolerance limits it, and is silent otherwise."""

import math
import warnings

import numpy as np
import pytest
from equations import KEPLER_START, kepler, pendulum
from runs import finished

from rdec.runtime import Energy, Invariants, solve_ivp


def test_stiffness_is_told_early():
    calls = []

    def robertson(t, y):
        calls.append(t)
        fast, slow = 3e7 * y[1] ** 2, 0.04 * y[0] - 1e4 * y[1] * y[2]
        return [-slow, slow - fast, fast]

    with warnings.catch_warnings(action="error"), pytest.raises(RuntimeWarning, match="is stiff"):
        solve_ivp(robertson, (0, 1e5), [1, 0, 0])
    assert len(calls) < 20_000


@pytest.mark.parametrize("options", [{}, {"order": 5}, {"rtol": 1e-6}])
def test_stiffness_is_told_once_with_its_size(options):
    with pytest.warns(RuntimeWarning, match="eigenvalue of size 1.0e.04") as told:
        sol = solve_ivp(lambda t, y: -1e4 * (y - math.cos(t)), (0, 10), [1], **options)
    assert len(told) == 1
    assert sol.y[0, -1] == pytest.approx(math.cos(10), abs=1e-2)


def test_noise_is_told_and_does_not_hold_the_run_up():
    day = 2460000.5

    def forced(t, y):
        return [y[1], math.cos(2 * math.pi * (t - day)) - y[0]]

    with pytest.warns(RuntimeWarning, match="rounding noise.*Raise rtol") as told:
        sol = solve_ivp(forced, (day, day + 10), [0, 0], rtol=1e-12, atol=1e-12)
    assert len(told) == 1
    assert sol.nfev < 30_000
    assert sol.y[0, -1] == pytest.approx((math.cos(10) - 1) / (4 * math.pi**2 - 1), abs=1e-7)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("tol", [1e-3, 1e-7, 1e-11])
@pytest.mark.parametrize(
    ("fun", "y0", "end"),
    [
        (kepler, KEPLER_START, 2000),
        (pendulum, (1.5, 0), 5000),
        (lambda t, y: [y[1], -1e4 * y[0]], (1, 0), 100),
        (lambda t, y: [y[1], np.sign(math.sin(t)) - y[0] - y[1]], (0, 1), 300),
        (lambda t, y: [y[1], 1e3 - 1e4 * y[0]], (0.11, 0), 100),
    ],
    ids=["orbit", "pendulum", "fast", "jumps", "small oscillation"],
)
def test_a_long_run_raises_no_alarm(fun, y0, end, tol):
    assert solve_ivp(fun, (0, end), y0, rtol=tol, atol=tol * 1e-3, t_eval=[]).success


def test_work_stays_bounded_below_round_off():
    work = [
        finished(solve_ivp(kepler, (0, 20), [0.01, 0, 0, math.sqrt(199)], rtol=tol, atol=tol)).nfev
        for tol in (1e-13, 3e-16)
    ]
    assert work[1] < 4 * work[0]


@pytest.mark.parametrize("steps", [{"dt": 0.1}, {}])
@pytest.mark.parametrize(
    "relax", [Energy(conserve=True), Invariants(lambda y: [y @ y], lambda y: [2 * y])]
)
def test_a_false_invariant_is_told(steps, relax):
    def damped(t, y):
        return [y[1], -y[0]] - y / 100

    with pytest.warns(RuntimeWarning, match="does not conserve"):
        sol = solve_ivp(damped, (0, 100), [1, 0], relax=relax, **steps)
    # Adaptive steps shrink until relaxation gives up.
    assert sol.success if steps else "conserves" in sol.message


@pytest.mark.filterwarnings("error")
def test_an_invariant_that_aliasing_barely_breaks():
    k = 2 * np.pi * np.fft.rfftfreq(64, 40 / 64)
    k[-1] = 0

    def kdv(t, u):
        return np.fft.irfft(-3j * k * np.fft.rfft(u * u) + 1j * k**3 * np.fft.rfft(u))

    u0 = 0.5 / np.cosh((np.arange(64) * 40 / 64 - 20) / 2) ** 2
    sol = solve_ivp(kdv, (0, 2), u0, rtol=1e-9, atol=1e-9, relax=Energy(conserve=True))
    assert sol.success
    assert (sol.y**2).sum(axis=0) == pytest.approx(u0 @ u0, rel=1e-14)
