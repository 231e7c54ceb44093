import pickle

import mpmath
import numpy as np
import pytest
import scipy.integrate
import sympy
from equations import FORCED_START, KEPLER_START, forced, kepler_energy
from reference import runge_kutta_step
from runs import finished
from sympy import Rational, cos, sin, sqrt

from rdec.derive import dec, method
from rdec.derive.codegen.common.lowering import lower
from rdec.runtime import DeC, Energy, Entropy, SymbolicODE, solve_ensemble, solve_ivp
from rdec.runtime.kernels import cache, machine
from rdec.runtime.ode.problem import symbolic

t, x, y, u, v, mu = sympy.symbols("t x y u v mu")
R = sqrt(x**2 + y**2)
KEPLER = SymbolicODE([u, v, -mu * x / R**3, -mu * y / R**3], [x, y, u, v], parameters={mu: 1})
HAMILTONIAN = (u**2 + v**2) / 2 - mu / R
CONSERVE = Entropy(HAMILTONIAN, conserve=True)
FORCED = SymbolicODE([sin(3 * t) * y - x * u, x + t**2, cos(x) - u], [x, y, u], time=t)
TIGHT = {"rtol": 1e-12, "atol": 1e-12}


@pytest.mark.parametrize(
    "scheme", [dec(4), dec(20, "legendre"), dec(5, variant="bDeCdu"), method("rk44")], ids=repr
)
def test_lanes_take_the_same_steps_as_vectors(scheme):
    sol = solve_ivp(FORCED, (0.25, 1), FORCED_START, scheme=scheme, dt=0.75)
    expected = runge_kutta_step(scheme.tableau, forced, 0.25, FORCED_START, 0.75)
    assert sol.y[:, 1] == pytest.approx(expected, rel=0, abs=2e-14)
    options = {"scheme": scheme, "relax": Energy([1, 2, 3]), "t_eval": np.linspace(0, 3, 17)}
    ours, plain = (solve_ivp(f, (0, 3), FORCED_START, dt=0.2, **options) for f in (FORCED, forced))
    assert ours.success and ours.y == pytest.approx(plain.y, abs=1e-13)
    assert ours.nfev == plain.nfev
    adaptive = solve_ivp(FORCED, (0, 3), FORCED_START, rtol=1e-9, atol=1e-9, **options)
    accurate = scipy.integrate.solve_ivp(
        forced, (0, 3), FORCED_START, t_eval=options["t_eval"], **TIGHT
    )
    assert adaptive.y == pytest.approx(accurate.y, abs=2e-8)


@pytest.mark.parametrize("relax", [CONSERVE, Entropy(HAMILTONIAN)], ids=["conserve", "balance"])
def test_a_thousand_orbits(relax):
    times = np.linspace(0, 2000 * np.pi, 778)
    sol = solve_ivp(
        KEPLER, times[[0, -1]], KEPLER_START, relax=relax, t_eval=times, rtol=1e-13, atol=1e-13
    )
    assert sol.success and sol.y[:, -1] == pytest.approx(KEPLER_START, abs=2e-9)
    assert kepler_energy(sol.y) == pytest.approx(-0.5, abs=4e-14)


def test_parameters_change_without_compiling(monkeypatch):
    assert solve_ivp(KEPLER, (0, 1), KEPLER_START, relax=CONSERVE, **TIGHT).success
    monkeypatch.setattr(cache, "load", None)
    sol = solve_ivp(KEPLER, (0, np.pi / 2), [1, 0, 0, 2], args=(4,), relax=CONSERVE, **TIGHT)
    assert sol.y[:, -1] == pytest.approx([-1, 0, 0, -2], abs=1e-11)


def test_events_dense_output_and_scipys_driver():
    options = {"relax": CONSERVE, "events": lambda t, y: y[1], "dense_output": True, **TIGHT}
    ours = solve_ivp(KEPLER, (0, 7), KEPLER_START, **options)
    theirs = scipy.integrate.solve_ivp(KEPLER, (0, 7), KEPLER_START, method=DeC, **options)
    for sol in ours, theirs:
        assert sol.t_events[0] == pytest.approx([0, np.pi, 2 * np.pi], abs=1e-10)
        assert sol.sol(np.pi) == pytest.approx([-1.6, 0, 0, -0.5], abs=1e-10)


def test_it_is_also_a_plain_function():
    assert FORCED(0.3, FORCED_START) == pytest.approx(forced(0.3, FORCED_START), rel=1e-15)
    copy = pickle.loads(pickle.dumps(FORCED))
    relax = Entropy(lambda y: y @ y, lambda y: 2 * y)
    runs = (solve_ivp(fun, (0, 1), FORCED_START, dt=0.1, relax=relax) for fun in (copy, forced))
    assert finished(next(runs)).y == pytest.approx(next(runs).y, abs=1e-12)


def test_sums_of_time_and_state_are_compensated():
    sol = solve_ivp(SymbolicODE([1], [x]), (0, 1e5), [1e5], dt=0.1, t_eval=[1e5], order=2)
    assert (sol.y[0, 0], sol.naccept) == (2e5, 10**6)


@pytest.fixture(params=["native", "portable"])
def instruction_set(request, monkeypatch):
    if request.param == "portable":
        monkeypatch.setattr(machine, "vector_lanes", lambda: 2)
        monkeypatch.setattr(machine, "vector_function", lambda name, arguments: None)
        monkeypatch.setattr(machine, "tuning_flags", list)
    symbolic._by_order.cache_clear()
    symbolic._built.cache_clear()


