from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from rdec.derive import InputError
from rdec.derive.laws.descriptions import Description, described_law
from rdec.derive.laws.entropy_pairs import check_entropy, entropy_flux, entropy_source
from rdec.derive.laws.equations import EQUATIONS, euler, shallow_water
from rdec.derive.laws.law import NORMAL, X
from rdec.derive.laws.states import Scope, state_formulas
from rdec.derive.laws.variables import Variables
from rdec.derive.laws.waves import Waves


def scalar(flux, entropy):
    return described_law(Description(["u"], [[f] for f in flux], entropy))


def without_closed_forms(description):
    return replace(description, entropy_flux=None, sound_speed=None)


def test_scalar_entropy_pairs():
    law = scalar(["u^2/2", "u"], "u^2/2")
    [u] = law.state
    assert entropy_flux(law) == (u**3 / 3, u**2 / 2)
    law = scalar(["x*u^2"], "u*log(u)")
    assert sympy.simplify(entropy_flux(law)[0].diff(u) - (sympy.log(u) + 1) * 2 * X[0] * u) == 0
    assert not law.keeps_bounds
    law = scalar(["-y*u", "x*u"], "exp(u)")
    assert entropy_source(law, entropy_flux(law)) == 0


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("name", EQUATIONS)
def test_built_in_entropy_fluxes_fit_and_are_those_that_would_be_derived(name, dimension):
    description = EQUATIONS[name](dimension)
    law = described_law(description)
    check_entropy(law)
    derived = entropy_flux(described_law(without_closed_forms(description)))
    assert [sympy.cancel(a - b) for a, b in zip(derived, law.entropy_flux, strict=True)] == [
        0
    ] * dimension


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"entropy": "h^2 + hu^2 + hv^2"}, "does not fit the flux in x.* h and hu"),
        ({"entropy": "(hu*u + hv*v + gravity*h^2*(1 + 1e-20))/2"}, "does not fit the flux"),
        ({"entropy": "(hu*u + 2*hv*v + gravity*h^2)/2"}, "does not fit the flux in y"),
        ({"entropy_flux": ["hu^3/h^2", "hv"]}, "entropy_flux in x does not fit"),
        ({"entropy": "h"}, "not convex"),
    ],
)
def test_an_entropy_that_does_not_fit_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        check_entropy(described_law(replace(shallow_water(2), **change)))


def test_an_identity_beyond_algebra_is_recognised():
    waves = Description(["a", "b"], [["b*(sin(a)^2 + cos(a)^2)", "a"]], "a^2 + b^2")
    check_entropy(described_law(waves))
    with pytest.raises(InputError, match="does not fit"):
        check_entropy(described_law(replace(waves, flux=[["b*(sin(a)^2 + cos(b)^2)", "a"]])))


@cache
def euler_waves(closed_forms):
    law = described_law(euler(2) if closed_forms else without_closed_forms(euler(2)))
    waves, jacobian = Waves(law), law.jacobians[0] * NORMAL[0] + law.jacobians[1] * NORMAL[1]
    return sympy.lambdify([*law.state, *NORMAL], [jacobian, waves.mean, waves.spread, waves.speed])


@given(*[st.floats(0.1, 10)] * 2, *[st.floats(-5, 5)] * 2, st.floats(0, 7), st.booleans())
def test_wave_speeds_bound_the_eigenvalues(rho, p, u, v, angle, closed_forms):
    state = rho, rho * u, rho * v, p / 0.4 + rho * (u * u + v * v) / 2
    A, mean, spread, speed = euler_waves(closed_forms)(*state, np.cos(angle), np.sin(angle))
    eigenvalues = np.linalg.eigvals(A).real
    slack = 1 if closed_forms else np.sqrt(1.5)
    assert spread == pytest.approx(slack * abs(eigenvalues - mean).max(), rel=1e-6)
    assert speed >= abs(eigenvalues).max() * (1 - 1e-6)


@pytest.mark.parametrize("equation", [euler, shallow_water])
@pytest.mark.parametrize("dimension", [1, 2])
def test_shocks_are_reconstructed_in_primitive_variables(equation, dimension):
    law = described_law(equation(dimension))
    variables, velocities = Variables(law), [*"uv"[:dimension]]
    names = ["rho", *velocities, "p"] if equation is euler else ["h", *velocities]
    assert variables.of_state == tuple(law.quantities[name] for name in names)
    assert [variables.express(w) for w in variables.of_state] == list(variables.symbols)
    assert [names[k] for k in variables.positive] == [x for x in names if x not in velocities]


@pytest.mark.parametrize(
    "texts",
    [
        {"p": "3", "u": "x", "rho": "2"},
        {"rho": "2", "rho_u": "2*x", "p": "3"},
        {"E": "3/(gamma - 1) + x^2", "u": "x", "rho": "2"},
    ],
)
def test_a_state_follows_from_any_variables_that_fix_it(texts):
    formulas = state_formulas(described_law(euler(1)), texts, "[initial]", Scope())
    assert [f.evaluate(5.0, 0.0) for f in formulas] == pytest.approx([2, 10, 32.5])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"variables": ["h", "x"]}, "'x', which is taken"),
        ({"variables": ["h", "h"]}, "'h', which is taken"),
        ({"parameters": {"exp": 1.0}}, "'exp', which is taken"),
        ({"variables": ["h", 'a"><b']}, "ASCII letters"),
        ({"positive": ["depth"]}, "'depth' is none of h, hu, u"),
        ({"variables": [f"a{k}" for k in range(13)]}, "can have 12 variables"),
        (
            {"primitive": {"a0": "h"} | {f"a{k + 1}": f"sin(a{k}) + cos(a{k})" for k in range(20)}},
            "more than 5,000 operations",
        ),
    ],
)
def test_bad_descriptions_name_their_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        described_law(replace(shallow_water(1), **change))


def test_a_still_component_has_no_flux_in_any_direction():
    flux = [["b", "a", "0", "0"], ["c", "0", "a", "0"]]
    assert described_law(Description("abcd", flux, "a^2 + b^2 + c^2 + d^2")).still == (3,)
    assert scalar(["0"], "u^2").still == described_law(euler(2)).still == ()
