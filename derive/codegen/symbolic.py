"""One kernel for a symbolic system: its step loop, with the nodes of a sweep in vector lanes."""

from typing import Any

import sympy

from ..rendering import render
from ..schemes.dec import Scheme
from .constants import Constant, constant
from .lanes import VectorFunction, prelude
from .lowering import lower
from .plan import Combination, Pass, Place, Plan, plan
from .stages import description, layout
from .system import System


def symbolic_module(
    system: System,
    entropy: Any,
    scheme: Scheme,
    lanes: int,
    vector_function: VectorFunction,
) -> str:
    """Return the Cython module."""
    steps = plan(scheme, lanes)
    eta, gradient = system.entropy(sympy.S.Zero if entropy is None else entropy)
    slopes = lower(system.slopes, "lanes_")
    scalar = {"entropy": lower([eta], "scalar_"), "gradient": lower(gradient, "scalar_")}
    needs = layout(steps)
    slots = needs["rows_with_estimate"][1]
    seeds = [place for place in steps.seeds if place.slot]
    # The slopes stay in the workspace. Only the seeds of dense output are copied to vectors.
    needs |= dict.fromkeys(["rows", "rows_with_estimate"], (1, 1 + len(seeds)))
    needs["seed_slots"] = tuple(1 + seeds.index(x) if x.slot else 0 for x in steps.seeds)
    needs["workspace"] = 8 * lanes * len(system.state) * slots
    return render(
        "kernels/symbolic.pyx.j2",
        description=description(scheme),
        n=len(system.state),
        parameters=len(system.parameters),
        autonomous=not any(x.has(sympy.Symbol("t", real=True)) for x in system.slopes),
        slopes=slopes,
        seeds=seeds,
        layout=needs,
        **scalar,
        **prelude([slopes], scalar.values(), lanes, vector_function),
        **_step(steps, lanes),
    )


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
