"""A step on two threads and on two ranks, beside one; and a model for many ranks.

The runs take short turns, and times are medians: the least would compare a moment when one core
is undisturbed with one when both are. For the ranks the script starts itself under mpiexec, and
the second sleeps while the first works alone.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from math import log2
from pathlib import Path
from typing import ClassVar

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from flows import burgers, euler
from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.rd.arrays import Floats
from rdec.runtime.rd.parallel.launch import world
from rdec.runtime.rd.parallel.mpi import MpiTeam
from rdec.runtime.rd.space.partition import Partition
from rdec.runtime.rd.stepping.simulation import Simulation

#: A square of this many rectangles a side has 200,978 triangles.
SIDE = 317
ROUNDS = 30
#: The model's network, in seconds per message and per byte.
LATENCY, PER_BYTE = 2e-6, 1e-10


class CountingTeam(MpiTeam):
    """Counts what it sends, and measures what that costs with one neighbour."""

    counts: ClassVar[Counter[str]] = Counter()

    def exchange(self, outgoing: Mapping[int, Floats]) -> dict[int, Floats]:
        """Count an exchange."""
        self.counts.update(exchanges=1, bytes=sum(x.nbytes for x in outgoing.values()))
        return super().exchange(outgoing)

    def _table(self, numbers: Sequence[float]) -> Floats:
        self.counts.update(reductions=1, reduced=8 * len(numbers))
        return super()._table(numbers)


def alone(team: MpiTeam, work: Callable[[], object]) -> None:
    """Work on the first rank, and keep the other off the processors."""
    if team.is_first:
        work()
    request = team.comm.Ibarrier()
    while not request.Test():
        time.sleep(0.02)


def cases() -> Iterator[tuple[str, rd.Case, int]]:
    """Yield each case with its name, and the steps of one turn."""
    yield "Burgers, degree 1", burgers(SIDE, 1), 8
    yield "Burgers, degree 1, 2 million triangles", burgers(1000, 1), 2
    yield "Burgers, degree 2", burgers(SIDE, 2), 1
    yield "Euler with a shock, degree 1", euler(SIDE, 1, shock=True), 2
    yield "Euler, degree 1", euler(SIDE, 1), 2


def take_turn(run: Simulation, steps: int, times: list[float]) -> None:
    """Time some steps."""
    for _ in range(steps):
        start = time.perf_counter()
        run.step(1.0)
        times.append(time.perf_counter() - start)


def print_gain(name: str, kind: str, one: list[float], two: list[float]) -> None:
    """Print the ratio of the medians."""
    claim = f"{name}, {1e3 * np.median(one):.0f} ms a step: gain on two {kind}"
    print_verdict(claim, float(np.median(one) / np.median(two)), 1.6, at_most=False)


def on_threads() -> None:
    """Print the gains of two threads."""
    for name, case, steps in cases():
        times = {Simulation(case, threads=threads): [] for threads in (1, 2)}
        for _ in range(ROUNDS):
            for run, own in times.items():
                take_turn(run, steps, own)
        print_gain(name, "threads", *times.values())


def on_ranks(team: CountingTeam) -> tuple[float, Simulation]:
    """Print the gains of two ranks. Return the last case's time on one, and its shared run."""
    for name, case, steps in cases():
        single, shared, one, two = Simulation(case), Simulation(case, team), [], []
        for _ in range(ROUNDS):
            alone(team, partial(take_turn, single, steps, one))
            team.comm.Barrier()
            take_turn(shared, steps, two)
        alone(team, partial(print_gain, name, "ranks", one, two))
    return float(np.median(one or 0)), shared


def model(team: CountingTeam, seconds: float, run: Simulation, side: int) -> None:
    """Print the efficiency that the counts of a step would give on a larger mesh."""
    team.counts.clear()
    run.step(1.0)
    counts, operators, vector = team.counts.copy(), run.operators, run.operators.vector()
    [nodes] = map(len, operators.part.shared.values())
    calls = {
        "exchange": lambda: operators.halo.add(vector),
        "reduction": lambda: team.sum([1.0] * 8),
    }
    costs = best_times(calls, 200)

    def extrapolate() -> None:
        print(f"A step on two ranks: {dict(counts)}, with {nodes} shared nodes")
        print("  " + ", ".join(f"one {name} takes {1e6 * t:.0f} us" for name, t in costs.items()))
        whole = Simulation(euler(side, 1)).operators.part
        work = seconds * whole.totals.cells / operators.totals.cells
        print(f"Model for {whole.totals.cells:,} triangles, cut by METIS:")
        for ranks in 10, 100, 1000:
            partition = Partition(whole, ranks)
            holders = partition.holders.astype(int)
            shared = (holders.T @ holders).toarray() * (1 - np.eye(ranks))
            halo, neighbours = shared.sum(axis=1).max(), (shared > 0).sum(axis=1).max()
            share = np.bincount(partition.owners).max() / whole.totals.cells
            exchanges = counts["exchanges"] * neighbours * (costs["exchange"] + LATENCY)
            reductions = counts["reductions"] * (costs["reduction"] + LATENCY * log2(ranks))
            volume = counts["bytes"] * halo / nodes + counts["reduced"] * ranks
            step = work * share + exchanges + reductions + volume * PER_BYTE
            print(
                f"  {ranks:5} ranks: at most {halo:.0f} shared nodes and {neighbours} neighbours; "
                f"{1e3 * step:.3g} ms a step, efficiency {work / ranks / step:.0%}"
            )

    alone(team, extrapolate)


def whole_runs(team: MpiTeam) -> None:
    """Print the gains for a run of some 200 steps, with its set-up and all its output."""
    case, seconds = euler(SIDE, 1, end=0.07), {}

    def measure(key: str, **options: object) -> None:
        start = time.perf_counter()
        seconds["steps"] = rd.solve(case, folder, overwrite=True, **options).summary["steps"]
        seconds[key] = time.perf_counter() - start

    with tempfile.TemporaryDirectory() as own:
        folder = team.broadcast(own)
        alone(team, lambda: (measure("one"), measure("threads", threads=2)))
        measure("ranks", comm=team.comm)
    if team.is_first:
        gains = (
            f"{seconds['one'] / seconds[key]:.2f} on two {key}" for key in ("threads", "ranks")
        )
        print(
            f"A whole Euler run of {seconds['steps']} steps: {seconds['one']:.1f} s;",
            f"gains {', '.join(gains)}",
        )


def main() -> None:
    """Measure and print."""
    if comm := world():
        team = CountingTeam(comm)
        model(team, *on_ranks(team), side=1500)
        whole_runs(team)
        return
    print_setting("rdec", "mpi4py", "mpich")
    on_threads()
    mpiexec = Path(sys.executable).with_name("mpiexec")
    sys.stdout.flush()
    subprocess.run([mpiexec, "-n", "2", sys.executable, "-u", __file__], check=True)


if __name__ == "__main__":
    main()
