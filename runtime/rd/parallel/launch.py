"""Whether this process is one of several that a launcher has started."""

import os
from typing import TYPE_CHECKING, NamedTuple

from ..checks import CaseError

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

#: The variables with the rank, and with the number of ranks if the launcher gives that: MPICH's and
#: its relatives', Open MPI's, those of Cray's PALS, of PMIx, and of Slurm. A batch script has
#: SLURM_PROCID and SLURM_NTASKS too, although it is one process.
_VARIABLES = (
    ("PMI_RANK", "PMI_SIZE"),
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PALS_RANKID", None),
    ("PMIX_RANK", None),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
)


class Launch(NamedTuple):
    """What the environment says. The size is None where only MPI can tell it."""

    rank: int = 0
    size: int | None = 1
    variable: str = ""


def launched() -> Launch:
    """Return what the first launcher that has left its variables says."""
    for variable, size_variable in _VARIABLES:
        rank, size = _number(variable), _number(size_variable)
        if rank is None:
            continue
        if variable == "PMIX_RANK":
            size = _number("SLURM_STEP_NUM_TASKS") if rank == _number("SLURM_PROCID") else None
        # An interactive shell from `srun --pty` is one process, whatever the step's size.
        is_alone = size is None or "SLURM_PTY_PORT" in os.environ
        if variable == "SLURM_PROCID" and rank == 0 and is_alone:
            break
        return Launch(rank, size, variable)
    return Launch()


def world() -> "Intracomm | None":
    """Return the communicator of all ranks, or None if there is one."""
    rank, size, variable = launched()
    if size == 1:
        return None
    started = f"{size} ranks were started" if size else f"this is rank {rank} of a parallel job"
    alone = f"For a run on its own, unset {variable}"
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise CaseError(
            f'{started}, which needs mpi4py and an MPI library: pip install ".[mpi]" in the clone '
            f"of rdec ({str(error).splitlines()[0]}). {alone}"
        ) from None
    comm, hints = MPI.COMM_WORLD, map(_number, ("PALS_LOCAL_SIZE", "SLURM_STEP_NUM_TASKS"))
    fewest = size or max(rank + 1, *(x or 1 for x in hints))
    if not fewest <= comm.size <= (size or comm.size):
        raise CaseError(
            f"{started}, but mpi4py sees {comm.size}; use the mpiexec of the MPI library that "
            f"mpi4py loads, or give srun the --mpi option that suits it. {alone}"
        )
    return comm if comm.size > 1 else None


def _number(variable: str | None) -> int | None:
    text = os.environ.get(variable or "", "")
    return int(text) if text.isdecimal() else None
