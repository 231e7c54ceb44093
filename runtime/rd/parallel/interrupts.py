"""Holds Ctrl-C and SIGTERM back until a step is complete."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Interrupt:
    """The signal that has come, or 0."""

    number: int = 0


@contextmanager
def deferred(wanted: bool) -> Iterator[Interrupt]:
    """Note the first signal, if that is wanted and can be done. A second Ctrl-C acts at once."""
    interrupt = Interrupt()

    def note(number: int, _: object) -> None:
        if interrupt.number and number == signal.SIGINT:
            raise KeyboardInterrupt
        interrupt.number = interrupt.number or number

    can = wanted and threading.current_thread() is threading.main_thread()
    # A handler that is None was not set from Python, and could not be put back.
    numbers = [
        x for x in (signal.SIGINT, signal.SIGTERM) if can and signal.getsignal(x) is not None
    ]
    earlier = {number: signal.signal(number, note) for number in numbers}
    try:
        yield interrupt
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
