"""An optional progress bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(shown: bool, start: float, end: float) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the position reached, and shows it on standard error."""
    if not shown:
        yield lambda position: None
        return
    from rich.console import Console
    from rich.progress import Progress

    length = abs(end - start)
    with Progress(console=Console(stderr=True), redirect_stdout=False) as bar:
        task = bar.add_task("Solving", total=length if length < float("inf") else None)
        yield lambda position: bar.update(task, completed=abs(position - start))
