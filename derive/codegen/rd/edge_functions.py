"""In: a law. Out: its functions for the edge scheme.

In these, w has the variables W, g their gradient, s a source, d a change of the state, and n is a
unit normal.
"""

import sympy

from ...formulas.functions import smooth_derivative
from ...laws.entropy_pairs import entropy_flux, entropy_source
from ...laws.law import NORMAL, Law, Vector, array_symbols, divergence, dot
from ...laws.variables import Variables
from ...laws.waves import Waves
from .pointwise import Functions, for_dry_land, shared_functions


def edge_functions(law: Law, variables: Variables) -> Functions:
    """Return all that the templates call."""
    waves = Waves(law)
    if law.is_water:
        return for_dry_land(law, shared_functions(law, waves)) | _of_water(law)
    return shared_functions(law, waves) | _of_any_law(law, waves, variables)


def _of_any_law(law: Law, waves: Waves, variables: Variables) -> Functions:
    W, express, size = variables.symbols, variables.express, len(law.names)
    by_component = list(zip(*law.flux, strict=True))
    flux = [express(dot(f, NORMAL)) for f in by_component]
    spread = express(waves.spread if law.sound_speed is None else law.sound_speed)
    mean, g = express(waves.mean), entropy_flux(law)
    slopes, source = array_symbols("g", size * len(law.flux)), array_symbols("s", size)
    changes = [
        s
        - express(divergence(f))
        - sum(_along(express(x), W, slopes[k * size :]) for k, x in enumerate(f))
        for s, f in zip(source, by_component, strict=True)
    ]
    direction = variables.change(array_symbols("d", size))
    entropy, terms = express(law.entropy), express(dot(law.variables, law.state))
    return {
        ("to_variables", "u"): list(variables.of_state),
        ("to_conserved", "w"): list(variables.state),
        ("time_derivative", "wgxs"): list(variables.change(tuple(changes))),
        ("normal_flux", "wxn"): flux,
        ("side", "wxn"): [*variables.state, *flux, mean - spread, mean + spread],
        ("times_jacobian", "wxnd"): [_along(f, W, direction) for f in flux],
        ("velocity_and_sound", "wx"): [*map(express, waves.velocity), express(waves.sound)],
        ("entropy_parts", "wx"): [
            entropy,
            sympy.Abs(entropy, evaluate=False) + sympy.Abs(terms, evaluate=False),
            -express(entropy_source(law, g)),
        ],
        ("entropy_variable", "w"): list(map(express, law.variables)),
        ("normal_entropy_flux", "wxn"): [express(dot(g, NORMAL))],
    }


def _along(expression: sympy.Expr, W: Vector, direction: Vector) -> sympy.Expr:
    return dot(tuple(smooth_derivative(expression, w) for w in W), direction)


def _of_water(law: Law) -> Functions:
    """W is the depth, the velocity and the level. The energy counts the height of the bed."""
    h, *velocity, level = array_symbols("w", len(law.names) + 1)
    u, gravity = tuple(velocity), law.parameters["gravity"]
    energy = h * (dot(u, u) / 2 + gravity * (level - h / 2))
    depth = sympy.Symbol("floored(u[0])", real=True)
    return {
        ("to_conserved", "w"): [h, *(h * a for a in u)],
        ("velocity_and_sound", "wx"): [*u, sympy.sqrt(gravity * h)],
        ("drag_per_speed", "u"): [gravity * depth ** sympy.Rational(-4, 3)],
        ("entropy_parts", "wx"): [energy, 3 * energy, sympy.S.Zero],
        ("entropy_variable", "w"): [gravity * level - dot(u, u) / 2, *u],
        ("normal_entropy_flux", "wxn"): [h * dot(u, NORMAL) * (dot(u, u) / 2 + gravity * level)],
    }
