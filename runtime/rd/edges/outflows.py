"""The terms that the nodes on an outflow follow: see `templates/rd/shocks/outflow.pyx.j2`."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..mesh.mapping import mapped
from ..space.operators import Operators
from .dual import directions, dual, gradients, lengths, sums
from .facets import Facets


class Terms(NamedTuple):
    """Each takes the flux between a node and a mean of some others. The rate is over its mass."""

    nodes: Indices
    rates: Floats
    normals: Floats
    halves: Floats
    places: Floats
    others: Indices
    shares: Floats


@dataclass(frozen=True)
class Outflows:
    """The arrays have a row for each node, complete on every rank. The terms are a rank's own."""

    is_on: NDArray[np.bool_]
    normals: Floats
    #: The node's share of the outflow. Then 1 where that is straight, and 0 in a right angle.
    widths: Floats
    straightness: Floats
    terms: Terms
    #: The pairs of nodes along it.
    pairs: Indices


def outflows(facets: Facets, operators: Operators) -> Outflows:
    """Return them, given the facets that are outflows."""
    halo, (count, d) = operators.halo, operators.positions.shape
    masses, pairs, faces = dual(facets.places)
    widths = halo.add(sums(facets.nodes.ravel(), masses.repeat(d), count))
    normals = directions(halo.add(facets.at_nodes(facets.normals, count)))
    pairs, faces = np.vstack([pairs, pairs[:, ::-1]]), np.hstack([faces, -faces]).reshape(-1, d)
    ends, places = facets.nodes[:, pairs].reshape(-1, 2), facets.places[:, pairs].reshape(-1, 2, d)
    nodes, halves = ends[:, 0], (places[:, 1] - places[:, 0]) / 2
    along = Terms(
        nodes,
        lengths(faces) / widths[nodes],
        directions(faces),
        halves,
        places.mean(axis=1),
        ends[:, 1:].repeat(d, axis=1),
        np.eye(d)[np.zeros(len(nodes), int)],
    )
    # In a corner, the way along one side leads across the other.
    taken = along.rates * 2 * lengths(halves) * (along.normals * normals[nodes]).sum(axis=1) ** 2
    straightness = np.maximum(1 - halo.add(sums(nodes, taken, count)), 0)
    across = _across(operators, widths > 0, normals, straightness)
    share = straightness[nodes]
    turned = along._replace(rates=along.rates * (1 - share), halves=0 * halves, places=places[:, 1])
    kinds = along._replace(rates=along.rates * share), turned, across
    is_needed = np.concatenate([share > 1e-12, share < 1 - 1e-12, across.rates > 0])
    terms = Terms(*(np.concatenate(x)[is_needed] for x in zip(*kinds, strict=True)))
    return Outflows(widths > 0, normals, widths, straightness, terms, ends)


def _across(
    operators: Operators, is_on: NDArray[np.bool_], normals: Floats, straightness: Floats
) -> Terms:
    """Follow the normal inward to the far side of the subcell that it enters."""
    part, reference, (count, d) = operators.part, operators.reference, normals.shape
    cells = np.flatnonzero(is_on[part.unknowns].any(axis=1))
    turns = (np.arange(d + 1)[:, None] + np.arange(d + 1)) % (d + 1)
    simplices = reference.simplices[:, turns].reshape(-1, d + 1)  # with each vertex first
    cell, simplex = np.nonzero(is_on[part.unknowns[cells][:, simplices[:, 0]]])
    corners = np.take_along_axis(part.unknowns[cells[cell]], simplices[simplex], 1)
    vertices = part.mesh.points[part.mesh.cells[cells[cell]]]
    places, nodes = mapped(reference.nodes[simplices[simplex]], vertices), corners[:, 0]
    speeds = np.einsum("svk,sk->sv", gradients(places)[1][:, 1:], -normals[nodes])
    # Where the line runs along an edge, the subcells on both sides share the term.
    depths = speeds.min(axis=1) / np.maximum(np.abs(speeds).sum(axis=1), 1e-300)
    best = np.full(count, -np.inf)
    np.maximum.at(best, nodes, depths)
    is_best = (depths > operators.halo.max(best)[nodes] - 1e-9) & (speeds.max(axis=1) > 0)
    nodes, speeds, places = nodes[is_best], np.maximum(speeds[is_best], 0), places[is_best]
    ties = operators.halo.add(np.bincount(nodes, minlength=count).astype(float))
    shares = speeds / speeds.sum(axis=1, keepdims=True)
    return Terms(
        nodes,
        speeds.sum(axis=1) * straightness[nodes] / ties[nodes],
        -normals[nodes],
        np.zeros((len(nodes), d)),
        np.einsum("sv,svk->sk", shares, places[:, 1:]),
        corners[is_best, 1:],
        shares,
    )
