import runpy
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import scipy.integrate
import sympy
from equations import KEPLER_START, kepler, kepler_energy, kepler_gradient
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.linalg import expm

from rdec.derive import dec, tableau, verify
from rdec.runtime import Energy, Entropy, Event, ImplicitDeC, Invariants, SymbolicODE, solve_ivp

t, a, b, c, k = sympy.symbols("t a b c k")
#: At t = 1e11, from the Test Set for IVP Solvers (Mazzia and Magherini, 2008).
ROBERTSON_END = [0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050]


def robertson(t, y):
    slow, fast = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return [-slow, slow - fast, fast]


def robertson_jacobian(t, y):
    slow, fast = np.array([0.04, -1e4 * y[2], -1e4 * y[1]]), np.array([0, 6e7 * y[1], 0])
    return np.array([-slow, slow - fast, fast])


def forced(t, y, k=1e6):
    """Prothero and Robinson's problem, whose solution is sin(3 t)."""
    return -k * (y - np.sin(3 * t)) + 3 * np.cos(3 * t)


ROBERTSON = {
    "differences": (robertson, {}),
    "dense": (robertson, {"jac": robertson_jacobian}),
    "sparse": (robertson, {"jac": lambda t, y: sparse.csr_array(robertson_jacobian(t, y))}),
    "pattern": (robertson, {"jac_sparsity": [[1, 1, 1], [1, 1, 1], [0, 1, 0]]}),
    "vectorized": (robertson, {"vectorized": True}),
    "symbolic": (SymbolicODE(robertson(t, [a, b, c]), [a, b, c]), {}),
}


@pytest.mark.parametrize("form", ROBERTSON)
@pytest.mark.parametrize("floor", [1e-6, 1])
def test_robertson_is_right_at_every_tolerance(form, floor):
    """Far below atol, a concentration with the wrong sign would blow the solution up."""
    fun, options = ROBERTSON[form]
    for tol in np.logspace(-1, -10, 73 if form == "symbolic" else 7):
        sol = solve_ivp(
            fun, (0, 1e11), [1, 0, 0], "implicit", rtol=tol, atol=tol * floor, **options
        )
        assert sol.success and sol.naccept < 400 and sol.njev and sol.nlu
        assert sol.y[:, -1] == pytest.approx(ROBERTSON_END, rel=3 * tol, abs=3 * tol * floor)


@pytest.mark.parametrize("is_symbolic", [False, True])
@pytest.mark.parametrize("stiffness", [1e2, 1e6, 1e10])
def test_a_forced_problem_is_right_between_the_steps(is_symbolic, stiffness):
    slope = -k * (a - sympy.sin(3 * t)) + 3 * sympy.cos(3 * t)
    fun = SymbolicODE([slope], [a], time=t, parameters={k: 1}) if is_symbolic else forced
    times = np.linspace(0, 10, 500)
    for tol in np.logspace(-2, -10, 9):
        sol = solve_ivp(fun, (0, 10), [0], "implicit", times, args=(stiffness,), rtol=tol, atol=tol)
        assert abs(sol.y[0] - np.sin(3 * times)).max() < 10 * tol


@pytest.mark.parametrize("nodes", [1, 3, 5, 7])
@pytest.mark.parametrize("z", [-0.7, -300, -1 + 20j])
def test_a_fixed_step_is_radau_iia(nodes, z):
    """Whose stability function is the Pade approximant below the diagonal."""
    from mpmath import mp

    with mp.workdps(40):
        p, q = mp.pade([1 / mp.factorial(n) for n in range(2 * nodes)], nodes - 1, nodes)
        expected = complex(mp.polyval(p[::-1], z) / mp.polyval(q[::-1], z))
    sol = solve_ivp(lambda t, y: z * y, (0, 1), [1 + 0 * z], "implicit", dt=1, order=2 * nodes - 1)
    assert sol.y[0, -1] == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
