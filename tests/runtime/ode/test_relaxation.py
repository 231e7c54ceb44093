import numpy as np
import pytest
import scipy.integrate
from equations import (
    FORCED_START,
    PENDULUM_START,
    burgers,
    forced,
    oscillator,
    pendulum,
    pendulum_energy,
    pendulum_gradient,
)
from hypothesis import given
from hypothesis import strategies as st
from reference import floats, observed_order, plain_run, runge_kutta_stages
from scipy.optimize import brentq

from rdec.derive import dec, method
from rdec.runtime import Energy, Entropy, solve_ivp

PENDULUM = Entropy(pendulum_energy, pendulum_gradient)
SQUARE = Entropy(lambda y: y @ y / 2, lambda y: y)
STEPS = pytest.mark.parametrize(
    "steps", [{"dt": 0.5}, {"rtol": 1e-8, "atol": 1e-10}], ids=["fixed", "adaptive"]
)
KINDS = pytest.mark.parametrize("relax", [Energy(), SQUARE], ids=["energy", "entropy"])


def test_gamma_of_one_pendulum_step():
    sol = solve_ivp(pendulum, (0, 10), PENDULUM_START, order=3, dt=0.9, relax=PENDULUM)
    gamma = plain_run(dec(3).tableau, pendulum, PENDULUM_START, 0.9, 0.9, pendulum_energy)[1][0]
    assert sol.gamma[0] == pytest.approx(gamma, rel=1e-14)
    assert sol.t[1] == pytest.approx(0.9 * gamma, rel=1e-14)


@pytest.mark.parametrize(
    "scheme", [*map(method, ("ssprk22", "ssprk33", "rk44")), dec(3), dec(4)], ids=repr
)
@pytest.mark.parametrize("conserve", [False, True])
def test_relaxed_pendulum(scheme, conserve):
    steps = len(plain_run(scheme.tableau, pendulum, PENDULUM_START, 0.9, 1000, pendulum_energy)[1])
    relax = Entropy(pendulum_energy, pendulum_gradient, conserve=conserve)
    sol = solve_ivp(pendulum, (0, 1000), PENDULUM_START, scheme=scheme, dt=0.9, relax=relax)
    assert abs(len(sol.gamma) - steps) <= 1 and sol.t[-1] == 1000
    assert np.abs(pendulum_energy(sol.y) - 0.125).max() < 1e-14


@pytest.mark.parametrize("scheme", [dec(4), dec(6, "legendre"), method("rk44")], ids=repr)
def test_gamma_is_that_of_the_formulas(scheme):
    h, y, weights = 0.25, FORCED_START, np.array([1.0, 2.0, 0.5])
    A, b, _ = floats(scheme.tableau)
    states, slopes = runge_kutta_stages(scheme.tableau, forced, 0, y, h)
    gram = slopes * weights @ slopes.T
    sol = solve_ivp(forced, (0, 1), y, scheme=scheme, dt=h, relax=Energy(weights))
    assert sol.gamma[0] == pytest.approx(2 * b @ (A * gram).sum(axis=1) / (b @ gram @ b), rel=1e-13)

    d, e = h * b @ slopes, h * b @ (np.exp(states) * slopes).sum(axis=1)
    root = brentq(lambda g: np.exp(y + g * d).sum() - np.exp(y).sum() - g * e, 0.5, 2, xtol=1e-15)
    relax = Entropy(lambda y: np.exp(y).sum(), np.exp)
    sol = solve_ivp(forced, (0, 1), y, scheme=scheme, dt=h, relax=relax)
    assert sol.gamma[0] == pytest.approx(root, rel=1e-12)


# At order 2 the leading term vanishes: gamma = 1 - |f_2 - f_1|^2 / |f_2 + f_1|^2.
@pytest.mark.parametrize(("order", "power"), [(2, 2), (3, 2), (4, 3), (5, 4), (6, 5)])
def test_gamma_is_one_to_the_order_minus_one(order, power):
    def distance(h):
        return abs(
            solve_ivp(forced, (0.3, 1), FORCED_START, order=order, dt=h, relax=Energy()).gamma[0]
            - 1
        )

    h = 0.004 if order < 5 else 0.03
    assert observed_order([distance(h), distance(h / 2)]) == pytest.approx(power, abs=0.3)


def oscillator_order(order, relax):
    errors = [
        np.linalg.norm(
            solve_ivp(oscillator, (0, 10), [1, 0], order=order, dt=dt, relax=relax).y[:, -1]
            - [np.cos(10), np.sin(10)]
        )
        for dt in (0.1, 0.05)
    ]
    return observed_order(errors)


# Odd orders gain one, as in Figure 4 of the paper.
@pytest.mark.parametrize(("order", "observed"), [(2, 2), (3, 4), (4, 4), (5, 6), (6, 6)])
def test_superconvergence_on_the_oscillator(order, observed):
    assert oscillator_order(order, Energy()) == pytest.approx(observed, abs=0.1)


