"""The graph in blocks of vector lanes, for the `Grid` of `templates/rd/shocks/grid.pyx.j2`."""

import math
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..space.layout import aligned, in_lanes
from ..space.operators import Operators
from ..space.tiles import Tiles, tiles
from .dual import directions, lengths, of_element, sums
from .facets import Facets, with_round_corners
from .graph import Edges, edges_of
from .outflows import Outflows, outflows
from .stencils import stencils

#: On the boundary, the limiter's range is widened by the change over this share of a dual cell.
_WIDENING = 0.1
_BLOCKS_PER_TILE = 64
#: The places in `limits`.
LOW, HIGH, FASTEST, SHARE, FILM = range(5)


class Arrays:
    """The fields of `Grid`, and how to share its loops."""

    def __init__(
        self, operators: Operators, facets: Facets, conditions: list[str], variables: int
    ) -> None:
        part, reference, team = operators.part, operators.reference, operators.team
        self._operators, self._lanes, self.positions = operators, reference.lanes, part.positions
        (count, d), element = part.positions.shape, of_element(reference)
        #: This rank's share of the mass of each node.
        self.shares = operators.shares(element.masses)
        self._masses = operators.halo.add(self.shares.copy())
        self.inverse_lumped = 1 / self._masses

        is_outflow = facets.kinds == "outflow"
        open_ = outflows(facets[is_outflow], operators)
        edges, self.ghosts = edges_of(part, reference, element, open_.pairs, team)
        self.starts, self.neighbours = stencils(edges, open_, self._lanes)
        edges = edges[edges.owners == team.rank] if team.size > 1 else edges
        self._lay_edges(edges)
        normals = with_round_corners(facets, operators)[~is_outflow]
        self._lay_rim(facets, normals, open_, conditions)
        self._lay_nodes(edges, facets, open_)

        self.ground = np.zeros((count * reference.has_water, 2))
        self.limits = np.array([-np.inf, np.inf, 0, 1, -np.inf])
        self.variables = aligned((count + self.ghosts.count, variables), float)
        self.rows = aligned((count, variables * (1 + d)), float)
        self.residuals = aligned((count, reference.components), float)

    def _blocks(self, *columns: NDArray[Any], zeros: int = 0, dtype: Any = float) -> NDArray[Any]:
        tables = [x.reshape(len(x), math.prod(x.shape[1:])) for x in columns]
        return in_lanes(
            np.concatenate(tables, axis=1, dtype=dtype, casting="unsafe"), self._lanes, zeros
        )

    def _lay_edges(self, edges: Edges) -> None:
        sizes, normals = lengths(edges.normals), directions(edges.normals)
        self.faces = self._blocks(sizes, normals, edges.middles, zeros=1)
        halves = edges.halves.astype(np.float32, order="C").view(np.int32)
        self.ends = self._blocks(edges.ends, halves, dtype=np.int32)
        self.edge_tiles = tiles(edges.ends, self._lanes)

    def _lay_rim(
        self, every: Facets, normals: Floats, open_: Outflows, conditions: list[str]
    ) -> None:
        """Lay out the boundary, given the normals of the facets that are no outflows."""
        halo, (count, d), terms = self._operators.halo, self.positions.shape, open_.terms
        # 2 on any facet but a wall, 1 on walls alone.
        kinds = np.zeros(count)
        kinds[every.nodes] = 1
        kinds[every.nodes[every.kinds != "wall"]] = 2
        rim, numbers = np.flatnonzero(halo.max(kinds)), np.cumsum(kinds > 0) - 1

        facets, leaving = every[every.kinds != "outflow"], every[every.kinds == "outflow"]
        nodes, sizes = facets.nodes.ravel(), lengths(normals).ravel()
        normals = directions(np.where(normals.any(axis=2, keepdims=True), normals, facets.normals))
        normals, offsets = normals.reshape(-1, d), facets.offsets.reshape(-1, d)
        # At the end of an outflow, the other conditions close the scheme along it.
        ends = np.flatnonzero(open_.is_on[nodes])
        totals = halo.add(sums(nodes, sizes, count)) * open_.widths * self.inverse_lumped
        sizes[ends] /= totals[nodes[ends]]
        marks = facets.kinds.repeat(d)[:, None] == np.array(conditions)
        places = facets.places.reshape(-1, d) + offsets
        self.facets = self._blocks(
            sizes, marks, normals, offsets, places, zeros=1 + len(conditions)
        )
        self.facet_nodes = self._blocks(nodes, numbers[nodes], dtype=np.int32)
        self.facet_tiles = tiles(numbers[nodes, None], self._lanes)

        weights = terms.rates * self._masses[terms.nodes]
        columns = weights, terms.normals, terms.halves, terms.places, terms.shares
        self.terms = self._blocks(*columns, zeros=1)
        columns_of_nodes = terms.nodes, numbers[terms.nodes], terms.others
        self.term_nodes = self._blocks(*columns_of_nodes, dtype=np.int32)
        self.term_tiles = tiles(numbers[terms.nodes, None], self._lanes)

        closure = sums(nodes, sizes[:, None] * normals, count)
        closure += sums(terms.nodes, weights[:, None] * terms.normals, count)
        outward, through = (x.at_nodes(x.normals, count) for x in (every, leaving))
        rows = kinds == 2, through, open_.is_on, outward, closure, self.positions
        self.rim = self._blocks(*(x[rim] for x in rows), zeros=1 + d)
        self.rim_nodes = self._blocks(rim, dtype=np.int32)
        self.rim_tiles = _in_order(len(self.rim))
        shape = 2, len(rim), self._operators.reference.components
        self.rim_residuals, self.crossing = np.zeros(shape)

    def _lay_nodes(self, edges: Edges, facets: Facets, open_: Outflows) -> None:
        """Sum the faces that limit a step. Water needs those of its open boundaries among them."""
        operators, (count, d), terms = self._operators, self.positions.shape, open_.terms
        given = facets[~np.isin(facets.kinds, ["wall", "outflow"]) & operators.reference.has_water]
        totals = _moments(given.nodes.reshape(-1, 1), given.normals.reshape(-1, d), count)
        totals += _moments(edges.ends, edges.normals, count)
        totals *= (self.inverse_lumped * ~open_.is_on / 2)[:, None]
        rates = np.where(terms.halves.any(axis=1), terms.rates / 2, terms.rates)
        totals += _moments(terms.nodes[:, None], rates[:, None] * terms.normals, count)
        perimeters, moments = np.hsplit(operators.halo.add(totals), [1])
        normals = directions(operators.halo.add(facets.at_nodes(facets.normals, count)))
        outward = _WIDENING * self._masses[:, None] ** (1 / d) * normals
        columns = self.shares, self.inverse_lumped, perimeters, perimeters * moments, outward
        self.nodes = self._blocks(*columns, zeros=1)
        self.block_tiles = _in_order(len(self.nodes))


def _moments(nodes: Indices, normals: Floats, count: int) -> Floats:
    """Return for each of so many nodes the sums of |n| and n n^T / |n|, given those of each n."""
    sizes, d = lengths(normals), normals.shape[1]
    totals, units = np.zeros((1 + d * d, count + 1)), directions(normals)
    products = (normals[:, j] * units[:, k] for j, k in np.ndindex(d, d))
    owners = np.minimum(nodes.T, count, order="C")  # the last entry takes those of ghosts
    for total, entries in zip(totals, chain([sizes], products), strict=True):
        for own in owners:
            np.add.at(total, own, entries)
    return totals[:, :count].T


def _in_order(blocks: int) -> Tiles:
    """Return tiles of one colour, for a loop in which each block writes its own rows."""
    count = -(-blocks // _BLOCKS_PER_TILE)
    numbers: Indices = np.arange(count)
    return Tiles(blocks, _BLOCKS_PER_TILE, numbers.astype(np.int32), np.array([0, count], np.int32))
