"""What a blast in 2D costs at degree 1: a step, the set-up, the memory; and the parallel gains.

Usage: python shock_cost.py [avx2] [step] [memory] [threads] [ranks]

Without the name of a part, all four run. With avx2, rdec builds for the instructions of Haswell,
whatever the processor has. The memory is read from Linux's /proc, in a process of its own.
The gains are measured as in parallel.py.
"""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from flows import euler
from parallel import ROUNDS, SIDE, alone, print_gain
from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.kernels import machine
from rdec.runtime.rd.parallel.launch import world
from rdec.runtime.rd.parallel.mpi import MpiTeam
from rdec.runtime.rd.stepping.simulation import Simulation

blast = partial(euler, degree=1, shock=True)
#: The shock is inside the square until about then.
END = 0.1


def started(side: int, **options: Any) -> Simulation:
    """Return a run after its first step, which may complete the set-up."""
    run = Simulation(blast(side), **options)
    run.step(END)
    return run


def seconds_a_step(run: Simulation, steps: int) -> float:
    """Take at least some steps, in the bursts of a real run, and return their mean time."""
    before, start = run.progress.steps, time.perf_counter()
    while run.progress.steps < before + steps and run.t < END:
        run.advance(END)
    return (time.perf_counter() - start) / (run.progress.steps - before)


def step() -> None:
    """Print the least times per node of a step and of the set-up, which includes the mesh."""
    for side, steps, rounds in (99, 1000, 20), (SIDE, 30, 3):
        nodes = (side + 1) ** 2
        seconds = min(seconds_a_step(started(side), steps) for _ in range(rounds))
        claim, cost = f"{nodes:,} nodes: ns per node and step", 1e9 * seconds / nodes
        if side == SIDE:
            print(f"{claim}: {cost:.3g}")
        else:
            print_verdict(claim, cost, 60, at_most=True)
        [set_up] = best_times({side: partial(started, side)}, rounds).values()
        print(f"  set-up: {1e6 * set_up / nodes:.2f} us a node, or {set_up / seconds:.0f} steps")


def resident(key: str) -> int:
    """Return this process's bytes: "VmRSS" now, or "VmHWM" at their peak."""
    return 1024 * int(Path("/proc/self/status").read_text().partition(f"{key}:")[2].split()[0])


def memory(side: int = 999) -> None:
    """Print what a short run without files adds to the memory of a process, with its mesh."""
    rd.solve(blast(8, end=0.01))  # loads the libraries and the kernels
    before, nodes, start = resident("VmRSS"), (side + 1) ** 2, time.perf_counter()
    steps = rd.solve(blast(side, end=1 / side)).summary["steps"]
    print(f"{nodes:,} nodes: set-up and {steps} steps take {time.perf_counter() - start:.1f} s")
    peak = resident("VmHWM") - before
    print_verdict(f"  {peak / 1e6:.0f} MB at the peak; bytes a node", peak / nodes, 700, True)


def take_turn(run: Simulation, times: list[float]) -> None:
    """Time some steps, unless the run has ended."""
    if run.t < END:
        times.append(seconds_a_step(run, 4))


def threads() -> None:
    """Print the gain of two threads."""
    times = {started(SIDE, threads=count): [] for count in (1, 2)}
    for _ in range(ROUNDS):
        for run, own in times.items():
            take_turn(run, own)
    print_gain(f"{(SIDE + 1) ** 2:,} nodes", "threads", *times.values())


def ranks() -> None:
    """Print the gain of two ranks, as one of them."""
    team, one, two = MpiTeam(world()), [], []
    single, shared = started(SIDE), started(SIDE, team=team)
    for _ in range(ROUNDS):
        alone(team, partial(take_turn, single, one))
        team.comm.Barrier()
        take_turn(shared, two)
    alone(team, partial(print_gain, f"{(SIDE + 1) ** 2:,} nodes", "ranks", one, two))


PARTS = {part.__name__: part for part in (step, memory, threads, ranks)}


def main(words: list[str]) -> None:
    """Start a process for each part, or be one."""
    if set(words) - {"avx2", "--child", *PARTS}:
        sys.exit(__doc__)
    names, options = [x for x in words if x in PARTS], [x for x in words if x == "avx2"]
    if options:
        machine.vector_lanes, machine.tuning_flags = lambda: 4, lambda: ["-march=haswell"]
    if "--child" in words:
        PARTS[names[0]]()
        return
    print_setting("rdec")
    print(f"{machine.vector_lanes()} lanes", flush=True)
    rd.solve(blast(8, end=0.01))  # compiles
    mpiexec = [Path(sys.executable).with_name("mpiexec"), "-launcher", "fork"]
    mpiexec += ["-localhost", "127.0.0.1", "-n", "2"]
    for name in names or PARTS:
        line = [sys.executable, "-u", __file__, "--child", name, *options]
        subprocess.run(
            mpiexec + line if name == "ranks" else line,
            env=os.environ | {"UCX_TLS": "self,sm", "FI_PROVIDER": "shm"},  # shared memory alone
            stdin=subprocess.DEVNULL,
            check=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