def test_a_fixed_imex_step_is_a_pair_whose_order_is_proved(order):
    L, h, y0 = np.array([[-30.0, 5], [1, -2]]), 0.3, np.array([1.0, 0.5])

    def mild(t, y):
        return np.array([np.sin(y[1]) + t, y[0] * y[1]])

    radau = dec(nodes="radau", subintervals=2, variant="collocation") if order > 1 else None
    theta = radau.tableau.A if radau else sympy.ones(1)
    s = theta.rows
    explicit, implicit = sympy.zeros(1 + order * s), sympy.zeros(1 + order * s)
    explicit[1 : 1 + s, 0] = theta * sympy.ones(s, 1)
    for first in range(1, 1 + order * s, s):
        implicit[first : first + s, first : first + s] = theta
        if first > 1:
            explicit[first : first + s, first - s : first] = theta
    weights = {"b": list(explicit[-1, :]), "b_implicit": list(implicit[-1, :])}
    assert verify(tableau(explicit, A_implicit=implicit, **weights)).order == order

    explicit, implicit = np.array(explicit, float), np.array(implicit, float)
    U, matrix = (
        np.tile(y0, (len(explicit), 1)),
        np.eye(2 * len(explicit)) - h * np.kron(implicit, L),
    )
    for _ in range(order):
        known = y0 + h * explicit @ mild(h * explicit.sum(axis=1), U.T).T
        U = np.linalg.solve(matrix, known.ravel()).reshape(-1, 2)
    sol = solve_ivp(lambda t, y: L @ y + mild(t, y), (0, h), y0, "imex", jac=L, dt=h, order=order)
    assert sol.y[:, -1] == pytest.approx(U[-1], abs=1e-13)


@given(st.integers(0, 10**6), st.integers(1, 6))
def test_a_stiff_linear_system_follows_its_exponential(seed, n):
    rng = np.random.default_rng(seed)
    basis, turn = np.linalg.qr(rng.normal(size=(n, n)))[0], rng.normal(size=(n, n))
    A = basis * -(10 ** rng.uniform(-1, 6, n)) @ basis.T + 3 * (turn - turn.T)
    y0 = rng.normal(size=n)
    sol = solve_ivp(lambda t, y: A @ y, (0, 2), y0, "implicit", None, True, rtol=1e-7, atol=1e-7)
    for time in 1e-5, 0.03, 2:
        assert sol.sol(time) == pytest.approx(expm(time * A) @ y0, abs=2e-6)


def test_a_small_pivot_gives_no_wrong_answer():
    """With the right h, a diagonal entry of I - h lambda J vanishes while the matrix is regular."""
    ode = SymbolicODE([k * a + 50 * b, -50 * a - 20 * b], [a, b], parameters={k: 1})
    for shift in 1, (6 + 81 ** (1 / 3) - 9 ** (1 / 3)) / 30:  # lambda for one and three nodes
        for miss in 0, 1e-16, 1e-13, 1e-9:
            A, h = np.array([[10, 50], [-50, -20]]), (1 + miss) / (10 * shift)
            options = {"dt": h, "order": 1 if shift == 1 else 5}
            sol = solve_ivp(ode, (0, h), [1, 1], "implicit", args=(10,), **options)
            pivoted = solve_ivp(
                lambda t, y, A=A: A @ y, (0, h), [1, 1], "implicit", jac=A, **options
            )
            if sol.success:
                assert sol.y[:, -1] == pytest.approx(pivoted.y[:, -1], abs=1e-10)
            else:
                assert "dt" in sol.message
            sol = solve_ivp(ode, (0, 1), [1, 1], "implicit", args=(10,), first_step=h, rtol=1e-8)
            assert sol.y[:, -1] == pytest.approx(expm(A) @ [1, 1], abs=1e-6)


def heat(n):
    x = np.arange(1, n + 1) / (n + 1)
    return np.sin(np.pi * x), sparse.diags([1.0, -2, 1], [-1, 0, 1], (n, n), "csr") * (n + 1) ** 2


