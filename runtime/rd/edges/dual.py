"""The median dual of simplices, which may lie in a space of a higher dimension, as facets do."""

from itertools import combinations
from math import factorial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..space.kernel import Reference


class Dual(NamedTuple):
    """Each vertex has an equal share of a simplex."""

    masses: Floats
    #: The pairs of vertices. By simplex and pair, the normal between their shares, times its size.
    pairs: Indices
    normals: Floats


def gradients(vertices: Floats) -> tuple[Floats, Floats]:
    """Return the size of each simplex, and the gradients of its barycentric coordinates."""
    spans = vertices[:, 1:] - vertices[:, :1]
    gram = spans @ spans.mT
    inner = np.linalg.solve(gram, spans)
    sizes = np.sqrt(np.linalg.det(gram)) / factorial(spans.shape[1])
    return sizes, np.concatenate([-inner.sum(axis=1, keepdims=True), inner], axis=1)


def dual(vertices: Floats) -> Dual:
    """Return that of each simplex, given the positions of its vertices."""
    (sizes, slopes), corners = gradients(vertices), vertices.shape[1]
    pairs = np.array([*combinations(range(corners), 2)], np.int64).reshape(-1, 2)
    masses = sizes / corners
    return Dual(masses, pairs, masses[:, None, None] * np.diff(slopes[:, pairs], axis=2)[:, :, 0])


def of_element(reference: Reference) -> Dual:
    """Return that of the subcells of the reference cell, added up for each node and edge."""
    simplices, count = np.sort(reference.simplices), len(reference.nodes)
    masses, pairs, normals = dual(reference.nodes[simplices][..., 1:])
    edges, which = np.unique(simplices[:, pairs].reshape(-1, 2), axis=0, return_inverse=True)
    return Dual(
        sums(simplices.ravel(), masses.repeat(simplices.shape[1]), count),
        edges,
        sums(which.ravel(), normals.reshape(len(which), -1), len(edges)),
    )


def sums(owners: Indices, rows: Floats, count: int) -> Floats:
    """Return for each of so many owners the sum of its rows."""
    columns = rows.reshape(len(rows), int(np.prod(rows.shape[1:]))).T
    found = np.column_stack([np.bincount(owners, x, count) for x in columns])
    return found.reshape(count, *rows.shape[1:]).astype(float, copy=False)


def lengths(vectors: Floats) -> Floats:
    """Return that of each row."""
    return np.sqrt(np.einsum("...k,...k", vectors, vectors))


def directions(vectors: Floats) -> Floats:
    """Return each row as a unit vector, or zero."""
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]
