"""The CPU time to a given error of the density, beside PyClaw's.

Each solver climbs a ladder of meshes until it is below the error, and the time at that error is
interpolated. PyClaw's error is that of its cell means, and ours that of the function, which is the
larger at a shock. Set-up counts, and compiling does not.

Arguments: a file for the picture, and the names of the problems to run if not all.
"""

import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import chdir
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"
ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests" / "support"))

import gases  # noqa: E402
import matplotlib.pyplot as plt  # noqa: E402
import numpy as np  # noqa: E402
import riemann  # noqa: E402
from matplotlib.ticker import NullFormatter  # noqa: E402
from matplotlib.tri import LinearTriInterpolator, Triangulation  # noqa: E402
from scipy.ndimage import zoom  # noqa: E402
from timing import print_setting, print_verdict  # noqa: E402

from rdec.runtime import rd  # noqa: E402

#: In seconds. A solver that needs longer for one run has not reached the error.
PATIENCE = 20


@dataclass(frozen=True)
class Problem:
    """A flow for both programs. Meshes are given by their nodes or cells across the domain."""

    case: Callable[[int, str, int], rd.Case]
    error: Callable[[rd.Solution], float]
    elements: list[tuple[str, int]]
    #: The first arguments of `pyclaw_runs.run`, and the error of its result.
    peer: tuple[Any, ...]
    peer_error: Callable[[Any], float]
    first: int
    #: For each error, the ratio of the times that is aimed at.
    targets: dict[float, float]


def line_problem(
    case: Any, reference: Any, initial: Any, sides: str, end: float, error: float
) -> Problem:
    """Return a problem in 1D, whose error is the integral."""
    x, rho = reference
    dx = x[1] - x[0]
    edges, sums = np.append(x - dx / 2, x[-1] + dx / 2), np.append(0, np.cumsum(rho * dx))

    def peer_error(means: Any) -> float:
        cells = np.linspace(edges[0], edges[-1], len(means) + 1)
        return abs(means * np.diff(cells) - np.diff(np.interp(cells, edges, sums))).sum()

    return Problem(
        case,
        lambda solution: gases.density_error(solution, reference),
        [("bernstein", 1), ("cubature", 2)],
        (initial, [edges[[0, -1]]], sides, end),
        peer_error,
        200,
        {error: 3},
    )


