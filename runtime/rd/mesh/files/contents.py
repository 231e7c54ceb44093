"""What a reader finds in a file, before it is checked and made a mesh."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices
from ...checks import CaseError

#: The number of corners of each shape of cell.
POINT, LINE, TRIANGLE, QUADRILATERAL = 1, 2, 3, 4


@dataclass
class Contents:
    """Cells are rows of corners, which count the points from 0. More than four make a polygon."""

    points: Floats
    cells: list[Indices] = field(default_factory=list)
    #: For each name, blocks of its points and of its lines.
    groups: defaultdict[str, list[Indices]] = field(default_factory=lambda: defaultdict(list))
    #: Names of sets of nodes. A facet of the boundary belongs to one that has both its ends.
    node_sets: defaultdict[str, list[Indices]] = field(default_factory=lambda: defaultdict(list))
    #: For each periodic link, rows of a node and its image.
    links: list[Indices] = field(default_factory=list)
    #: What is worth knowing, and what may make a run differ from the one meant.
    remarks: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)

    def add(self, corners: int, nodes: Indices, names: Iterable[str] = ()) -> None:
        """Add cells whose corners are their first nodes. Only points and lines keep names."""
        if nodes.shape[1] < corners:
            raise ValueError(f"a cell with {corners} corners has {nodes.shape[1]} nodes")
        if nodes.shape[1] > corners > LINE:
            self.remarks.add("cells of a higher order are taken by their corners")
        if len(nodes):
            self.cells.append(nodes[:, :corners].astype(np.int64))
            for name in names if corners <= LINE else ():
                self.groups[name].append(self.cells[-1])

    def add_tagged(
        self, corners: int, nodes: Indices, tags: Indices | None, names: Mapping[int, str]
    ) -> None:
        """Add cells that each have the number of a group, or else 0."""
        self.add(corners, nodes)
        if corners <= LINE and tags is not None:
            for tag, chosen in by_value(tags):
                if tag:
                    self.groups[names.get(tag, str(tag))].append(self.cells[-1][chosen])

    def extend(self, other: "Contents") -> None:
        """Add another piece of the mesh, with its own points."""
        offset = len(self.points)
        self.points = np.concatenate([self.points, other.points])
        if any(x.min() < 0 or x.max() >= len(other.points) for x in other.cells):
            raise ValueError("a cell refers to a point that does not exist")
        self.cells += [block + offset for block in other.cells]
        for ours, theirs in (self.groups, other.groups), (self.node_sets, other.node_sets):
            for name, blocks in theirs.items():
                ours[name] += [block + offset for block in blocks]
        self.remarks |= other.remarks


class Numbering:
    """From the numbers that a file gives its nodes, in any order and with gaps, to places."""

    def __init__(self, numbers: NDArray[Any], kind: str = "node") -> None:
        self._kind, self._order = kind, np.argsort(numbers, kind="stable")
        self._sorted = whole(numbers)[self._order]
        if (repeated := self._sorted[1:][np.diff(self._sorted) == 0]).size:
            raise CaseError(f"two of its {kind}s have the number {repeated[0]}")
        self._is_dense = len(numbers) > 0 and np.ptp(self._sorted) < len(numbers)

    def __call__(self, numbers: NDArray[Any]) -> Indices:
        """Return the places of some numbers."""
        wanted, known = whole(numbers), self._sorted
        if wanted.size and not len(known):
            raise CaseError(f"it has no {self._kind}s")
        places = wanted - known[0] if self._is_dense else np.searchsorted(known, wanted)
        places = places.clip(0, max(len(known) - 1, 0))
        if (missing := wanted[known[places] != wanted]).size:
            raise CaseError(f"it refers to {self._kind} {missing[0]}, which it does not have")
        return self._order[places]


def whole(numbers: NDArray[Any]) -> Indices:
    """Return numbers that must be whole."""
    with np.errstate(invalid="ignore"):
        rounded = np.asarray(numbers).astype(np.int64)
    if (rounded != numbers).any():
        raise ValueError("a number that should be whole is not")
    return rounded


def by_value(keys: NDArray[Any]) -> Iterator[tuple[int, Indices]]:
    """Yield each value of some whole numbers with its places."""
    order = np.argsort(keys, kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else ():
        yield int(keys[places[0]]), places


def in_space(coordinates: NDArray[Any]) -> Floats:
    """Return points with three coordinates, of which those that are missing are 0."""
    return np.pad(np.asarray(coordinates, float), [(0, 0), (0, 3 - coordinates.shape[1])])


def unread_type(kind: object) -> CaseError:
    """Return the error for cells that cannot be part of a plane mesh."""
    return CaseError(f"it has cells of type {kind}; only triangles and quadrilaterals are read")
