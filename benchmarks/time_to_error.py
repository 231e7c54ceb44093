"""The CPU time to a given error of the density, beside PyClaw's.

Each solver climbs a ladder of meshes until it is below the error, and the time at that error is
interpolated. In 1D and for the vortex, PyClaw's error is that of its cell means, and ours that of
the function, which is the larger at a shock. Set-up counts, and compiling does not.

Arguments: a file for the picture, and the names of the problems to run if not all.
The reference of "Quadrants" takes about a minute, and is kept in build/ for the next run.
"""

import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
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
from meshes import rough  # noqa: E402
from scipy.ndimage import zoom  # noqa: E402
from timing import print_setting, print_verdict  # noqa: E402

from rdec.runtime import rd  # noqa: E402

#: In seconds. A solver that needs longer for one run has not reached the error.
PATIENCE = 3
#: Flows with shocks in 2D are compared at the centres of this many cells a side.
FINE = 400
CENTRES = np.meshgrid(*[(np.arange(FINE) + 0.5) / FINE] * 2, indexing="ij")
#: The methods of `pyclaw_runs.solver_of`.
PYCLAW, SPLIT, SUPERBEE, SHARPCLAW = "PyClaw", "PyClaw, split", "PyClaw, superbee", "SharpClaw"
STYLES = {PYCLAW: "ks--", SPLIT: "kd:", SUPERBEE: "kx-.", SHARPCLAW: "C7^--"}
MESHES: dict[str, Callable[[int], rd.Mesh]] = {
    "rising": lambda n: rd.rectangle(cells=(n, n), diagonals="rising"),
    "falling": lambda n: rd.rectangle(cells=(n, n), diagonals="falling"),
    "irregular": lambda n: rough(n, periodic=False),
}


@dataclass(frozen=True)
class Target:
    """At some error, the best of `ours` is to take at most `ratio` times a peer's time."""

    error: float
    ours: Sequence[str]
    peer: str
    ratio: float


@dataclass(frozen=True)
class Problem:
    """A flow for both programs. Meshes are given by their nodes or cells across the domain."""

    cases: dict[str, Callable[[int], rd.Case]]
    error: Callable[[rd.Solution], float]
    #: The first arguments of `pyclaw_runs.run`, its methods, and the error of its result.
    peer: tuple[Any, ...]
    methods: Sequence[str]
    peer_error: Callable[[Any], float]
    first: int
    targets: Sequence[Target]

    @property
    def levels(self) -> list[float]:
        """The errors at which the times are compared, from the largest down."""
        return sorted({target.error for target in self.targets}, reverse=True)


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
        {"degree 1": case},
        lambda solution: gases.density_error(solution, reference),
        (initial, [edges[[0, -1]]], sides, end),
        [PYCLAW, SUPERBEE, SHARPCLAW],
        peer_error,
        200,
        [Target(error, ["degree 1"], PYCLAW, 1)],
    )


