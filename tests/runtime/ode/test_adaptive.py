import tracemalloc

import numpy as np
import pytest
import scipy.integrate
from equations import (
    FORCED_START,
    KEPLER_START,
    PENDULUM_AT_1000,
    PENDULUM_START,
    forced,
    kepler,
    kepler_energy,
    kepler_gradient,
    oscillator,
    pendulum,
    pendulum_energy,
    pendulum_gradient,
)
from reference import observed_order, runge_kutta_stages
from sympy import Rational

from rdec.derive import dec
from rdec.runtime import DeC, Energy, Entropy, solve_ivp

KEPLER = Entropy(kepler_energy, kepler_gradient)


def arenstorf(t, y, mu=0.012277471):
    near, far = np.hypot(y[0] + mu, y[1]) ** 3, np.hypot(y[0] - 1 + mu, y[1]) ** 3
    return [
        y[2],
        y[3],
        y[0] + 2 * y[3] - (1 - mu) * (y[0] + mu) / near - mu * (y[0] - 1 + mu) / far,
        y[1] - 2 * y[2] - (1 - mu) * y[1] / near - mu * y[1] / far,
    ]


#: Arenstorf's orbit is that of Hairer, Norsett and Wanner, "Solving ODEs I", section II.0.
PROBLEMS = {
    "Arenstorf": (arenstorf, 17.0652165601579625, [0.994, 0, 0, -2.00158510637908252], None),
    "rigid body": (
        lambda t, y: [y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]],
        30,
        [0, 1, 1],
        Energy([1.51, 1, 1]),
    ),
    "Lotka-Volterra": (
        lambda t, y: [y[0] * (1 - y[1]), y[1] * (y[0] - 1)],
        30,
        [1, 2],
        Entropy(lambda y: sum(y - np.log(y)), lambda y: 1 - 1 / y),
    ),
    "Henon-Heiles": (
        lambda t, y: [y[2], y[3], -y[0] - 2 * y[0] * y[1], -y[1] - y[0] ** 2 + y[1] ** 2],
        50,
        [0, 0.1, 0.3, 0.1],
        Entropy(
            lambda y: sum(y**2) / 2 + y[0] ** 2 * y[1] - y[1] ** 3 / 3,
            lambda y: [y[0] + 2 * y[0] * y[1], y[1] + y[0] ** 2 - y[1] ** 2, y[2], y[3]],
        ),
    ),
}


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("name", PROBLEMS)
def test_agrees_with_scipy(name, vectorized):
    fun, end, y0, invariant = PROBLEMS[name]
    options = {"rtol": 1e-13, "atol": 1e-13, "t_eval": np.linspace(0, end, 41)}
    theirs = scipy.integrate.solve_ivp(fun, (0, end), y0, "DOP853", **options)
    for relax in None, invariant:
        ours = solve_ivp(fun, (0, end), y0, relax=relax, vectorized=vectorized, **options)
        assert ours.y == pytest.approx(theirs.y, abs=1e-8 if name == "Arenstorf" else 1e-10)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"nodes": "equispaced"},
        {"nodes": "lobatto"},
        {"scheme": "rk44"},
        {"scheme": dec(4, iterations=9)},
    ],
)
@pytest.mark.parametrize("tol", [1e-4, 1e-7, 1e-10])
@pytest.mark.parametrize(
    ("fun", "exact"),
    [(lambda t, y: [np.cos(5 * t)], 1 + np.sin(50) / 5), (lambda t, y: -0.3 * y, np.exp(-3))],
    ids=["quadrature", "linear"],
)
def test_the_error_follows_the_tolerance(fun, exact, tol, options):
    sol = solve_ivp(fun, (0, 10), [1], rtol=tol, atol=tol, **options)
    assert abs(sol.y[0, -1] - exact) < 10 * tol


def test_the_order_rises_with_the_accuracy():
    runs = [solve_ivp(oscillator, (0, 1), [1, 0], rtol=t, atol=t) for t in (1e-3, 1e-8, 1e-14)]
    assert all(sol.success for sol in runs) and runs[0].order < runs[1].order < runs[2].order


