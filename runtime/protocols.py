"""What the public functions ask of objects from libraries that the runtime does not import."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Protocol, TypeAlias


class Symbolic(Protocol):
    """A SymPy symbol or expression."""

    @property
    def free_symbols(self) -> Iterable[object]:
        """Its symbols."""


class Butcher(Protocol):
    """A tableau of `rdec.derive`, or a nodepy method."""

    @property
    def A(self) -> object:
        """The matrix."""

    @property
    def b(self) -> object:
        """The weights."""


class Derived(Protocol):
    """A scheme of `rdec.derive`."""

    @property
    def tableau(self) -> Butcher:
        """Its Butcher tableau."""


#: A method's name, a scheme, or the arrays (A, b).
SchemeLike: TypeAlias = str | Derived | Butcher | tuple[object, ...]
#: A family's name, or the nodes themselves.
NodesLike: TypeAlias = str | Iterable[float | Fraction | str | Symbolic]
