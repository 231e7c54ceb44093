"""Several invariants at once."""

import math

import numpy as np
import pytest
import scipy.integrate
import sympy
from equations import KEPLER_START, kepler, kepler_energy, kepler_gradient
from hypothesis import given
from hypothesis import strategies as st

from rdec.runtime import DeC, Event, Invariants, SymbolicODE, solve_ivp

pytestmark = pytest.mark.filterwarnings("error")


def values(s):
    return np.array([kepler_energy(s), s[0] * s[3] - s[1] * s[2]])


BOTH = Invariants(values, lambda s: [kepler_gradient(s), [s[3], -s[2], -s[1], s[0]]])
x, y, u, v, mu = sympy.symbols("x y u v mu")
R = sympy.sqrt(x**2 + y**2)
KEPLER = SymbolicODE([u, v, -mu * x / R**3, -mu * y / R**3], [x, y, u, v], parameters={mu: 1})
H, L = (u**2 + v**2) / 2 - mu / R, x * v - y * u
STEPS = [{}, {"rtol": 1e-10, "atol": 1e-10}, {"dt": 0.05}, {"dt": 0.02, "order": 2}]


def drift(states, start):
    return abs(values(states).T - values(np.array(start, float))).max()


@pytest.mark.parametrize("steps", STEPS, ids=str)
@pytest.mark.parametrize("start", [KEPLER_START, (1, 0, 0, 1), (1, 0, 0, 1 + 1e-6)], ids=str)
@pytest.mark.parametrize("symbolic", [False, True])
def test_steps_outputs_and_events_hold_them(symbolic, start, steps):
    fun, relax = (KEPLER, Invariants([H, L])) if symbolic else (kepler, BOTH)
    event = Event(x) if symbolic else lambda t, s: s[0]
    call = {"relax": relax, "events": event, **steps}
    sol = solve_ivp(fun, (0, 20), start, dense_output=True, **call)
    times = np.linspace(0, 20, 301)
    sampled = solve_ivp(fun, (0, 20), start, t_eval=times, **call)
    assert sol.success and sampled.success
    assert len(sol.t_events[0]) >= 6
    for states in sol.y, sol.sol(times), sampled.y, sol.y_events[0].T:
        assert drift(states, start) < 2e-14


def test_the_error_grows_linearly():
    options = {"order": 8, "dt": 2 * math.pi / 50, "relax": BOTH}
    ends = [solve_ivp(kepler, (0, 2 * math.pi * k), KEPLER_START, **options) for k in (3, 30)]
    early, late = (abs(sol.y[:, -1] - KEPLER_START).max() for sol in ends)
    assert late / early == pytest.approx(10, rel=0.2)


@pytest.mark.parametrize("order", [3, 4, 6])
def test_the_order_is_kept(order):
    def error(steps):
        period = 2 * math.pi
        sol = solve_ivp(
            kepler, (0, period), KEPLER_START, order=order, dt=period / steps, relax=BOTH
        )
        return abs(sol.y[:, -1] - KEPLER_START).max()

    assert math.log2(error(200) / error(400)) > order - 0.3


def test_more_invariants_than_can_be_independent():
    lenz = v * L - mu * x / R, -u * L - mu * y / R
    sol = solve_ivp(KEPLER, (0, 200), KEPLER_START, relax=Invariants([H, L, *lenz, 2 * H + L]))
    assert sol.success
    assert drift(sol.y, KEPLER_START) < 2e-14
    assert np.hypot(*sol.y[:2]) + 0.6 * sol.y[0] == pytest.approx(0.64, abs=1e-13)  # the ellipse


@given(st.integers(0, 10**6), st.sampled_from(STEPS))
def test_linear_invariants_are_kept_unasked(seed, steps):
    """A ring of springs conserves its energy, its angular momentum, and its momentum."""
    start = np.random.default_rng(seed).normal(size=12)

    def pull(q):
        gaps = np.roll(q, -1, axis=0) - q
        tension = gaps * (1 + (gaps**2).sum(axis=1, keepdims=True) / 10)
        return tension - np.roll(tension, 1, axis=0)

    def held(s):
        q, p = s.reshape(2, 3, 2)
        squares = ((np.roll(q, -1, axis=0) - q) ** 2).sum(axis=1)
        energy = (p**2).sum() / 2 + (squares / 2 + squares**2 / 40).sum()
        return [energy, q[:, 0] @ p[:, 1] - q[:, 1] @ p[:, 0]]

    def jacobian(s):
        q, p = s.reshape(2, 3, 2)
        turn = np.array([[0, -1], [1, 0]])
        return [np.ravel([-pull(q), p]), np.ravel([p @ turn, -q @ turn])]

    def ring(t, s):
        return np.ravel([s[6:].reshape(3, 2), pull(s[:6].reshape(3, 2))])

    call = {"relax": Invariants(held, jacobian), "t_eval": np.linspace(0, 2, 14), **steps}
    sol = solve_ivp(ring, (0, 2), start, **call)
    assert sol.success
    for state in sol.y.T:
        assert held(state) == pytest.approx(held(start), abs=5e-13)
        momentum = (state - start)[6:].reshape(3, 2).sum(axis=0)
        assert momentum == pytest.approx([0, 0], abs=1e-13)


def test_through_scipy():
    sol = scipy.integrate.solve_ivp(kepler, (0, 20), KEPLER_START, DeC, relax=BOTH)
    assert sol.success and drift(sol.y, KEPLER_START) < 2e-14


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((values,), "needs the Jacobian"), (([],), "SymPy"), (([H], values), "leave it out")],
)
def test_bad_invariants(arguments, message):
    with pytest.raises(TypeError, match=message):
        Invariants(*arguments)
