"""Rooted trees, which index the order conditions."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain, count
from math import factorial, prod
from typing import NamedTuple


class Tree(NamedTuple):
    """A rooted tree. Its children are sorted, so equal trees compare equal."""

    order: int
    #: gamma(t): the order condition of the tree has the right side 1 / density.
    density: int
    children: tuple["Tree", ...]
    #: Tells apart subtrees of one shape that enter a condition in different ways.
    colour: str = ""

    def graft(self, child: "Tree") -> "Tree":
        """Return this tree with one more child at its root."""
        order = self.order + child.order
        density = self.density // self.order * child.density * order
        return Tree(order, density, tuple(sorted((*self.children, child))))

    @property
    def symmetry(self) -> int:
        """sigma(t), the number of automorphisms."""
        repeats = Counter(self.children).items()
        return prod(factorial(n) * child.symmetry**n for child, n in repeats)

    def __str__(self) -> str:
        """Return Butcher's bracket notation, with t for a single node."""
        if not self.children:
            return "y" if self == SUM_LEAF else "t" + self.colour
        repeats = Counter(self.children).items()
        return "[" + " ".join(f"{child}{_power(n)}" for child, n in repeats) + "]" + self.colour

    def condition(self, latex: bool = False) -> str:
        """Return the order condition in index notation, such as `sum b_i a_ij c_j = 1/6`."""
        letters = chain("ijklmnpqrsuvwxyz", (f"i{n}" for n in count(1)))
        root = next(letters)
        factors = [("b" + self._prime, root, 1), *self._factors(root, letters)]
        if latex:
            left = " ".join(f"{x}_{{{i}}}" + f"^{{{n}}}" * (n > 1) for x, i, n in factors)
            return rf"\sum {left} = " + (rf"\frac{{1}}{{{self.density}}}" if self.children else "1")
        left = " ".join(f"{x}_{i}{_power(n)}" for x, i, n in factors)
        return f"sum {left} = " + (f"1/{self.density}" if self.children else "1")

    @property
    def _prime(self) -> str:
        return IMPLICIT * (self.colour == IMPLICIT)

    def _factors(self, index: str, letters: Iterator[str]) -> Iterator[tuple[str, str, int]]:
        if leaves := self.children.count(LEAF):
            yield "c", index, leaves
        for child in self.children[leaves:]:
            inner = next(letters)
            yield "a" + child._prime, index + inner, 1
            yield from child._factors(inner, letters)


#: The colour of a vertex at which the implicit part of a pair acts.
IMPLICIT = "'"
LEAF = Tree(1, 1, ())
#: Where c is not the row sums of A, a leaf stands for c, and this one for the sums.
SUM_LEAF = Tree(1, 1, (), "y")


def _power(n: int) -> str:
    return f"^{n}" * (n > 1)


def tall(order: int) -> Tree:
    """Return the tree without a branch, the only one that a linear problem sees."""
    return LEAF if order == 1 else LEAF.graft(tall(order - 1))


def bushy(order: int) -> Tree:
    """Return the tree of height one, the only one that a quadrature sees."""
    return LEAF if order == 1 else bushy(order - 1).graft(LEAF)


@cache
def number_of_trees(order: int, colours: int = 1) -> int:
    """Return how many rooted trees have this order, by the Euler transform."""
    if order == 1:
        return colours
    terms = (
        d * number_of_trees(d, colours) * number_of_trees(order - k, colours)
        for k in range(1, order)
        for d in range(1, k + 1)
        if k % d == 0
    )
    return sum(terms) // (order - 1)


def number_of_conditions(order: int, colours: int = 1) -> int:
    """Return how many conditions a method of this order satisfies. A pair has two colours."""
    return sum(number_of_trees(n, colours) for n in range(1, order + 1))
