"""Results with dense output that commit e214979 pickled. Never regenerate them.

Each solves q' = p, p' = -q from (1, 0), or the same for z = q + ip. The JSON file beside it has the
fields of the result, and the `states` that the release's own copy gave at some `times`.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

STORED = Path(__file__).with_name("stored")
#: The error that each run's tolerance or step allows.
ERRORS = {
    "v1_adaptive": 1e-8,
    "v1_fixed_relaxed": 2e-4,
    "v1_implicit": 1e-5,
    "v1_complex_backwards": 1e-8,
    "v1_events": 1e-8,
    "v1_scipy_method": 1e-8,
}


def loaded(name):
    result = pickle.loads((STORED / f"{name}.pickle").read_bytes())
    return result, json.loads((STORED / f"{name}.json").read_text())


def as_in_json(value):
    """Return arrays as lists, with a complex number as its two parts."""
    if isinstance(value, list):
        return [as_in_json(x) for x in value]
    if np.iscomplexobj(value):
        return np.stack([value.real, value.imag], axis=-1).tolist()
    return value.tolist() if isinstance(value, np.ndarray) else value


@pytest.mark.parametrize("name", ERRORS)
def test_every_field_is_restored_exactly(name):
    result, released = loaded(name)
    assert {key: as_in_json(x) for key, x in result.items() if key != "sol"} == released["fields"]


@pytest.mark.parametrize("name", ERRORS)
def test_dense_output_gives_what_it_gave_in_the_release(name):
    """To round-off, since another processor or BLAS may add the terms in another order."""
    result, released = loaded(name)
    states = as_in_json(result.sol(released["times"]))
    assert np.array(states) == pytest.approx(np.array(released["states"]), abs=1e-14)
    assert result.sol(result.t) == pytest.approx(result.y, abs=1e-14)


@pytest.mark.parametrize("name", ERRORS)
def test_dense_output_follows_the_exact_solution(name):
    result, _ = loaded(name)
    for t in np.linspace(result.t[0], result.t[-1], 25):
        exact = [np.exp(-1j * t)] if np.iscomplexobj(result.y) else [np.cos(t), -np.sin(t)]
        assert result.sol(t) == pytest.approx(exact, abs=ERRORS[name])


def test_the_events_are_the_zeros_of_q_and_of_p():
    result, _ = loaded("v1_events")
    assert np.concatenate(result.t_events) == pytest.approx([np.pi / 2, np.pi], abs=1e-8)
    assert result.status == 1 and result.sol.t_max == result.t_events[1][0]
