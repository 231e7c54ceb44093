import numpy as np
import pytest
import sympy
from equations import oscillator
from hypothesis import given
from hypothesis import strategies as st

from rdec.runtime import Energy, Event, SymbolicODE, solve_ivp

TIGHT = {"rtol": 1e-11, "atol": 1e-11}


def event(function, **attributes):
    function.__dict__.update(attributes)
    return function


def still(t, y):
    return [0.0]


def test_direction_and_states():
    events = [event(lambda t, y: y[0], direction=d) for d in (0, 1, -1)]
    sol = solve_ivp(oscillator, (0, 10), [1, 0], events=events, relax=Energy(), **TIGHT)
    for times, expected in zip(sol.t_events, ([0.5, 1.5, 2.5], [1.5], [0.5, 2.5]), strict=True):
        assert times == pytest.approx(np.pi * np.array(expected), abs=1e-10)
    assert sol.y_events[0] == pytest.approx(np.array([[0, 1], [0, -1], [0, 1]]), abs=1e-14)
    assert sol.status == 0


@pytest.mark.parametrize(("terminal", "turns"), [(True, 0.5), (3, 2.5)])
def test_a_terminal_event_ends_the_run(terminal, turns):
    stop = event(lambda t, y: y[0], terminal=terminal)
    sol = solve_ivp(oscillator, (0, np.inf), [1, 0], events=stop, dense_output=True, **TIGHT)
    assert sol.status == 1 and sol.success
    assert sol.t[-1] == sol.t_events[0][-1] == sol.sol.t_max == pytest.approx(np.pi * turns)
    assert sol.y[:, -1].tolist() == sol.y_events[0][-1].tolist()


def test_a_terminal_event_before_every_requested_time():
    stop = event(lambda t, y: y[0], terminal=True)
    later = event(lambda t, y: t - 1.6)
    sol = solve_ivp(oscillator, (0, 10), [1, 0], events=[stop, later], t_eval=[1.58, 9])
    assert sol.status == 1 and sol.t_events[0] == pytest.approx([np.pi / 2], abs=1e-2)
    assert (sol.y.shape, sol.t.shape, sol.y_events[1].shape) == ((2, 0), (0,), (0, 2))


def test_backwards_in_time():
    stop = event(lambda t, y, level: y[0] - level, terminal=True)
    sol = solve_ivp(lambda t, y, level: y, (0, -2), [1], events=stop, args=(0.5,), **TIGHT)
    assert sol.t[-1] == pytest.approx(np.log(0.5), abs=1e-10)


@pytest.mark.parametrize("unit", [1e-15, 1, 1e15])
def test_many_crossings_in_one_step_on_any_time_scale(unit):
    sol = solve_ivp(
        still,
        (0.5 * unit, 200.5 * unit),
        [1],
        dt=1e3 * unit,
        events=lambda t, y: np.sin(np.pi * t / unit),
    )
    assert len(sol.t) == 2
    assert sol.t_events[0] / unit == pytest.approx(np.arange(1, 201), rel=1e-14)


def test_two_crossings_close_together():
    sol = solve_ivp(
        lambda t, y: [1.0], (0, 10), [0], dt=10, events=lambda t, y: (y[0] - 3.3) ** 2 - 1e-10
    )
    assert sol.t_events[0] == pytest.approx([3.3 - 1e-5, 3.3 + 1e-5], abs=1e-10)


def test_zeros_at_the_ends_of_steps_count_once():
    sol = solve_ivp(still, (0, 3), [1], dt=1, events=lambda t, y: t * (t - 1) * (t - 3))
    assert sol.t_events[0].tolist() == [0, 1, 3]


def test_an_event_function_with_a_jump():
    sol = solve_ivp(still, (0, 3), [1], dt=3, events=lambda t, y: 1 if t < 1.234 else -1)
    assert sol.t_events[0] == pytest.approx([1.234], rel=1e-14)


@pytest.mark.parametrize("condition", [lambda t, y: y[0] < 5, lambda t, y: y[0] > 5])
def test_a_condition_fires_when_it_changes(condition):
    sol = solve_ivp(lambda t, y: [1.0], (0, 10), [0.0], events=Event(condition, terminal=True))
    assert sol.t_events[0] == pytest.approx([5])


def test_a_sign_that_changes_between_steps():
    calls = []

    def spring(t, y):
        calls.append(t)
        return [y[1], -y[0]]

    budget = Event(lambda t, y: 500.5 - len(calls), terminal=True)
    assert solve_ivp(spring, (0, 300), [1, 0], events=budget).status == 1
    assert len(calls) < 600


q, p, time, level = sympy.symbols("q p t level")
SPRING = SymbolicODE([p, -q], [q, p], time=time, parameters={level: 0.5})


@pytest.mark.parametrize("options", [TIGHT, {"dt": 0.01}, {"method": "DOP853", "rtol": 1e-9}])
def test_symbolic_events(options):
    events = [Event(q - level, direction=1), Event(q > level, direction=-1), Event(time - 2)]
    sol = solve_ivp(SPRING, (0, 14), [1, 0], events=events, **options)
    for found, thirds in zip(sol.t_events[:2], ([5, 11], [1, 7, 13]), strict=True):
        assert found == pytest.approx(np.pi / 3 * np.array(thirds), abs=1e-5)
    assert sol.t_events[2] == pytest.approx([2])


@given(st.floats(1e-7, 1))
def test_a_symbolic_event_that_is_barely_reached(depth):
    event = Event(q + level, terminal=3)
    sol = solve_ivp(
        SPRING, (0, np.inf), [1, 0], events=event, args=(1 - depth,), rtol=1e-13, atol=0
    )
    angle = np.arccos(1 - depth)
    assert sol.t_events[0] == pytest.approx([np.pi - angle, np.pi + angle, 3 * np.pi - angle])
    assert sol.t[-1] == sol.t_events[0][-1]


def test_a_symbolic_event_needs_its_symbols():
    with pytest.raises(TypeError, match="needs a SymbolicODE"):
        solve_ivp(lambda t, y: -y, (0, 1), [1], events=Event(q))
    with pytest.raises(ValueError, match="has the symbols"):
        solve_ivp(SPRING, (0, 1), [1, 0], events=Event(sympy.Symbol("z")))
