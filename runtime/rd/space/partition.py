"""Cuts a mesh into one part for each rank. The nodes on a cut are in several parts."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Indices
from ..checks import CaseError
from .part import Part


class Partition:
    """The parts of the whole, each made when it is asked for."""

    def __init__(self, whole: Part, count: int) -> None:
        self.whole, self.owners = whole, _owners(whole, count)
        unknowns = whole.unknowns
        entries = unknowns.ravel(), np.repeat(self.owners, unknowns.shape[1])
        #: For each node, the ranks that have it.
        self.holders = csr_array(
            (np.ones(unknowns.size, bool), entries), (len(whole.positions), count)
        )
        self.holders.sum_duplicates()  # SciPy 1.13.0 does not do so by itself

    def part(self, rank: int) -> Part:
        """Return the part of a rank. Its cells and nodes keep their order."""
        whole, mine = self.whole, np.flatnonzero(self.owners == rank)
        numbers, unknowns = np.unique(whole.unknowns[mine], return_inverse=True)
        holders = self.holders[numbers].tocsc()
        others = [k for k in np.flatnonzero(np.diff(holders.indptr)).tolist() if k != rank]
        shared = {
            k: np.sort(holders.indices[holders.indptr[k] : holders.indptr[k + 1]]) for k in others
        }
        corners = whole.mesh._cell.corners
        sides = (mine[:, None] * corners + np.arange(corners)).ravel()
        opposite, facing = self._opposite(rank, sides)
        outer = np.searchsorted(np.flatnonzero(whole.opposite < 0), sides[opposite < 0])
        return replace(
            whole,
            mesh=whole.mesh._piece(mine),
            geometry=replace(whole.geometry, table=whole.geometry.table[mine]),
            opposite=opposite,
            unknowns=unknowns.reshape(len(mine), -1),
            positions=whole.positions[numbers],
            numbers=numbers,
            conditions=whole.conditions[outer],
            shared=shared,
            facing=facing,
        )

    def _opposite(self, rank: int, sides: Indices) -> tuple[Indices, dict[int, Indices]]:
        across = self.whole.opposite[sides]
        owners = np.where(across < 0, rank, self.owners[across // self.whole.mesh._cell.corners])
        opposite = np.where(across < 0, -1, np.searchsorted(sides, across))
        facing = {}
        for other in np.unique(owners[owners != rank]).tolist():
            cut = np.flatnonzero(owners == other)
            # Both ranks list their facets in the same order.
            facing[other] = cut[np.argsort(np.minimum(sides, across)[cut])]
        ghosts = np.concatenate([np.zeros(0, int), *facing.values()])
        opposite[ghosts] = len(sides) + np.arange(len(ghosts))
        return opposite, facing


def _owners(whole: Part, count: int) -> Indices:
    """Return the rank of each cell, from METIS."""
    try:
        import pymetis
    except ImportError:
        raise CaseError(
            f'a run on {count} ranks needs pymetis: pip install ".[mpi]" in the clone of rdec'
        ) from None
    cells, corners = whole.mesh.cells.shape
    if cells < count:
        raise CaseError(f"the mesh has {cells} cells, which is too few for {count} ranks")
    inner = np.flatnonzero(whole.opposite >= 0)
    pairs = inner // corners, whole.opposite[inner] // corners
    graph = csr_array((np.ones(len(inner), bool), pairs), (cells, cells))
    graph.sum_duplicates()
    adjacency = pymetis.CSRAdjacency(graph.indptr.astype(np.int64), graph.indices.astype(np.int64))
    # With few cells for each, METIS leaves parts empty. The cells' own order is local too.
    if cells >= 4 * count:
        owners = np.array(pymetis.part_graph(count, adjacency).vertex_part, np.int64)
        if np.bincount(owners, minlength=count).all():
            return owners
    return np.arange(cells) * count // cells
