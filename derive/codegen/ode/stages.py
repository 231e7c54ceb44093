"""Stage kernels for states of any length, vectorised across the components."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ...rendering import render
from ...schemes.dec import DeCScheme, Scheme
from ..common.constants import Constant, constant
from .plan import Combination, Pass, Place, Plan, is_looped, plan


@dataclass(frozen=True)
class Loop:
    """One fused loop over the components. Its vectors are numbered from 0."""

    name: str
    vectors: int
    #: For each result, its coefficients with the vector that each multiplies.
    rows: tuple[tuple[tuple[Constant, int], ...], ...]
    #: The vectors that states overwrite. If there are none, the one result is an increment.
    targets: tuple[int, ...]


class _Loops:
    """The distinct loops of one kernel. Passes with the same coefficients share one."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self.known: dict[Any, Loop] = {}

    def call(
        self, role: str, results: Sequence[Combination], targets: Sequence[Place] = ()
    ) -> dict[str, Any]:
        places = list(dict.fromkeys(chain(*results, targets)))
        number = {place: r for r, place in enumerate(places)}
        rows = tuple(tuple((constant(a), number[p]) for p, a in x.items()) for x in results)
        loop = Loop(f"{self.prefix}_{role}", len(places), rows, tuple(number[p] for p in targets))
        loop = self.known.setdefault((rows, loop.targets), loop)
        return {"loop": loop, "slots": [place.slot for place in places]}

    def stages(self, role: str, stages: Pass) -> dict[str, Any]:
        return self.call(role, stages.states, stages.places) | {
            "c": [constant(c) for c in stages.c],
            "targets": [place.slot for place in stages.places],
            "weights": [(m, stages.places[m].slot, constant(b)) for m, b in stages.weights.items()],
        }


def stage_module(scheme: Scheme) -> str:
    """Return the Cython module of one scheme. It lists its kernel under the key "scheme"."""
    return stage_library({"scheme": scheme})


def stage_library(schemes: Mapping[str, Scheme], orders: Mapping[int, str] | None = None) -> str:
    """Return one module for several schemes. `orders` tells which of them serves an order."""
    kernels = [_kernel(name, scheme) for name, scheme in schemes.items()]
    return render("ode/methods/tableau/stages.pyx.j2", kernels=kernels, orders=orders)


def description(scheme: Scheme) -> str:
    """Return a heading for a kernel. A user's name for a tableau does not go into code."""
    if not isinstance(scheme, DeCScheme):
        return f"An explicit Runge-Kutta method with {scheme.stages} stages"
    return scheme.name.partition(" with ")[0] if is_looped(scheme) else scheme.name


def layout(steps: Plan) -> dict[str, Any]:
    """Return what the runtime must know to run a plan."""

    def needs(passes: list[Pass]) -> tuple[int, int]:
        slots = (place.slot for stages in passes for place in stages.places)
        return max((len(stages.c) for stages in passes), default=1), 1 + max(slots, default=0)

    return {
        "order": steps.order,
        "error_order": steps.error_order,
        "looped": steps.looped,
        "rows": needs(steps.passes),
        "rows_with_estimate": needs(steps.passes + steps.check_passes),
        "seed_slots": tuple(place.slot for place in steps.seeds),
        "seed_nodes": tuple(constant(node).value for node in steps.seeds.values()),
    }


def _kernel(name: str, scheme: Scheme) -> dict[str, Any]:
    steps, loops = plan(scheme), _Loops(name)
    roles = (
        ["euler", "sweep"] if steps.looped else [f"pass{k + 1}" for k in range(len(steps.passes))]
    )
    return {
        "name": name,
        "description": description(scheme),
        "looped": steps.looped,
        "first_weight": constant(steps.first_weight),
        "passes": [loops.stages(*pair) for pair in zip(roles, steps.passes, strict=True)],
        "increment": loops.call("increment", [steps.increment]),
        "checks": [loops.stages(f"check{k + 1}", x) for k, x in enumerate(steps.check_passes)],
        "error": steps.error and loops.call("error", [steps.error]),
        "loops": list(loops.known.values()),
        "layout": layout(steps),
    }
