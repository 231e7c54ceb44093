"""A progress bar for whatever turns out to take long."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..progress import listener

_DELAY = 0.3


@contextmanager
def progress_display() -> Iterator[None]:
    """Show progress on a terminal's standard error, once the work has taken a moment."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("Working", total=None)
    start = time.monotonic()

    def report(description: str, done: int, total: int) -> None:
        bar.update(task, description=description, completed=done, total=total)
        if time.monotonic() - start > _DELAY:
            bar.start()

    token = listener.set(report)
    try:
        yield
    finally:
        listener.reset(token)
        if bar.live.is_started:
            bar.stop()
