"""The solver's entry point."""

import os
import signal
from pathlib import Path
from typing import TYPE_CHECKING

from .case.case import Case
from .run import Options, run
from .solution import Solution

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


def solve(
    case: Case | None,
    out: str | os.PathLike[str] | None = None,
    *,
    overwrite: bool = False,
    progress: bool = False,
    resume: bool = False,
    threads: int = 1,
    comm: "Intracomm | None" = None,
) -> Solution:
    """Run a case. A bad one raises `CaseError`; one that breaks down returns what it has.

    With a folder, Ctrl-C and SIGTERM take their usual effect after a checkpoint is written.

    Args:
        case: The problem, and how to solve it. Only the first rank's is read, but for its data.
        out: A folder for the fields, the history, the summary, a picture, the full case and a
            checkpoint.
        overwrite: Whether earlier results in that folder may be replaced.
        progress: Whether to describe the mesh, and show a progress bar.
        resume: Whether to go on from the checkpoint in that folder.
        threads: How many threads each rank may run its kernels on.
        comm: An mpi4py communicator, whose ranks all make this call and share the mesh.
    """

    def checked() -> Case:
        if not isinstance(case, Case):
            raise TypeError(f"case must be a Case, as read_case returns one, not {case!r:.80}")
        return case

    folder = None if out is None else Path(out)
    say, data = print if progress else None, case.data if isinstance(case, Case) else None
    options = Options(folder, overwrite, resume, progress, threads, say, data)
    solution, interrupt = run(checked, options, comm)
    if interrupt:
        signal.raise_signal(interrupt)
    return solution