@pytest.mark.parametrize(("incremental", "observed"), [(False, 3), (True, 2)])
def test_the_incremental_reading_loses_one_order(incremental, observed):
    def run(dt):
        relax = Energy(incremental=incremental)
        return solve_ivp(forced, (0, 1), FORCED_START, order=3, dt=dt, relax=relax)

    exact = scipy.integrate.solve_ivp(
        forced, (0, 1), FORCED_START, "DOP853", rtol=1e-13, atol=1e-15
    )
    errors = [np.linalg.norm(run(dt).y[:, -1] - exact.y[:, -1]) for dt in (0.002, 0.001)]
    assert observed_order(errors) == pytest.approx(observed, abs=0.1)
    assert np.allclose(np.diff(run(0.1).t), 0.1, rtol=1e-12, atol=0) == incremental


@KINDS
def test_a_dissipative_problem_dissipates_at_every_step(relax):
    def damped(t, u):
        return oscillator(t, u) - 0.01 * u

    def energy(relax):
        return (solve_ivp(damped, (0, 20), [1, 0], order=2, dt=0.5, relax=relax).y ** 2).sum(axis=0)

    assert np.diff(energy(None)).max() > 0 > np.diff(energy(relax)).max()
    assert energy(relax)[-1] == pytest.approx(np.exp(-0.4), rel=0.1)


@given(st.integers(0, 10**6), st.integers(2, 8), st.booleans(), st.integers(-200, 200))
def test_weighted_energy_is_kept_at_any_scale(seed, order, conserve, power):
    random = np.random.default_rng(seed)
    weights, skew, y0 = random.uniform(0.5, 2, 5), random.normal(size=(5, 5)), random.normal(size=5)
    matrix, scale = (skew - skew.T) / weights[:, None], 10.0**power
    relax = Energy(weights, conserve=conserve)
    sol = solve_ivp(lambda t, y: matrix @ y, (0, 3), scale * y0, order=order, dt=0.05, relax=relax)
    assert sol.success and weights @ (sol.y / scale) ** 2 == pytest.approx(
        weights @ y0**2, rel=1e-14
    )


@KINDS
def test_a_scaled_solution_behaves_like_any_other(relax):
    def gammas(scale):
        sol = solve_ivp(lambda t, y: [-y[1], y[0] - y[1]], (0, 9), [scale, 0], dt=0.5, relax=relax)
        assert sol.success
        return sol.gamma

    assert gammas(2.0**-332).tolist() == gammas(1).tolist()


@pytest.mark.parametrize("cells", [100, 5003])
@pytest.mark.parametrize("relax", [Energy(), Energy(conserve=True), SQUARE])
def test_burgers_keeps_energy_and_mass_also_between_steps(cells, relax):
    u0, dt = np.exp(-30 * np.linspace(-1, 1, cells, endpoint=False) ** 2), 0.6 / cells
    times = np.linspace(0, 33 * dt, 20)
    sol = solve_ivp(burgers, times[[0, -1]], u0, order=2, dt=dt, relax=relax, t_eval=times)
    assert sol.success and (sol.y**2).sum(axis=0) == pytest.approx(u0 @ u0, rel=1e-14)
    assert sol.y.sum(axis=0) == pytest.approx(u0.sum(), rel=1e-14)


@KINDS
@STEPS
@pytest.mark.parametrize(
    ("fun", "y0", "rest"),
    [
        (lambda t, y: -y, 1, 0),
        (lambda t, y: 1 - y, 0, 1),
        (lambda t, y: 0 * y, 3, 3),
        (lambda t, y: 0 * y, 0, 0),
    ],
)
def test_solutions_reach_rest(fun, y0, rest, steps, relax):
    sol = solve_ivp(fun, (0, 800), [y0], relax=relax, **steps)
    assert sol.success, sol.message
    assert sol.y[0, -1] == pytest.approx(rest, abs=1e-15 if "dt" in steps else 1e-7)


@STEPS
def test_an_entropy_that_cancels_at_rest(steps):
    relax = Entropy(lambda u: u[0] ** 2 / 2 + 1 - np.cos(u[1]), pendulum_gradient)
    sol = solve_ivp(
        lambda t, u: [-np.sin(u[1]) - u[0], u[0]], (0, 200), [1, 0], relax=relax, **steps
    )
    assert sol.success, sol.message
    assert np.abs(sol.y[:, -1]).max() < 1e-9


@KINDS
def test_without_a_usable_gamma_fixed_steps_fail_and_adaptive_ones_shrink(relax):
    def fun(t, y):
        return [-y[1], y[0]]

    fixed = solve_ivp(fun, (0, 100), [1, 0], order=2, dt=10, relax=relax)
    assert not fixed.success and "gamma" in fixed.message and "Reduce dt" in fixed.message
    assert fixed.y.tolist() == [[1], [0]]
    adaptive = solve_ivp(fun, (0, 100), [1, 0], order=2, first_step=10, rtol=1e3, relax=relax)
    assert adaptive.success and adaptive.t[1] < 10
    assert (adaptive.y**2).sum(axis=0) == pytest.approx(1, rel=1e-14)


@STEPS
def test_holding_what_is_not_conserved_fails(steps):
    with pytest.warns(RuntimeWarning, match="does not conserve"):
        sol = solve_ivp(lambda t, y: -y, (0, 5), [1], relax=Energy(conserve=True), **steps)
    assert not sol.success and "conserve=True" in sol.message


def test_an_entropy_that_is_not_finite():
    relax = Entropy(lambda y: np.nan, lambda y: y)
    assert "entropy of y0" in solve_ivp(oscillator, (0, 1), [1, 0], relax=relax).message
