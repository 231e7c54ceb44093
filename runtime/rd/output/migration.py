"""Moves the state of a checkpoint of release 0.1 onto the nodes that its mesh has today."""

import warnings
from dataclasses import replace

import numpy as np

from ..arrays import Floats, place
from ..mesh.mesh import Mesh
from ..mesh.outline import merged
from .checkpoint import Checkpoint


def migrated(saved: Checkpoint, mesh: Mesh, nodes: Floats) -> Checkpoint:
    """Return the checkpoint on these nodes, or as it is if no change of ours explains them."""
    is_of_first_release = "start" not in saved.settings.get("time", {})
    if not is_of_first_release or saved.positions.shape[1] != nodes.shape[1]:
        return saved
    if len(saved.positions) != len(nodes):
        return _across_seams(saved, nodes)
    if str((mesh._table or {}).get("file")).lower().endswith(".mesh"):
        return _from_single_precision(saved, nodes)
    return saved


def _from_single_precision(saved: Checkpoint, nodes: Floats) -> Checkpoint:
    """That release rounded the points of Medit's version 1."""
    from scipy.spatial import KDTree

    distances, nearest = KDTree(saved.positions).query(nodes)
    is_rounded = 0 < distances.max() <= np.finfo(np.float32).eps * np.abs(nodes).max()
    if is_rounded and len(np.unique(nearest)) == len(nodes):
        return replace(saved, positions=nodes, state=saved.state[nearest])
    return saved


def _across_seams(saved: Checkpoint, nodes: Floats) -> Checkpoint:
    """That release joined no seam, and cut along no wall. Each place gets its nodes' mean."""
    from scipy.spatial import KDTree

    old, new = np.arange(len(saved.state)), len(saved.state) + np.arange(len(nodes))
    back, nearest_old = KDTree(saved.positions).query(nodes)
    forth, nearest_new = KDTree(nodes).query(saved.positions)
    places = merged(len(old) + len(new), np.r_[old, new], np.r_[new[nearest_new], nearest_old])
    before, after = (np.bincount(places[x])[places[new]] for x in (old, new))
    is_moved = max(back.max(), forth.max()) > 1e-4 * np.ptp(nodes, axis=0).max()
    # On a slit that was there before, a position does not tell the sides apart.
    if is_moved or ((before > 1) & (after > 1)).any():
        return saved
    sums = np.column_stack([np.bincount(places[old], x) for x in saved.state.T])
    warnings.warn(
        f"the checkpoint is from rdec 0.1, which left a seam open or ignored a wall at "
        f"{place(nodes[np.argmax(before != after)])}. The run goes on with the mesh set right, "
        f"but the flow up to t = {saved.progress.t:g} may be wrong; it is safer to start again",
        stacklevel=1,
    )
    return replace(saved, positions=nodes, state=sums[places[new]] / before[:, None])
