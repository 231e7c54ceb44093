"""Timing that holds up on a busy machine, and the lines that every benchmark prints."""

import platform
import time
from collections.abc import Callable, Hashable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


def best_times(runs: Mapping[Key, Callable[[], object]], rounds: int) -> dict[Key, float]:
    """Return the least time of each run. They take turns, so that a slow spell hits all alike."""
    best = dict.fromkeys(runs, float("inf"))
    for _ in range(rounds):
        for key, run in runs.items():
            start = time.perf_counter()
            run()
            best[key] = min(best[key], time.perf_counter() - start)
    return best


def print_setting(*packages: str) -> None:
    """Print the processor and the versions that the figures belong to."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    processor = names[0] if names else platform.machine()
    print(f"{processor}; Python {platform.python_version()}; {versions}")


def print_verdict(claim: str, value: float, target: float, at_most: bool) -> None:
    """Print a figure beside its target."""
    met = value <= target if at_most else value >= target
    bound = "at most" if at_most else "at least"
    print(f"{claim}: {value:.3g} (target {bound} {target:g}: {'met' if met else 'MISSED'})")
