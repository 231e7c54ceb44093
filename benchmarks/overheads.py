"""What a run costs besides its residuals: relaxation, and the start of the command."""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from flows import burgers, euler
from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.rd.stepping.simulation import Simulation

SOD = Path(__file__).resolve().parents[1] / "examples" / "sod.toml"


def relaxation() -> None:
    """Print the time of a relaxed step over that of a plain one, at 100,000 nodes."""
    cases = {f"Euler, degree {p}": euler(317 // p, p) for p in (1, 2, 3)}
    cases |= {"Euler with a shock": euler(317, 1, shock=True), "Burgers": burgers(317, 1)}
    for name, case in cases.items():
        runs = {
            kind: partial(Simulation(replace(case, time=rd.Time(1, relaxation=kind))).step, 1.0)
            for kind in ("none", "balance")
        }
        plain, relaxed = best_times(runs, 20).values()
        print_verdict(f"{name}: relaxed over plain", relaxed / plain, 1.15, at_most=True)


def command() -> None:
    """Print the times of `rdec run` on Sod's problem, with and without its kernel in the cache."""
    with tempfile.TemporaryDirectory() as folder:
        line = [Path(sys.executable).with_name("rdec"), "run", SOD, "--out", f"{folder}/out"]

        def run(cache: str) -> None:
            variables = os.environ | {"RDEC_CACHE_DIR": cache}
            subprocess.run([*line, "--overwrite"], env=variables, check=True, capture_output=True)

        runs = {
            "cold": lambda: run(tempfile.mkdtemp(dir=folder)),
            "warm": lambda: run(f"{folder}/cache"),
            "pyplot": lambda: subprocess.run([sys.executable, "-c", "import matplotlib.pyplot"]),
        }
        times = best_times(runs, 4)
    print(", ".join(f"{name} {seconds:.2f} s" for name, seconds in times.items()))
    print_verdict("  warm over importing pyplot", times["warm"] / times["pyplot"], 3, at_most=True)


if __name__ == "__main__":
    print_setting("rdec")
    relaxation()
    command()