def test_relaxation_makes_the_error_grow_linearly():
    def growth(relax):
        times = 2 * np.pi * np.array([20, 200])
        sol = solve_ivp(
            kepler, (0, times[1]), KEPLER_START, rtol=1e-8, atol=1e-8, relax=relax, t_eval=times
        )
        errors = np.linalg.norm(sol.y.T - KEPLER_START, axis=1)
        return np.log10(errors[1] / errors[0])

    assert growth(KEPLER) == pytest.approx(1, abs=0.2)
    assert growth(None) == pytest.approx(2, abs=0.2)


def test_pendulum_against_its_exact_solution():
    relax = Entropy(pendulum_energy, pendulum_gradient, conserve=True)
    sol = solve_ivp(pendulum, (0, 1000), PENDULUM_START, rtol=1e-13, atol=1e-13, relax=relax)
    assert sol.y[:, -1] == pytest.approx(PENDULUM_AT_1000, abs=1e-10)


@pytest.mark.parametrize("steps", [{"rtol": 1e-5}, {"dt": 0.05}])
@pytest.mark.parametrize("end", [20, -20])
def test_requested_times_are_exact_and_hold_the_invariant(steps, end):
    times = np.linspace(0, end, 333)
    sol = solve_ivp(
        kepler, (0, end), KEPLER_START, relax=KEPLER, t_eval=times, dense_output=True, **steps
    )
    assert sol.t.tolist() == times.tolist() and len(sol.gamma) == len(times)
    assert kepler_energy(sol.y) == pytest.approx(-0.5, abs=1e-13)
    assert sol.sol(times).tolist() == sol.y.tolist()


@pytest.mark.parametrize("scheme", [dec(4), dec(6, "lobatto"), dec(8, "legendre")], ids=repr)
def test_dense_output_is_the_proved_one(scheme):
    dense, h = scheme.dense_output, 0.8
    slopes = runge_kutta_stages(dense.tableau, forced, 0, FORCED_START, h)[1]
    expected = FORCED_START + h * np.array(dense.weights(Rational(3, 10)), float).ravel() @ slopes
    sol = solve_ivp(forced, (0, h), FORCED_START, scheme=scheme, dt=h, t_eval=[0.3 * h])
    assert sol.y[:, 0] == pytest.approx(expected, rel=0, abs=1e-13)


@pytest.mark.parametrize("relax", [None, Energy()])
@pytest.mark.parametrize(
    ("options", "order"), [({"scheme": "rk44"}, 4), ({"order": 6, "nodes": "legendre"}, 6)]
)
def test_dense_output_has_the_order_of_the_scheme(options, order, relax):
    times = np.linspace(0, 2, 997)
    runs = (
        solve_ivp(lambda t, y: -y, (0, 2), [1], dt=dt, t_eval=times, relax=relax, **options)
        for dt in (0.1, 0.05)
    )
    errors = [np.abs(sol.y[0] - np.exp(-times)).max() for sol in runs]
    assert observed_order(errors) == pytest.approx(order, abs=0.2)


@pytest.mark.parametrize("relax", [None, Energy()])
def test_first_step_and_max_step(relax):
    sol = solve_ivp(oscillator, (0, 5), [1, 0], first_step=0.01, max_step=0.3, order=3, relax=relax)
    assert sol.t[1] == pytest.approx(0.01, rel=1e-4)
    assert 0.1 < np.diff(sol.t).max() <= 0.3 * (1 + 1e-11)


def test_args_and_tolerances_per_component():
    sol = solve_ivp(
        lambda t, y, a, b: [a * y[0], b * y[1]],
        (0, 1),
        [1, 1e-12],
        args=(0, -8),
        rtol=1e-8,
        atol=[1, 1e-30],
    )
    assert sol.y[1, -1] == pytest.approx(1e-12 * np.exp(-8), rel=1e-7, abs=0)