@pytest.mark.parametrize("option", ["jac", "jac_sparsity"])
def test_a_banded_problem_takes_memory_in_proportion(option):
    y0, L = heat(20_000)
    tracemalloc.start()
    sol = solve_ivp(lambda t, y: L @ y, (0, 0.1), y0, "implicit", [0.1], rtol=1e-5, **{option: L})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sol.y[:, 0] == pytest.approx(np.exp(-0.1 * np.pi**2) * y0, abs=1e-5)
    assert peak < 2000 * y0.size and sol.nfev < 500


def test_a_sparse_problem_that_is_not_banded():
    mode, line = heat(30)
    L, y0 = sparse.kronsum(line, line), np.outer(mode, mode).ravel()
    sol = solve_ivp(lambda t, y: L @ y, (0, 0.1), y0, "implicit", rtol=1e-7, jac_sparsity=L)
    assert sol.y[:, -1] == pytest.approx(np.exp(0.1 * (L @ y0)[0] / y0[0]) * y0, abs=1e-6)


def test_a_dense_jacobian_that_cannot_fit_is_refused():
    with pytest.raises(ValueError, match="give jac_sparsity"):
        solve_ivp(lambda t, y: -y, (0, 1), np.ones(10**6), "implicit")


@pytest.mark.parametrize("dt", [None, 0.1])
def test_a_jacobian_that_is_not_finite_ends_the_run_with_its_results(dt):
    def jac(t, y):
        return [[-1.0 if t < 1 else np.nan]]

    sol = solve_ivp(lambda t, y: -y, (0, 9), [1], "implicit", jac=jac, dt=dt)
    assert not sol.success and "Jacobian is NaN" in sol.message and sol.t[-1] > 0.9
    assert sol.y[0] == pytest.approx(np.exp(-sol.t), rel=1e-3)


def test_a_singular_step_ends_a_fixed_run():
    sol = solve_ivp(lambda t, y: 2 * y, (0, 1), [1], "implicit", jac=[[2]], dt=0.5, order=1)
    assert not sol.success and "singular" in sol.message and sol.y.tolist() == [[1]]


@pytest.mark.parametrize("wrong", [0, -1, -1e5, -1e12, -1e20, 1e9])
def test_a_wrong_jacobian_costs_time_but_not_accuracy(wrong):
    count = iter(range(10**5))

    def fun(t, y):
        next(count)
        return forced(t, y, 100)

    try:
        sol = solve_ivp(fun, (0, 1), [0], "implicit", jac=lambda t, y: [[wrong]], rtol=1e-6)
    except StopIteration:
        assert abs(wrong) > 1e4
    else:
        assert sol.success and sol.t[-1] == 1
        assert sol.y[0] == pytest.approx(np.sin(3 * sol.t), abs=1e-5)


@pytest.mark.parametrize("form", ["dense", "symbolic"])
def test_events(form):
    fun, options = ROBERTSON[form]
    half = Event(a - 0.5 if form == "symbolic" else lambda t, y: y[0] - 0.5, terminal=True)
    tight = {"events": half, "rtol": 1e-9, "atol": 1e-12}
    sol = solve_ivp(fun, (0, 1e5), [1, 0, 0], "implicit", **tight, **options)
    check = scipy.integrate.solve_ivp(
        robertson, (0, sol.t[-1]), [1, 0, 0], "Radau", rtol=1e-10, atol=1e-13
    )
    assert sol.status == 1 and check.y[0, -1] == pytest.approx(0.5, abs=1e-8)


@pytest.mark.parametrize("dt", [None, 0.05])
@pytest.mark.parametrize("kind", ["entropy", "invariants"])
def test_an_invariant_holds_at_outputs(dt, kind):
    relax = Entropy(kepler_energy, kepler_gradient, conserve=True)
    if kind == "invariants":
        relax = Invariants(lambda y: [kepler_energy(y)], lambda y: [kepler_gradient(y)])
    times = np.linspace(0, 4 * np.pi, 77)
    sol = solve_ivp(kepler, times[[0, -1]], KEPLER_START, "implicit", times, relax=relax, dt=dt)
    assert sol.success and np.ptp(kepler_energy(sol.y)) < 1e-13
    assert sol.y[:, -1] == pytest.approx(KEPLER_START, abs=0.02)


