"""Whether this process is one of several that mpiexec or srun has started."""

import os
from typing import Any

from ..checks import CaseError

#: MPICH's and its relatives', Open MPI's, and those of Slurm with PMIx.
_VARIABLES = (
    ("PMI_RANK", "PMI_SIZE"),
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMIX_RANK", "SLURM_STEP_NUM_TASKS"),
)


def launched() -> tuple[int, int]:
    """Return the rank and the number of ranks, as the launcher gives them."""
    for names in _VARIABLES:
        rank, size = (os.environ.get(name, "") for name in names)
        if rank.isdecimal() and size.isdecimal():
            return int(rank), int(size)
    return 0, 1


def world() -> Any:
    """Return the communicator of all ranks, or None if there is one."""
    if (size := launched()[1]) == 1:
        return None
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise CaseError(
            f'a run on {size} ranks needs mpi4py and an MPI library: pip install ".[mpi]" in the '
            f"clone of rdec ({str(error).splitlines()[0]})"
        ) from None
    if MPI.COMM_WORLD.size != size:
        raise CaseError(
            f"{size} ranks were started, but mpi4py sees {MPI.COMM_WORLD.size}; use the mpiexec "
            "of the MPI library that mpi4py loads"
        )
    return MPI.COMM_WORLD
