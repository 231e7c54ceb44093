"""Trees with their stage vectors, order by order: all of them, or just enough."""

from collections.abc import Iterator

from flint import fmpq, fmpq_mat

from ..errors import TooCostly
from ..progress import tracked
from .algebras import Algebra, ExactAlgebra, Vector
from .trees import LEAF, Tree

Forest = list[tuple[Tree, Vector]]

#: The most rational numbers in the candidates for one basis.
MAX_SPAN_SIZE = 3_000_000


def all_trees(algebra: Algebra, horizon: int) -> Iterator[Forest]:
    """Yield every tree of order 1, 2, ..., horizon."""
    forests: list[Forest] = [[], [(LEAF, algebra.one)]]
    images: list[Forest] = [[]]
    yield forests[1]
    for n in tracked(range(2, horizon + 1), "Listing trees"):
        images.append([image for v, g in forests[-1] for image in algebra.images(v, g)])
        forests.append(
            [
                (u.graft(v), algebra.within(algebra.product(g, image), horizon - n))
                for k in _child_orders(n)
                for u, g in forests[n - k]
                for v, image in images[k]
                if not u.children or v <= u.children[0]
            ]
        )
        yield forests[-1]


def spanning_trees(algebra: ExactAlgebra, horizon: int) -> Iterator[Forest]:
    """Yield trees of order 1, 2, ..., horizon whose conditions imply all others of that order.

    Give a tree the pair (g, e) of its stage vector and e = order / density. Grafting is
    bilinear in these pairs, and the order condition b . g = e / order is linear. So grafts of
    basis trees onto basis trees span all pairs of the next order, and a condition that holds on
    them holds on every tree. A basis has at most one tree more than there are coordinates.
    """
    bases: list[Forest] = [[]]
    images: list[Forest] = [[]]
    candidates: Forest = [(LEAF, algebra.one)]
    yield candidates
    for n in tracked(range(2, horizon + 1), "Proving the order"):
        bases.append(_basis(algebra, candidates))
        images.append([image for v, g in bases[-1] for image in algebra.images(v, g)])
        pairs = sum(len(bases[n - k]) * len(images[k]) for k in _child_orders(n))
        if pairs * len(algebra.coordinates([g for _, g in bases[-1]])[0]) > MAX_SPAN_SIZE:
            raise TooCostly(
                f"all conditions hold up to order {n - 1}, but those of order {n} are past "
                f"the limit of the exact proof ({MAX_SPAN_SIZE:,} coordinates in one order)"
            )
        candidates = [
            (u.graft(v), algebra.within(algebra.product(g, image), horizon - n))
            for k in _child_orders(n)
            for u, g in bases[n - k]
            for v, image in images[k]
        ]
        yield candidates


def _child_orders(n: int) -> list[int]:
    """Return the orders that the smallest child can have in a tree of order n."""
    return [*range(1, (n - 1) // 2 + 1), n - 1]


def _basis(algebra: ExactAlgebra, forest: Forest) -> Forest:
    rows = zip(forest, algebra.coordinates([g for _, g in forest]), strict=True)
    pairs = [[fmpq(tree.order, tree.density), *row] for (tree, _), row in rows]
    echelon, rank = fmpq_mat(pairs).transpose().rref()
    pivots: Forest = []
    for j, candidate in enumerate(forest):
        if len(pivots) < rank and echelon[len(pivots), j]:
            pivots.append(candidate)
    return pivots
