"""One kernel for a symbolic system: its equation, with the nodes of a sweep in vector lanes."""

from collections.abc import Sequence
from typing import Any, Literal

import sympy

from ...rendering import render
from ...schemes.dec import Scheme
from ..common.constants import Constant, constant
from ..common.lanes import VectorFunction, prelude
from ..common.lowering import lower
from .elimination import elimination
from .plan import Combination, Pass, Place, Plan, plan
from .stages import description, layout
from .system import System


def symbolic_module(
    system: System,
    held: Sequence[Any],
    events: Sequence[Any],
    scheme: Scheme | int | Literal["implicit"],
    lanes: int,
    vector_function: VectorFunction,
) -> str:
    """Return the Cython module.

    Args:
        system: The equation.
        held: An entropy, several invariants, or nothing.
        events: The expressions whose zeros are located.
        scheme: A tableau to run as it is, the number of Gauss nodes of adaptive sweeps, or
            "implicit" for sweeps on any number of Radau nodes.
        lanes: The doubles in a vector register.
        vector_function: Names the C library's functions for whole registers.
    """
    slopes = lower(system.slopes, "lanes_")
    pairs = [system.entropy(eta) for eta in held]
    values = lower([value for value, _ in pairs], "scalar_")
    gradient = lower([x for _, row in pairs for x in row], "scalar_")
    conditions = [lower([system.event(x)], "scalar_") for x in events]
    scalar = [values, gradient, *conditions]
    if isinstance(scheme, str):
        step = _implicit(system)
        scalar.append(step["jacobian"])
    else:
        step = (
            _collocation(system, scheme, lanes)
            if isinstance(scheme, int)
            else _fixed(system, scheme, lanes)
        )
        step["functions"] += ["step_in_lanes", "expose_seeds"]
    step["functions"] += ["slopes", "slope_at"]
    step["functions"] += ["entropy", "gradient"] * bool(held) + ["event"] * bool(events)
    return render(
        "ode/driver/symbolic.pyx.j2",
        n=len(system.state),
        parameters=len(system.parameters),
        autonomous=not any(x.has(sympy.Symbol("t", real=True)) for x in system.slopes),
        slopes=slopes,
        entropy=values if held else None,
        gradient=gradient,
        events=conditions,
        **prelude([slopes], scalar, lanes, vector_function),
        **step,
    )


def _collocation(system: System, nodes: int, lanes: int) -> dict[str, Any]:
    velocities = system.velocities()
    integrated = [i for i in range(len(system.state)) if i not in velocities]
    needed = set().union(*(system.slopes[i].free_symbols for i in integrated))
    swept = [i for i in integrated if system.components[i] in needed]
    step, dense = -(-nodes // lanes), -(-2 * nodes // lanes)
    return {
        "method": "gauss",
        "functions": ["refine"],
        "layout": {
            "workspace": 8 * lanes * len(system.state) * (step + dense),
            "is_rough": system.is_rough(),
        },
        "nodes": nodes,
        # The registers that hold the nodes of a step, those of dense output, and a row of the
        # tables for each.
        "step": step,
        "dense": dense,
        "narrow": 8 // lanes,
        "wide": 16 // lanes,
        "integrated": integrated,
        "swept": swept,
        "late": [i for i in integrated if i not in swept],
        "positions": list(velocities),
        "velocities": list(velocities.values()),
    }


def _implicit(system: System) -> dict[str, Any]:
    jacobian = system.jacobian()
    tables = elimination(len(system.state), jacobian)
    return {
        "method": "radau",
        "functions": ["jacobian", "factor", "damp", "sweep_in_lanes"],
        "layout": {"workspace": 72 * len(tables["ROWS"])},
        "jacobian": lower(list(jacobian.values()), "scalar_"),
        "entries": len(tables["ROWS"]),
        "tables": tables,
    }


def _fixed(system: System, scheme: Scheme, lanes: int) -> dict[str, Any]:
    steps = plan(scheme, lanes)
    needs = layout(steps)
    slots = needs["rows_with_estimate"][1]
    seeds = [place for place in steps.seeds if place.slot]
    # The slopes stay in the workspace. Only the seeds of dense output are copied to vectors.
    needs |= dict.fromkeys(["rows", "rows_with_estimate"], (1, 1 + len(seeds)))
    needs["seed_slots"] = tuple(1 + seeds.index(x) if x.slot else 0 for x in steps.seeds)
    needs["workspace"] = 8 * lanes * len(system.state) * slots
    return _step(steps, lanes) | {
        "method": "tableau",
        "functions": ["estimate"] * bool(steps.error),
        "layout": needs,
        "description": description(scheme),
        "seeds": seeds,
    }


def _step(steps: Plan, lanes: int) -> dict[str, Any]:
    passes = [_registers(stages, lanes) for stages in steps.passes + steps.check_passes]
    return {
        "looped": steps.looped,
        "registers": max(map(len, passes), default=1),
        "first_weight": constant(steps.first_weight),
        "passes": passes[: len(steps.passes)],
        "checks": passes[len(steps.passes) :],
        "evaluations": sum(len(x.c) for x in steps.passes[: 1 if steps.looped else None]),
        "check_evaluations": sum(len(x.c) for x in steps.check_passes),
        "increment": _terms(steps.increment),
        "error": steps.error and _terms(steps.error),
    }


def _terms(combination: Combination) -> list[tuple[Constant, Place]]:
    return [(constant(a), place) for place, a in combination.items()]


def _registers(stages: Pass, lanes: int) -> list[dict[str, Any]]:
    """Cut a pass into registers. Spare lanes repeat the last stage, so they stay harmless."""
    registers = []
    for first in range(0, len(stages.c), lanes):
        members = [min(first + lane, len(stages.c) - 1) for lane in range(lanes)]
        states = [stages.states[m] for m in members]
        places = dict.fromkeys(place for state in states for place in state)
        weights = stages.weights.items()
        registers.append(
            {
                "slot": stages.places[first].slot,
                "c": [constant(stages.c[m]) for m in members],
                "columns": [
                    ([constant(x.get(p, sympy.S.Zero)) for x in states], p) for p in places
                ],
                "weights": [(m - first, constant(b)) for m, b in weights if m in members],
            }
        )
    return registers