def sod() -> Problem:
    """Against the exact solution."""
    x = (np.arange(20000) + 0.5) / 20000
    return line_problem(
        partial(riemann.case, riemann.SOD, 0.2),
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

    def case(name: str, degree: int, n: int) -> rd.Case:
        mesh = rd.rectangle(box, cells=(n // degree,) * 2, periodic=True)
        return replace(
            example, mesh=mesh, space=rd.Space(name, degree), time=rd.Time(1, relaxation="none")
        )

    cases = {f"{name} 3": partial(case, name, 3) for name in ("bernstein", "cubature")}
    return Problem(
        cases,
        lambda solution: solution.summary["l1_error"] / 13**2,
        (state, box, "periodic", 1),
        [PYCLAW, SHARPCLAW],
        lambda rho: abs(
            rho - cell_means(lambda x, y: state(x - 1, y - 1)[0], box, len(rho))
        ).mean(),
        50,
        [Target(1e-5, list(cases), PYCLAW, 1), Target(1e-6, list(cases), PYCLAW, 0.25)],
    )


def square_problem(
    case: rd.Case, peer: tuple[Any, ...], fine: Any, first: int, targets: Sequence[Target]
) -> Problem:
    """Return a problem on the unit square, with the `MESHES` that its targets name.

    The error is the mean one at the `CENTRES`, to which both programs are interpolated linearly.
    """

    def on_mesh(name: str, n: int) -> rd.Case:
        return replace(case, mesh=MESHES[name](n))

    def error(solution: rd.Solution) -> float:
        mesh = Triangulation(*solution.points.T, solution.cells)
        return abs(LinearTriInterpolator(mesh, solution.values["rho"])(*CENTRES) - fine).mean()

    def peer_error(rho: Any) -> float:
        spread = zoom(rho, FINE / len(rho), order=1, mode="nearest", grid_mode=True)
        return abs(spread - fine).mean()

    cases = {name: partial(on_mesh, name) for target in targets for name in target.ours}
    return Problem(cases, error, peer, list(STYLES), peer_error, first, targets)


def quadrants() -> Problem:
    """The 2D Riemann problem of examples/, against PyClaw on 400 cells a side."""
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
    if not (stored := ROOT / "build" / f"quadrants_{FINE}.npy").exists():
        print("Quadrants: computing the reference")
        stored.parent.mkdir(exist_ok=True)
        np.save(stored, run(*peer, PYCLAW, FINE))
    targets = [Target(0.035, [name], PYCLAW, 1) for name in ("rising", "falling")]
    targets += [Target(0.035, [name], SPLIT, 3) for name in MESHES]
    return square_problem(example, peer, np.load(stored), 25, targets)


def explosion() -> Problem:
    """Toro's, which has Sod's data in a circle, at half its size. Against 4,000 radial cells."""
    from pyclaw_runs import run

    radius, end, cells = 0.2, 0.125, 4000

    def state(*x: Any) -> Any:
        is_inside = sum(a * a for a in x) < radius**2
        return np.where(is_inside, 1, 0.125), *[0] * len(x), np.where(is_inside, 1, 0.1)

    inside = f"(x - 0.5)^2 + (y - 0.5)^2 < {radius}^2"
    initial = {"rho": f"where({inside}, 1, 0.125)", "u": 0, "v": 0, "p": f"where({inside}, 1, 0.1)"}
    case = rd.Case(
        rd.Equation(name="euler"),
        MESHES["irregular"](2),
        initial,
        rd.Time(end),
        space=gases.captured(),
        boundary={"default": rd.Outflow()},
    )
    rho = run(state, [[0, 0.5]], "wall", end, PYCLAW, cells, is_radial=True)
    radii = np.hypot(CENTRES[0] - 0.5, CENTRES[1] - 0.5)
    fine = np.interp(radii, (np.arange(cells) + 0.5) / (2 * cells), rho)
    peer = state, [[-0.5, 0.5]] * 2, "extrap", end
    return square_problem(case, peer, fine, 50, [Target(0.005, ["irregular"], SPLIT, 3)])


def ladder(problem: Problem, run: Any, error: Any) -> Iterator[tuple[int, float, float]]:
    """Yield the size, the time and the error of ever finer meshes."""
    run(problem.first // 2)  # compiles
    unit = 20 if problem.first >= 100 else 10  # so that the data's jumps lie between two cells
    for k in range(12):
        size, start = unit * round(problem.first * 2 ** (k / 2) / unit), time.process_time()
        result, seconds = run(size), time.process_time() - start
        yield size, seconds, (found := error(result))
        if (k and found < min(problem.levels)) or seconds > PATIENCE or not np.isfinite(found):
            return


def measured(problem: Problem, solvers: dict[str, Any]) -> dict[str, list[tuple[float, float]]]:
    """Return each one's times and errors. The short runs are repeated in turns, for their best."""
    rungs = {}
    for name, solver in solvers.items():
        rungs[name] = [list(x) for x in ladder(problem, *solver)]
        print(f"  {name}:", "; ".join(f"{n}: {x:.3g} in {t:.2g} s" for n, t, x in rungs[name]))
    for turn in range(1, 6):
        for name, (run, _) in solvers.items():
            for rung in (x for x in rungs[name] if x[1] * turn < 1):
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

    def ours(case: Callable[[int], rd.Case], size: int) -> rd.Solution:
        solution = rd.solve(case(size))
        if not solution.success:
            sys.exit(f"{title}, size {size}: {solution.message}")
        return solution

    solvers = {f"rdec, {x}": (partial(ours, y), problem.error) for x, y in problem.cases.items()}
    for method in problem.methods:
        solvers[method] = partial(run, *problem.peer, method), problem.peer_error
    print(f"{title}, errors by the size of the mesh")
    curves = measured(problem, solvers)
    for name, curve in curves.items():
        style = STYLES.get(name, "o-")
        axes.loglog(*np.transpose(curve), style, label=name + " (fails)" * (len(curve) < 2), ms=4)
    for error in problem.levels:
        times = {name: time_at(curve, error) for name, curve in curves.items()}
        print(f"{title} to {error:g}:", end="")
        for name, seconds in times.items():
            print(
                f" {name} {seconds:.3g} s{' (extrapolated)' * bool(curves[name][-1][1] > error)};",
                end="",
            )
        print()
        for target in (x for x in problem.targets if x.error == error):
            best = min(times[f"rdec, {name}"] for name in target.ours)
            claim = f"  {' or '.join(target.ours)} over {target.peer}"
            print_verdict(claim, best / times[target.peer], target.ratio, at_most=True)
        fastest = min(problem.methods, key=times.__getitem__)
        ratios = (f"{x} {times[f'rdec, {x}'] / times[fastest]:.3g}" for x in problem.cases)
        print(f"  over the fastest peer ({fastest}):", ", ".join(ratios))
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
    "Explosion": explosion,
}


def main(picture: str, *names: str) -> None:
    """Measure, print and draw."""
    if unknown := set(names) - set(PROBLEMS):
        sys.exit(f"There is no problem {min(unknown)}; choose from {', '.join(PROBLEMS)}")
    sys.stdout.reconfigure(line_buffering=True)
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
