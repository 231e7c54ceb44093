"""Progress bars."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext

Report = Callable[[float], None]
_SILENT = nullcontext(lambda position: None)


def progress_bar(shown: bool, start: float, end: float) -> AbstractContextManager[Report]:
    """Give a function that takes the position reached, and shows it on standard error."""
    return _bar(start, end) if shown else _SILENT


@contextmanager
def _bar(start: float, end: float) -> Iterator[Report]:
    from rich.console import Console
    from rich.progress import Progress

    length = abs(end - start)
    with Progress(console=Console(stderr=True), redirect_stdout=False) as bar:
        task = bar.add_task("Solving", total=length if length < float("inf") else None)
        yield lambda position: bar.update(task, completed=abs(position - start))


def named_steps(names: Sequence[str]) -> Iterator[str]:
    """Yield the names, and show which is under way: as a bar on a terminal, else line by line."""
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    console = Console(stderr=True)
    if not console.is_terminal:
        for number, name in enumerate(names, 1):
            print(f"[{number}/{len(names)}] {name}", file=sys.stderr, flush=True)
            yield name
        return
    columns = *Progress.get_default_columns()[:3], TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=len(names))
        for done, name in enumerate(names):
            bar.update(task, description=name, completed=done)
            yield name
