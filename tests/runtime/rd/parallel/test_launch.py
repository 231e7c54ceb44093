import os
import sys
from types import SimpleNamespace

import pytest
from commands import RDEC, finish, start
from paths import EXAMPLES

from rdec.runtime import rd
from rdec.runtime.rd.parallel.launch import world

PARALLEL = [
    {"SLURM_PROCID": 0, "SLURM_NTASKS": 4, "SLURM_STEP_NUM_TASKS": 4},
    {"SLURM_PROCID": 3, "SLURM_NTASKS": 4},
    {"PMIX_RANK": 0, "SLURM_STEP_NUM_TASKS": 4},
    {"PMIX_RANK": 3},
    {"PALS_RANKID": 0, "PALS_LOCAL_SIZE": 2},
    {"PALS_RANKID": 3},
    {"PMI_RANK": 3},
    {"OMPI_COMM_WORLD_RANK": 0, "OMPI_COMM_WORLD_SIZE": 4},
]


@pytest.fixture
def launch(monkeypatch):
    """Return a function that sets the variables, and an mpi4py that sees so many ranks."""

    def launch(variables, seen):
        monkeypatch.setattr(os, "environ", {name: str(x) for name, x in variables.items()})
        MPI = SimpleNamespace(COMM_WORLD=SimpleNamespace(size=seen))
        monkeypatch.setitem(sys.modules, "mpi4py", seen and SimpleNamespace(MPI=MPI))
        return world()

    return launch


@pytest.mark.parametrize("variables", PARALLEL, ids=" ".join)
def test_the_tasks_of_any_launcher_use_mpi_or_are_refused(launch, variables):
    assert launch(variables, 4).size == 4
    for seen, cause in (1, "mpi4py sees 1"), (None, "needs mpi4py"):
        with pytest.raises(rd.CaseError, match=cause):
            launch(variables, seen)


@pytest.mark.parametrize(
    ("variables", "seen"),
    [
        ({}, None),
        ({"SLURM_PROCID": 0, "SLURM_NTASKS": 4}, None),
        ({"SLURM_PROCID": 0, "SLURM_STEP_NUM_TASKS": 4, "SLURM_PTY_PORT": 1}, None),
        ({"SLURM_PROCID": 0, "SLURM_STEP_NUM_TASKS": 1, "PMIX_RANK": 0}, None),
        ({"PALS_RANKID": 0}, 1),
    ],
    ids=["no launcher", "batch script", "interactive shell", "one task", "one rank"],
)
def test_one_process_runs_alone(launch, variables, seen):
    assert launch(variables, seen) is None


@pytest.mark.parametrize("rank", ["0", "1"])
def test_each_task_that_mpi_has_not_joined_says_so_and_writes_nothing(tmp_path, rank):
    line = RDEC, "run", EXAMPLES / "sod.toml", "--out", tmp_path / "out"
    status, _, errors = finish(start(*line, SLURM_PROCID=rank, SLURM_STEP_NUM_TASKS="2"))
    assert status == 2 and "2 ranks were started, but mpi4py sees 1" in errors
    assert not (tmp_path / "out").exists()
