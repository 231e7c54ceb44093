"""Turns a scheme into passes over memory: which stages go together, and where slopes live."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import NamedTuple

import sympy

from ...analysis.order import prove
from ...errors import InputError, TooCostly
from ...schemes.assembly import START, Assembly, Block
from ...schemes.dec import DeCScheme, Scheme
from ...schemes.tableau import SparseRow, Tableau

MAX_TERMS = 20_000


class Place(NamedTuple):
    """Where a slope is kept. A slot holds one slope per lane."""

    slot: int
    lane: int


Combination = dict[Place, sympy.Expr]


@dataclass(frozen=True)
class Pass:
    """Stages that do not depend on each other, and so are formed and evaluated together."""

    #: Each state is y + h times its combination of slopes.
    states: list[Combination]
    c: list[sympy.Expr]
    #: Where the slopes at these states go.
    places: list[Place]
    #: The weights b of these stages, by their position in the pass.
    weights: dict[int, sympy.Expr]


@dataclass(frozen=True)
class Plan:
    """One step. The slope at its start is given, in slot 0."""

    passes: list[Pass]
    #: Whether the second pass stands for any number of sweeps, which is set at run time.
    looped: bool
    first_weight: sympy.Expr
    increment: Combination
    #: The passes that only the error estimate needs, and the estimate, if there is one.
    check_passes: list[Pass]
    error: Combination | None
    #: The slopes, and their nodes, from which dense output starts.
    seeds: dict[Place, sympy.Expr]
    #: For a looped plan, the order that enough sweeps reach.
    order: int
    #: The estimate behaves like h^(error_order + 1).
    error_order: int


def is_looped(scheme: Scheme) -> bool:
    """Return whether the scheme's kernel depends on its nodes alone."""
    return isinstance(scheme, DeCScheme) and scheme.variant == "bDeC" and scheme.iterations > 1


def plan(scheme: Scheme, lanes: int = 1) -> Plan:
    """Return the plan for slots of so many lanes."""
    if scheme.tableau.partner or not scheme.tableau.explicit:
        raise InputError(
            "the method is implicit; only explicit ones have stage kernels. For a stiff problem, "
            'give solve_ivp method="implicit" or method="imex"'
        )
    if isinstance(scheme, Tableau):
        if not scheme.row_sums and scheme.abscissae[0] != 0:
            raise InputError("c_1 is not 0; a kernel takes its first slope at the start of a step")
        companion, order = scheme.companion(), prove(scheme).order
        error_order = min(order, prove(companion).order) if companion else order
        return _schedule(scheme, START, lanes, order, error_order)
    looped = is_looped(scheme)
    order = scheme.nodes.order if looped else scheme.design_order
    model = replace(scheme, iterations=3) if looped else scheme
    # The check sweep sees only the error of the iteration on a linear problem. Past the order of
    # the nodes that is not the leading one, and the solver compares step sizes instead.
    checked = looped or 1 < scheme.iterations <= scheme.nodes.order
    tableau = model.embedded if checked else model.tableau
    seed = Assembly(model.sweeps[:-1]).last
    return replace(_schedule(tableau, seed, lanes, order, order), looped=looped)


def _schedule(tableau: Tableau, seed: Block, lanes: int, order: int, error_order: int) -> Plan:
    if sum(map(len, tableau.rows)) > MAX_TERMS:
        raise TooCostly(f"the kernel would have more than {MAX_TERMS:,} terms, the limit")
    b, b_hat = tableau.weights, tableau.embedded_weights
    error = {j: b.get(j, 0) - b_hat.get(j, 0) for j in b.keys() | b_hat.keys()} if b_hat else {}
    error = {j: a for j, a in error.items() if a != 0}
    needed = set(tableau.used_by(b | dict.fromkeys(seed.stages)))
    main = _independent_groups(tableau, sorted(needed - {0}))
    check = _independent_groups(tableau, sorted(set(tableau.used_by(error)) - needed - {0}))
    places = _allocate(tableau, main + check, {0, *b, *error, *seed.stages}, lanes)

    def combination(row: SparseRow) -> Combination:
        return {places[j]: row[j] for j in sorted(row)}

    def as_pass(group: list[int]) -> Pass:
        return Pass(
            states=[combination(tableau.rows[i]) for i in group],
            c=[tableau.abscissae[i] for i in group],
            places=[places[i] for i in group],
            weights={m: b[i] for m, i in enumerate(group) if i in b},
        )

    return Plan(
        passes=list(map(as_pass, main)),
        looped=False,
        first_weight=b.get(0, sympy.S.Zero),
        increment=combination(b),
        check_passes=list(map(as_pass, check)),
        error=combination(error) or None,
        seeds={places[j]: x for j, x in zip(seed.stages, seed.nodes.values, strict=True)},
        order=order,
        error_order=error_order,
    )


def _independent_groups(tableau: Tableau, stages: Sequence[int]) -> list[list[int]]:
    groups: list[list[int]] = []
    for i in stages:
        if groups and tableau.rows[i].keys().isdisjoint(groups[-1]):
            groups[-1].append(i)
        else:
            groups.append([i])
    return groups


def _allocate(
    tableau: Tableau, groups: list[list[int]], kept: set[int], lanes: int
) -> dict[int, Place]:
    """Give each slope the first slot that nothing needs any more.

    A sweep thus overwrites the one before, and memory grows with the nodes, not the stages.
    """
    last_use = {j: k for k, group in enumerate(groups) for i in group for j in tableau.rows[i]}
    places = {0: Place(0, 0)}
    for k, group in enumerate(groups):
        busy = {place.slot for j, place in places.items() if j in kept or last_use.get(j, 0) > k}
        free = list(islice((slot for slot in count() if slot not in busy), len(group)))
        places |= {i: Place(free[m // lanes], m % lanes) for m, i in enumerate(group)}
    return places