def sod() -> Problem:
    """Against the exact solution."""
    x = (np.arange(20000) + 0.5) / 20000
    return line_problem(
        lambda n, name, degree: riemann.case(riemann.SOD, 0.2, n // degree, name, degree),
        (x, riemann.exact(riemann.SOD, (x - 0.5) / 0.2)["rho"]),
        lambda x: np.where(x < 0.5, [[1], [0], [1]], [[0.125], [0], [0.1]]),
        "extrap",
        0.2,
        1e-3,
    )


def shu_osher() -> Problem:
    """Against MUSCL on 6,400 cells."""
    reference = gases.shu_osher_reference()
    return line_problem(gases.shu_osher, reference, gases.shu_osher_data, "extrap", 1.8, 0.15)


def woodward_colella() -> Problem:
    """Likewise."""
    reference, data = gases.woodward_colella_reference(), gases.woodward_colella_data
    return line_problem(gases.woodward_colella, reference, data, "wall", 0.038, 0.05)


def vortex() -> Problem:
    """That of examples/, without relaxation, which PyClaw does not have."""
    from pyclaw_runs import cell_means

    example, box = rd.read_case(ROOT / "examples" / "isentropic_vortex.toml"), [[-6, 7]] * 2

    def state(x: Any, y: Any) -> Any:
        bump = np.exp((1 - x * x - y * y) / 2) * 5 / (2 * np.pi)
        heat = 1 - bump**2 / 14
        return heat**2.5, 1 - y * bump, 1 + x * bump, 2 * heat**3.5

    def case(n: int, name: str, degree: int) -> rd.Case:
        mesh = rd.rectangle(box, cells=(n // degree,) * 2, periodic=True)
        return replace(
            example, mesh=mesh, space=rd.Space(name, degree), time=rd.Time(1, relaxation="none")
        )

    return Problem(
        case,
        lambda solution: solution.summary["l1_error"] / 13**2,
        [("bernstein", 3), ("cubature", 3)],
        (state, box, "periodic", 1),
        lambda rho: abs(
            rho - cell_means(lambda x, y: state(x - 1, y - 1)[0], box, len(rho))
        ).mean(),
        50,
        {1e-5: 1, 1e-6: 0.25},
    )


def quadrants() -> Problem:
    """The 2D Riemann problem of examples/, against PyClaw on 400 cells a side.

    Both are interpolated linearly to the centres of those cells.
    """
    from pyclaw_runs import run

    example = rd.read_case(ROOT / "examples" / "riemann_2d.toml")

    def state(x: Any, y: Any) -> Any:
        corners, speed = [np.minimum(x, y) > 0.8, np.maximum(x, y) < 0.8], 4 / 11**0.5
        rho, p = (
            np.select(corners, [1.5, 77 / 558], 33 / 62),
            np.select(corners, [1.5, 9 / 310], 0.3),
        )
        return rho, (x < 0.8) * speed, (y < 0.8) * speed, p

    peer = state, [[0, 1]] * 2, "extrap", 0.8
    fine, centres = run(*peer, False, 400), (np.arange(400) + 0.5) / 400

    def error(solution: rd.Solution) -> float:
        mesh = Triangulation(*solution.points.T, solution.cells)
        ours = LinearTriInterpolator(mesh, solution.values["rho"])
        return abs(ours(*np.meshgrid(centres, centres, indexing="ij")) - fine).mean()

    def peer_error(rho: Any) -> float:
        return abs(zoom(rho, 400 / len(rho), order=1, mode="nearest", grid_mode=True) - fine).mean()

    return Problem(
        lambda n, *_: replace(example, mesh=rd.rectangle(cells=(n, n))),
        error,
        [("bernstein", 1)],
        peer,
        peer_error,
        35,
        {0.035: 5},
    )


def ladder(problem: Problem, run: Any, error: Any) -> Iterator[tuple[int, float, float]]:
    """Yield the size, the time and the error of ever finer meshes."""
    run(problem.first // 2)  # compiles
    unit = 20 if problem.first >= 100 else 10  # so that the data's jumps lie between two cells
    for k in range(12):
        size, start = unit * round(problem.first * 2 ** (k / 2) / unit), time.process_time()
        result, seconds = run(size), time.process_time() - start
        yield size, seconds, (found := error(result))
        if found < min(problem.targets) or seconds > PATIENCE or not np.isfinite(found):
            return


def measured(problem: Problem, solvers: dict[str, Any]) -> dict[str, list[tuple[float, float]]]:
    """Return each one's times and errors. The short runs are repeated in turns, for their best."""
    rungs = {name: [list(x) for x in ladder(problem, *solver)] for name, solver in solvers.items()}
    for turn in range(1, 9):
        for name, (run, _) in solvers.items():
            for rung in (x for x in rungs[name] if x[1] * turn < 2):
                start = time.process_time()
                run(rung[0])
                rung[1] = min(rung[1], time.process_time() - start)
    return {name: [(seconds, error) for _, seconds, error in x] for name, x in rungs.items()}


def time_at(curve: list[tuple[float, float]], error: float) -> float:
    """Return the time between the two runs around an error, or beyond the last two."""
    times, errors = np.log(curve).T
    if len(curve) < 2 or not np.isfinite(errors).all():
        return np.inf
    k = max(next((k for k, x in enumerate(errors) if x < np.log(error)), len(curve) - 1), 1)
    slope = (times[k] - times[k - 1]) / (errors[k] - errors[k - 1])
    return float(np.exp(times[k] + slope * (np.log(error) - errors[k])))


def compare(title: str, problem: Problem, axes: Any) -> None:
    """Print the times, and draw the curves."""
    from pyclaw_runs import run

    def ours(element: tuple[str, int], size: int) -> rd.Solution:
        return rd.solve(problem.case(size, *element))

    solvers = {f"rdec, {x[0]} {x[1]}": (partial(ours, x), problem.error) for x in problem.elements}
    for name, weno in ("PyClaw", False), ("SharpClaw", True):
        solvers[name] = partial(run, *problem.peer, weno), problem.peer_error
    curves = measured(problem, solvers)
    for name, curve in curves.items():
        style = {"PyClaw": "ks--", "SharpClaw": "C7^--"}.get(name, "o-")
        axes.loglog(*np.transpose(curve), style, label=name + " (fails)" * (len(curve) < 2), ms=4)
    for error, target in problem.targets.items():
        times = {name: time_at(curve, error) for name, curve in curves.items()}
        print(f"{title} to {error:g}:", end="")
        for name, seconds in times.items():
            print(
                f" {name} {seconds:.3g} s{' (extrapolated)' * bool(curves[name][-1][1] > error)};",
                end="",
            )
        best = min(x for name, x in times.items() if "rdec" in name)
        print_verdict("\n  over PyClaw's", best / times["PyClaw"], target, at_most=True)
        axes.axhline(error, color="0.8", zorder=0)
    axes.set(title=title, xlabel="CPU time, s", ylabel="error of the density")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.legend(fontsize="small")


PROBLEMS = {
    "Sod": sod,
    "Shu-Osher": shu_osher,
    "Woodward-Colella": woodward_colella,
    "Vortex": vortex,
    "Quadrants": quadrants,
}


def main(picture: str, *names: str) -> None:
    """Measure, print and draw."""
    print_setting("rdec", "clawpack")
    warnings.filterwarnings("ignore", ".*flowed in")
    names = names or tuple(PROBLEMS)
    figure, panels = plt.subplots(-(-len(names) // 3), 3, figsize=(12, 7), layout="constrained")
    with TemporaryDirectory() as folder, chdir(folder):  # PyClaw leaves a log where it is imported
        for name, axes in zip(names, panels.flat, strict=False):
            compare(name, PROBLEMS[name](), axes)
    for axes in panels.flat[len(names) :]:
        axes.remove()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