def test_every_function_is_translated(instruction_set):
    names = "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp log erf erfc floor ceiling"
    names += " Abs sign Heaviside gamma sec csc cot sech csch coth"
    expressions = [getattr(sympy, name)(mu) for name in names.split()]
    expressions += [
        sympy.acosh(1 + mu),
        sympy.atan2(mu, -1),
        mu**-7,
        mu ** Rational(5, 2),
        mu**mu,
        2**mu,
    ]
    expressions += [
        mu ** Rational(1, 3),
        sympy.exp(-mu),
        1 / (mu + sympy.pi),
        sympy.Max(mu, 0.5, mu**2),
    ]
    expressions += [
        sympy.Piecewise((mu, (mu > 0.2) & (mu <= 0.4)), (2, sympy.Ne(mu, 1)), (3, True))
    ]
    ode = SymbolicODE(expressions, sympy.symbols(f"z:{len(expressions)}"), parameters=[mu])
    for value in 0.3, 0.8:
        sol = solve_ivp(ode, (0, 1), np.zeros(len(expressions)), dt=1, order=1, args=(value,))
        expected = [float(e.subs(mu, sympy.Float(value, 30))) for e in expressions]
        assert sol.y[:, 1] == pytest.approx(expected, rel=2e-15)
    arguments = [
        *np.random.default_rng(1).uniform(-9, 9, 200),
        *np.arange(1, 9e4, 701) * np.pi / 2,
        1e-200,
        1e22,
    ]
    with mpmath.workdps(40):
        ode = SymbolicODE([sin(mu), cos(mu)], [x, y], parameters=[mu])
        for value in arguments:
            found = solve_ivp(ode, (0, 1), [0, 0], dt=1, order=1, args=(value,)).y[:, 1]
            exact = [float(f(value)) for f in (mpmath.sin, mpmath.cos)]
            assert np.all(abs(found - exact) <= 4 * np.spacing(np.abs(exact)))


def test_the_inline_logarithm_is_within_two_ulp():
    random = np.random.default_rng(1)
    arguments = [
        *random.uniform(0.5, 2, 300),
        *10 ** random.uniform(-299, 299, 100),
        *1 + random.normal(size=50) * 1e-9,
        *(1, 0.5**0.5, 2**0.5, 5e-324, 1e308),
    ]
    ode = SymbolicODE([sympy.log(mu)], [x], parameters=[mu])
    with mpmath.workdps(40):
        for value in arguments:
            found = solve_ivp(ode, (0, 1), [0], dt=1, order=1, args=(value,)).y[0, 1]
            assert abs(found - mpmath.log(value)) <= 2 * np.spacing(abs(found))


def test_common_parts_are_shared_and_half_powers_are_square_roots():
    code = [code for _, code in lower([x / R**3, y * (x**2 + y**2) ** -1.5, R]).statements]
    assert sum("sqrt" in line for line in code) == 1
    assert not any("pow" in line for line in code)


def test_names_of_symbols_never_reach_code():
    state = [sympy.Symbol('"""; import os #'), sympy.Function("q")(t)]
    ode = SymbolicODE([-state[1], state[0]], state)
    assert ode(0, np.array([1.0, 2.0])).tolist() == [-2, 1]
    assert solve_ivp(ode, (0, np.pi), [1, 0]).y[:, -1] == pytest.approx([-1, 0], abs=1e-3)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: SymbolicODE(["__import__('os')"], [x]), "SymPy expressions"),
        (lambda: SymbolicODE([x * mu], [x]), r"symbols \['mu'\]"),
        (lambda: SymbolicODE([x, y], [x]), "2 components"),
        (lambda: SymbolicODE([x, x], [x, x]), "twice"),
        (lambda: SymbolicODE([x], ["x"]), "SymPy symbols"),
        (lambda: SymbolicODE([sympy.besselj(0, x)], [x]), "besselj cannot be compiled"),
        (lambda: SymbolicODE([sympy.Function("sin")(x)], [x]), "cannot be compiled"),
        (lambda: SymbolicODE([sympy.I * x], [x]), "not a finite real"),
        (lambda: solve_ivp(KEPLER, (0, 1), [1, 0]), "state has 4"),
        (
            lambda: solve_ivp(KEPLER, (0, 1), KEPLER_START, args=(1, 2), relax=CONSERVE, **TIGHT),
            "parameters",
        ),
        (lambda: solve_ivp(FORCED, (0, 1), FORCED_START, relax=Entropy(t * x)), "depend on time"),
        (
            lambda: solve_ivp(forced, (0, 1), FORCED_START, relax=Entropy(x**2)),
            "needs a SymbolicODE",
        ),
        (lambda: Entropy(lambda y: y), "needs the gradient"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_bad_systems_name_their_cause(make, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        make()


def test_an_ensemble_equals_its_members_solved_one_by_one():
    starts = [[0.4, 0, 0, speed] for speed in np.linspace(1.5, 2, 9)] + [[0, 0, 0, 0]]
    masses = [(1 + k / 10,) for k in range(10)]
    options = {"relax": CONSERVE, "t_eval": [1, 30], **TIGHT}
    together = solve_ensemble(KEPLER, (0, 30), starts, member_args=masses, threads=3, **options)
    for start, mass, sol in zip(starts, masses, together, strict=True):
        assert np.array_equal(sol.y, solve_ivp(KEPLER, (0, 30), start, args=mass, **options).y)
    assert [sol.success for sol in together] == [True] * 9 + [False]


def test_an_ensemble_raises_the_users_exception():
    with pytest.raises(ZeroDivisionError):
        solve_ensemble(lambda t, y: [1 / float(y[0])], (0, 1), [[1], [0]], threads=2)
