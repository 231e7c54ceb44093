"""A step on two threads and on two ranks, beside one; and a model for many ranks.

It starts itself on two ranks. While the first works alone, the second sleeps. Times are medians:
the least would compare a moment when one core is undisturbed with one when both are.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from math import log2
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from flows import SIDE, burgers, euler
from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.rd.mesh import Floats
from rdec.runtime.rd.parallel.launch import world
from rdec.runtime.rd.parallel.mpi import MpiTeam
from rdec.runtime.rd.parallel.partition import Partition
from rdec.runtime.rd.simulation import Simulation

#: The model's network, in seconds per message and per byte.
LATENCY, PER_BYTE = 2e-6, 1e-10


class CountingTeam(MpiTeam):
    """Counts what it sends, and measures what that costs with one neighbour."""

    counts: Counter[str]

    def swap(self, outgoing: Mapping[int, Floats]) -> dict[int, Floats]:
        """Count an exchange."""
        self.counts.update(exchanges=1, bytes=sum(x.nbytes for x in outgoing.values()))
        return super().swap(outgoing)

    def _table(self, numbers: Sequence[float]) -> Floats:
        self.counts.update(reductions=1, reduced=8 * len(numbers))
        return super()._table(numbers)


def alone(team: MpiTeam, work: Callable[[], object]) -> None:
    """Work on the first rank, and keep the other off the processors."""
    if team.is_first:
        work()
    request = team.comm.Ibarrier()
    while not request.Test():
        time.sleep(0.002)


def compare(team: CountingTeam, name: str, case: rd.Case, steps: int) -> tuple[float, Simulation]:
    """Print the gains, and return the seconds per step on one thread, and the shared run."""
    team.counts = Counter()
    runs = {"ranks": Simulation(case, team), "one": Simulation(case)}
    runs["copies"] = runs["one"] if team.rank else Simulation(case)
    alone(team, lambda: runs.update(threads=Simulation(case, threads=2)))
    times: dict[str, list[float]] = {key: [] for key in runs}

    def measure(key: str) -> None:
        runs[key].step(1.0)  # brings its data into the caches
        for _ in range(steps):
            start = time.perf_counter()
            runs[key].step(1.0)
            if key == "copies":
                team.comm.Barrier()
            times[key].append(time.perf_counter() - start)

    for _ in range(6):
        # The pause lets the second thread stop spinning.
        alone(team, lambda: (measure("one"), measure("threads"), time.sleep(0.05)))
        team.comm.Barrier()
        measure("ranks")
        measure("copies")
    typical = {key: float(np.median(x or 0)) for key, x in times.items()}
    if team.is_first:
        one = typical["one"]
        print(f"{name}, {len(case.mesh.cells):,} triangles: {1e3 * one:.1f} ms a step")
        print(
            f"  the machine's own gain, with two separate runs: {2 * one / typical['copies']:.2f}"
        )
        for key in "threads", "ranks":
            print_verdict(f"  gain on two {key}", one / typical[key], 1.6, at_most=False)
    return typical["one"], runs["ranks"]


def model(team: CountingTeam, seconds: float, run: Simulation, side: int) -> None:
    """Print the efficiency that the counts of a step would give on a larger mesh."""
    team.counts = Counter()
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
        folder = team.share(own)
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
    if not (comm := world()):
        print_setting("rdec", "mpi4py", "mpich")
        mpiexec = Path(sys.executable).with_name("mpiexec")
        subprocess.run([mpiexec, "-n", "2", sys.executable, "-u", __file__], check=True)
        return
    team = CountingTeam(comm)
    compare(team, "Burgers, degree 1", burgers(SIDE, 1), 50)
    compare(team, "Burgers, degree 1", burgers(1000, 1), 6)
    compare(team, "Burgers, degree 2", burgers(SIDE, 2), 3)
    compare(team, "Euler with a shock, degree 1", euler(SIDE, 1, shock=True), 6)
    model(team, *compare(team, "Euler, degree 1", euler(SIDE, 1), 6), side=1500)
    whole_runs(team)


if __name__ == "__main__":
    main()