@pytest.mark.parametrize("method", ["implicit", "imex"])
def test_a_stiff_energy_falls(method):
    _, L = heat(50)
    y0 = np.random.default_rng(1).normal(size=50)
    sol = solve_ivp(lambda t, y: L @ y, (0, 0.3), y0, method, jac=L, relax=Energy(), rtol=1e-6)
    assert sol.success and sol.naccept < 100 and np.all(np.diff((sol.y**2).sum(axis=0)) < 0)
    assert sol.y[:, -1] == pytest.approx(expm(0.3 * L.toarray()) @ y0, abs=1e-5)


def test_the_class_runs_under_scipy():
    options = {"rtol": 1e-8, "atol": 1e-14, "jac": robertson_jacobian, "dense_output": True}
    sol = scipy.integrate.solve_ivp(robertson, (0, 1e11), [1, 0, 0], ImplicitDeC, **options)
    assert sol.sol(1e11) == pytest.approx(ROBERTSON_END, rel=1e-6) and sol.njev and sol.nlu


def test_a_jacobian_takes_args_and_time_runs_backwards():
    def jac(t, y, k):
        return [[-k]]

    sol = solve_ivp(forced, (0, -2), [0], "implicit", args=(-1e6,), jac=jac, rtol=1e-8, atol=1e-8)
    assert sol.y[0, -1] == pytest.approx(np.sin(-6), abs=1e-7)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
def test_imex_has_its_order_with_a_nonlinear_stiff_part(order):
    def fun(t, y):
        return -(y**3) + np.cos(t) * y

    options = {"jac": lambda t, y: -3 * y**2, "order": order}
    exact = scipy.integrate.solve_ivp(fun, (0, 1), [0.7], "DOP853", rtol=1e-13, atol=1e-15).y[0, -1]
    steps = (1 / 64, 1 / 128) if order < 5 else (1 / 16, 1 / 32)
    errors = [
        solve_ivp(fun, (0, 1), [0.7], "imex", dt=h, **options).y[0, -1] - exact for h in steps
    ]
    assert np.log2(abs(errors[0] / errors[1])) > order - 0.2


@pytest.fixture(scope="module")
def kdv():
    return runpy.run_path(Path(__file__).parents[3] / "examples" / "kdv.py")


def test_a_relaxed_solitons_error_grows_linearly(kdv):
    for relax, growth in (kdv["energy"], 1), (None, 2):
        times, errors, _ = kdv["run"](400, 0.2, relax)
        assert np.log2(errors[-1] / np.interp(200, times, errors)) == pytest.approx(
            growth, abs=0.15
        )


def test_adaptive_imex_takes_steps_beyond_the_stiff_limit(kdv):
    y0, stiff = np.fft.rfft(kdv["soliton"](0)), -(kdv["ik"] ** 3)
    sol = solve_ivp(kdv["kdv"], (0, 4), y0, "imex", jac=stiff, rtol=1e-7, atol=1e-7)
    assert np.fft.irfft(sol.y[:, -1]) == pytest.approx(kdv["soliton"](4), abs=1e-7)
    assert np.median(np.diff(sol.t)) * abs(stiff).max() > 50


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("imex", {}, "needs jac"),
        ("implicit", {"order": 14}, "orders 1 to 13"),
        ("implicit", {"nodes": "lobatto"}, "Radau nodes"),
        ("implicit", {"jac": np.eye(3)}, "shape"),
        ("implicit", {"jac_sparsity": np.eye(3)}, "shape"),
    ],
)
def test_bad_options(method, options, words):
    with pytest.raises(ValueError, match=words):
        solve_ivp(lambda t, y: -y, (0, 1), [1, 2], method, **options)
