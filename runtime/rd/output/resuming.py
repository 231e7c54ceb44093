"""Checks that a checkpoint belongs to a case, and puts a simulation into its state."""

import json
from dataclasses import replace

import numpy as np

from ..arrays import Indices
from ..case.case import Case
from ..case.defaults import with_defaults
from ..case.file import condition, settings
from ..checks import CaseError
from ..stepping.simulation import Simulation
from .checkpoint import Checkpoint
from .migration import migrated
from .watch import Watch

_MISMATCH = "the checkpoint belongs to another case: "
#: What a checkpoint means by leaving out a key that its release did not have.
_IMPLIED = {"time": {"variant": "bDeC", "start": 0.0}}


def matching(case: Case, saved: Checkpoint) -> Case:
    """Return the case with its open settings filled in, unless it differs in what counts."""
    case = with_defaults(_filled_from(saved, case))
    tables = json.loads(json.dumps(settings(case), default=str))
    for table in "equation", "space", "time", "initial", "equilibrium", "boundary":
        now, then = tables[table], _IMPLIED.get(table, {}) | saved.settings.get(table, {})
        for key in now | then:
            if now.get(key) != then.get(key) and (table, key) != ("time", "end"):
                raise CaseError(
                    f"{_MISMATCH}[{table}] {key} was {then.get(key)!r}, and is {now.get(key)!r}. "
                    "Only [time] end, [output] and [exact] may change"
                )
    for name in saved.data.keys() & case.data.keys():
        if not case.data[name].matches(saved.data[name]):
            raise CaseError(f"{_MISMATCH}[data] {name} has changed")
    if saved.cells != len(case.mesh.cells):
        raise CaseError(f"{_MISMATCH}its mesh has {saved.cells} cells, not {len(case.mesh.cells)}")
    if case.time.end < saved.progress.t:
        raise CaseError(f"the checkpoint is at t = {saved.progress.t:g}, which is past [time] end")
    return case


def _filled_from(saved: Checkpoint, case: Case) -> Case:
    """Take what the case leaves open from the checkpoint, whose release had its own defaults."""
    equation, space, time, boundary = (
        saved.settings.get(name, {}) for name in ("equation", "space", "time", "boundary")
    )
    if case.equation.name and case.equation.name == equation.get("name"):
        parameters = {**equation.get("parameters", {}), **case.equation.parameters}
        case = replace(case, equation=replace(case.equation, parameters=parameters))
    conditions = dict(case.boundary)
    # If the variables differ, the comparison names that, and not the boundary.
    if "default" in boundary and settings(case)["initial"] == saved.settings.get("initial"):
        conditions.setdefault("default", condition("default", boundary["default"], case.equation))
    return replace(
        case, space=case.space._filled(space), time=case.time._filled(time), boundary=conditions
    )


def restore(simulation: Simulation, saved: Checkpoint | None, case: Case | None) -> Watch:
    """Give each rank its share of the checkpoint that the first one has, with the whole case.

    Return the watch, with what it had noted.
    """
    operators, team = simulation.operators, simulation.operators.team
    other_mesh = CaseError(f"{_MISMATCH}its mesh has other nodes")
    with team.together(), team.gathered((operators.part.numbers, operators.positions)) as collected:
        parts = list(collected)
        numbers = [each for each, _ in parts]
        if saved and case:
            nodes = np.empty((operators.totals.nodes, operators.positions.shape[1]))
            for each, positions in parts:
                nodes[each] = positions
            saved = migrated(saved, case.mesh, nodes)
            if saved.positions.shape != nodes.shape:
                raise other_mesh

    def share_of(rank: int) -> Checkpoint:
        assert saved is not None
        return _at_nodes(saved, numbers[rank])

    share = team.scatter(share_of)
    with team.together():
        # Another machine may round the points of a built-in mesh differently.
        if (
            np.abs(share.positions - operators.positions).max()
            > 1e-13 * np.abs(operators.totals.box).max()
        ):
            raise other_mesh
    simulation.restore(share.progress, share.state)
    watch = Watch(simulation)
    watch.restore(share.progress.steps, share.probes, share.probe_rows, share.max_depth)
    return watch


def _at_nodes(saved: Checkpoint, nodes: Indices) -> Checkpoint:
    depths = None if saved.max_depth is None else saved.max_depth[nodes]
    return replace(
        saved, positions=saved.positions[nodes], state=saved.state[nodes], max_depth=depths
    )
