"""Which of a case's conditions each facet of the boundary has."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, place
from ..case.case import Case
from ..case.fields import selection
from ..case.variables import Variables
from ..checks import CaseError, suggestion
from ..mesh.topology import Topology, facet_keys, side_keys

_Facets = NDArray[np.bool_]


def boundary_conditions(case: Case, joined: Topology) -> Indices:
    """Return for each side on the boundary the number of its condition."""
    mesh, names = case.mesh, list(case.boundary)
    keys = side_keys(mesh, np.flatnonzero(joined.opposite < 0))
    middles = np.mean([mesh.points[x] for x in np.divmod(keys, len(mesh.points))], axis=0)
    groups = {name: np.isin(keys, facet_keys(mesh, x)) for name, x in mesh.boundaries.items()}
    on_whole, on_part = np.full((2, len(keys)), -1)
    for k, (name, condition) in enumerate(case.boundary.items()):
        if name == "default":
            continue
        owner = on_whole if condition.where is None else on_part
        facets = _facets(case, name, groups, middles)
        if (shared := np.flatnonzero(facets & (owner >= 0))).size:
            raise CaseError(
                f"[boundary] {names[owner[shared[0]]]} and {name} share a facet, at "
                f"{place(middles[shared[0]])}; keep one of them"
            )
        owner[facets] = k
    return np.select([on_part >= 0, on_whole >= 0], [on_part, on_whole], names.index("default"))


def _facets(case: Case, name: str, groups: dict[str, _Facets], middles: Floats) -> _Facets:
    condition = case.boundary[name]
    group, known = condition.on or name, [x for x, members in groups.items() if members.any()]
    if group in known:
        facets = groups[group]
    elif condition.on is None and condition.where is not None and group not in groups:
        facets = np.ones(len(middles), bool)
    else:
        cause = (
            "lies inside the mesh, where only a wall can be"
            if group in groups
            else "is no boundary of the mesh"
        )
        subject, known = (
            (f"{name} on: {group}", known) if condition.on else (name, [*known, "default"])
        )
        raise CaseError(f"[boundary] {subject} {cause}; {suggestion(group, known)}")
    if condition.where is not None:
        facets = facets & selection(
            str(condition.where), Variables(case), f"[boundary] {name} where", middles
        )
        if not facets.any():
            raise CaseError(
                f"[boundary] {name} where: {condition.where} holds on none of its facets"
            )
    return facets
