"""The mesh as a run takes it: checked, cut along the walls inside it, and described in words."""

import warnings
from dataclasses import replace

import numpy as np

from ..arrays import Indices, place
from ..case.case import Case
from ..case.conditions import CONDITIONS, Wall
from ..case.fields import selection
from ..case.variables import Variables
from ..mesh.conformity import check_conforming
from ..mesh.mesh import Mesh
from ..mesh.outline import outline
from ..mesh.seams import cut, seams
from ..mesh.topology import Topology, facet_keys, side_keys, topology

_MOST_LISTED = 40


def prepared(case: Case) -> tuple[Case, Topology]:
    """Return the case with the mesh that it runs on, and how the cells of that are joined."""
    mesh, joined = case.mesh, topology(case.mesh)
    if mesh._table is None:  # those of files and shapes have been checked, or need not be
        _check(mesh)
    if mesh._slits and not any((x.on or name) in mesh._slits for name, x in case.boundary.items()):
        warnings.warn(
            f"the mesh has a slit with the name {', '.join(mesh._slits):.200}, which gets the "
            "default condition. Give it its own, or remove the name to have its sides joined",
            stacklevel=1,
        )
    outer = side_keys(mesh, np.flatnonzero(joined.opposite < 0))
    walls = []
    for name, condition in case.boundary.items():
        facets = mesh.boundaries.get(condition.on or name) if name != "default" else None
        if facets is None or (is_outer := np.isin(facet_keys(mesh, facets), outer)).all():
            continue
        inner = facets[~is_outer]
        if condition.where is not None:
            variables, middles = Variables(case), mesh.points[inner].mean(axis=1)
            inner = inner[
                selection(str(condition.where), variables, f"[boundary] {name} where", middles)
            ]
        if isinstance(condition, Wall):
            walls.append(facet_keys(mesh, inner))
        elif len(inner) and is_outer.any():
            warnings.warn(
                f"[boundary] {name} does not act on its {len(inner):,} facets inside the mesh, as "
                f"at {place(mesh.points[inner[0]].mean(axis=0))}; only a wall can",
                stacklevel=1,
            )
    if not sum(map(len, walls)):
        return case, joined
    mesh = cut(mesh, joined, np.unique(np.concatenate(walls)))
    return replace(case, mesh=mesh), topology(mesh)


def description(case: Case, joined: Topology, conditions: Indices) -> str:
    """Return the size of the mesh, and its boundaries with the condition that each has got."""
    mesh, names = case.mesh, list(case.boundary)
    keys = side_keys(mesh, np.flatnonzero(joined.opposite < 0))
    box = zip(mesh.points.min(axis=0), mesh.points.max(axis=0), strict=True)
    lines = [
        f"Mesh of {len(mesh.cells):,} {mesh._cell.name}s in "
        + " x ".join(f"[{low:.7g}, {high:.7g}]" for low, high in box)
        + ", periodic" * (mesh.periodic is not None),
        *(f"  ({remark})" for remark in mesh._remarks),
    ]
    groups = {name: facet_keys(mesh, facets) for name, facets in mesh.boundaries.items()}
    groups["(no name)"] = np.setdiff1d(keys, np.concatenate([keys[:0], *groups.values()]))
    rows = []
    for group, members in groups.items():
        for k, count in zip(
            *np.unique(conditions[np.isin(keys, members)], return_counts=True), strict=True
        ):
            condition = case.boundary[names[k]]
            kind = next(word for word, each in CONDITIONS.items() if isinstance(condition, each))
            rows.append((group, count, kind + f" ({names[k]})" * (names[k] != group)))
        if inside := len(np.setdiff1d(members, keys)):
            rows.append((group, inside, "no condition: inside the mesh"))
    width = max((len(group) for group, _, _ in rows), default=0)
    lines += [
        f"  {x:{width}} {n:7,} facet{'s' if n > 1 else ' '}  {kind}"
        for x, n, kind in rows[:_MOST_LISTED]
    ]
    lines += [f"  and {len(rows) - _MOST_LISTED} more"] * (len(rows) > _MOST_LISTED)
    return "\n".join("".join(x if x.isprintable() else "?" for x in line) for line in lines)


def _check(mesh: Mesh) -> None:
    edge = outline(mesh)
    if mesh.periodic is None and len(doubled := seams(edge)[0]):
        warnings.warn(
            f"the mesh has doubled nodes, as at {place(edge.places[doubled[0]].mean(axis=0))}, and "
            "so a slit. Let the cells share their points, or name the slit if it is meant",
            stacklevel=1,
        )
    check_conforming(edge)
