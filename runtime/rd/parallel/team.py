"""The processes of a run, which all execute the same solver."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ..arrays import Floats

T = TypeVar("T")


class Team:
    """A team of one; `MpiTeam` is one of several. Every rank must make the same calls in turn.

    All ranks get the same bits from a reduction, and so they take the same decisions.
    """

    rank, size = 0, 1

    @property
    def is_first(self) -> bool:
        """Whether this is the rank that reads the input, and speaks for all."""
        return self.rank == 0

    def sum(self, numbers: Sequence[float]) -> Sequence[float]:
        """Return the sum of each number over the ranks."""
        return numbers

    def max(self, numbers: Sequence[float]) -> Sequence[float]:
        """Return the largest of each number over the ranks."""
        return numbers

    def any(self, condition: Any) -> bool:
        """Return whether a condition holds on any rank."""
        return self.max([float(bool(condition))])[0] > 0

    def allgather(self, item: T) -> list[T]:
        """Return the item of each rank."""
        return [item]

    def broadcast(self, item: T | None) -> T:
        """Return the first rank's item."""
        assert item is not None
        return item

    def scatter(self, make: Callable[[int], T]) -> T:
        """Return this rank's item. The first rank makes them, one at a time."""
        return make(0)

    @contextmanager
    def gathered(self, item: T) -> Iterator[Iterator[T]]:
        """Yield the items on the first rank, which gets one at a time, and none on the others."""
        yield iter([item])

    def exchange(self, outgoing: Mapping[int, Floats]) -> dict[int, Floats]:
        """Send an array to some ranks, and return the one of the same shape from each."""
        return {}

    @contextmanager
    def together(self) -> Iterator[None]:
        """If the body fails on any rank, raise the lowest one's error on all.

        The body must not communicate after anything that can fail.
        """
        yield

    @contextmanager
    def aborting(self) -> Iterator[None]:
        """End all ranks at an error that did not come from `together`, as they would wait."""
        yield


SOLO = Team()
