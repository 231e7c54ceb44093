"""Runs programs of the test environment, on one process or on several ranks of this machine."""

import json
import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path

BIN = Path(sys.executable).parent
RDEC = str(BIN / "rdec")
MPI_SETTINGS = {
    # The ranks talk through shared memory alone.
    "UCX_TLS": "self,sm",
    "FI_PROVIDER": "shm",
    # There may be more ranks than free cores, so one that waits must let the others run.
    "MPIR_CVAR_ENABLE_HEAVY_YIELD": "1",
}


def start(*line, ranks=1, **variables):
    launcher = [BIN / "mpiexec", "-launcher", "fork", "-localhost", "127.0.0.1", "-n", ranks]
    return subprocess.Popen(
        [str(x) for x in [*launcher * (ranks > 1), *line]],
        env=os.environ | MPI_SETTINGS | variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finish(process):
    """Return the exit status, the output and the errors. A process that hangs fails the test."""
    try:
        output, errors = process.communicate(timeout=200)
    finally:
        process.terminate()
    return process.returncode, output, errors


def wait_for_step(folder, step, process):
    """Wait until the folder's checkpoint is past this step."""
    while process.poll() is None:
        if (folder / "checkpoint.zip").exists():
            with zipfile.ZipFile(folder / "checkpoint.zip") as archive:
                if json.loads(archive.read("header.json"))["progress"]["steps"] > step:
                    return
        time.sleep(0.002)
    raise AssertionError(process.communicate())
