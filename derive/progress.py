"""Long computations say here how far they are; a command may listen."""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

#: Called with a description, the number of parts done, and the number in all.
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def tracked(items: Sequence[T], description: str, exclusive: bool = False) -> Iterator[T]:
    """Yield the items, and report each to the listener if there is one.

    If `exclusive`, the work on an item does not report its own progress.
    """
    report = listener.get()
    if exclusive:
        listener.set(None)
    try:
        for done, item in enumerate(items):
            if report:
                report(description, done, len(items))
            yield item
    finally:
        if exclusive:
            listener.set(report)