@pytest.mark.parametrize("unit", [1e-20, 1e20])
def test_the_unit_of_time_does_not_matter(unit):
    plain = solve_ivp(oscillator, (0, 9), [1, 0], rtol=1e-8)
    scaled = solve_ivp(lambda t, y: oscillator(t, y) / unit, (0, 9 * unit), [1, 0], rtol=1e-8)
    assert plain.success and scaled.success
    assert scaled.t / unit == pytest.approx(plain.t, rel=1e-4)


def test_a_discontinuous_right_hand_side():
    sol = solve_ivp(lambda t, y: [float(t > 0.7)], (0, 2), [0], rtol=1e-10, atol=1e-10)
    assert sol.y[0, -1] == pytest.approx(1.3, abs=1e-8)


def test_vectorized_calls_get_all_nodes_of_a_sweep():
    shapes = []

    def fun(t, y):
        shapes.append((t.shape, y.shape))
        return forced(t, y)

    sol = solve_ivp(fun, (0, 1), FORCED_START, order=4, dt=1, vectorized=True)
    trials = [((4,), (3, 4))] + [((), (3, 1))] * 4
    assert sol.success and shapes == [*trials, ((1,), (3, 1))] + [((3,), (3, 3))] * 3
    assert sol.y == pytest.approx(solve_ivp(forced, (0, 1), FORCED_START, dt=1).y, rel=1e-15)


def test_a_vectorized_row_may_be_one_number():
    sol = solve_ivp(lambda t, y: [y[1], -1], (0, 2), [0, 0], vectorized=True)
    assert sol.y[:, -1] == pytest.approx([-2, -2])


def peak_memory(run):
    assert run().success
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def test_a_long_run_with_t_eval_uses_constant_memory():
    def run():
        return solve_ivp(
            lambda t, y: [-y[1], y[0]], (0, 2000), [1, 0], dt=0.1, t_eval=[5, 1999], relax=Energy()
        )

    assert peak_memory(run) < 150_000


@pytest.mark.parametrize(("order", "M"), [(4, 3), (8, 7)])
def test_memory_grows_with_the_nodes_and_not_the_stages(order, M):
    y0 = np.ones(200_000)

    def run():
        return solve_ivp(
            lambda t, y: -y, (0, 0.3), y0, order=order, dt=0.1, t_eval=[0.3], relax=Energy()
        )

    assert peak_memory(run) < (2 * M + 6.1) * y0.nbytes


def test_progress_bar(capsys):
    assert solve_ivp(oscillator, (0, 1), [1, 0], progress=True).success
    assert "100%" in capsys.readouterr().err


def test_as_a_method_of_scipy():
    def crossing(t, y):
        return y[0]

    times = np.linspace(0, 10, 31)
    options = {
        "relax": Energy(),
        "rtol": 1e-9,
        "atol": 1e-9,
        "dense_output": True,
        "events": crossing,
    }
    sol = scipy.integrate.solve_ivp(
        oscillator, (0, 10), [1, 0], method=DeC, t_eval=times, **options
    )
    assert sol.y[0] == pytest.approx(np.cos(times), abs=1e-8)
    assert (sol.y**2).sum(axis=0) == pytest.approx(1, rel=1e-14)
    assert sol.t_events[0] == pytest.approx(np.pi * np.array([0.5, 1.5, 2.5]), abs=1e-8)
    assert sol.sol(times).tolist() == sol.y.tolist()  # no interpolant was changed afterwards


@pytest.mark.parametrize("steps", [{"dt": 0.9}, {}])
def test_scipys_driver_takes_the_same_steps(steps):
    options = {"relax": Entropy(pendulum_energy, pendulum_gradient), **steps}
    ours = solve_ivp(pendulum, (0, 30), PENDULUM_START, **options)
    theirs = scipy.integrate.solve_ivp(pendulum, (0, 30), PENDULUM_START, method=DeC, **options)
    assert ours.success and theirs.success
    assert (theirs.t.tolist(), theirs.y.tolist(), theirs.nfev) == (
        ours.t.tolist(),
        ours.y.tolist(),
        ours.nfev,
    )


def test_scipys_driver_gets_the_failure():
    sol = scipy.integrate.solve_ivp(lambda t, y: y * np.nan, (0, 1), [1.0], method=DeC)
    assert not sol.success and "NaN" in sol.message
