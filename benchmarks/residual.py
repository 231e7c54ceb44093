"""The residual of 2D Burgers on 199,712 triangles and one thread, beside NGSolve's.

NGSolve applies the volume term alone, in its fastest matrix-free form. Ours has the jump term and
the boundary too. A second part shows how time and memory grow, each size in a process of its own.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.rd.simulation import Simulation

SIDE = 316
BUMP = "exp(-40*((x - 0.5)^2 + (y - 0.5)^2))"


def burgers(side: int, degree: int, end: float = 1.0) -> rd.Case:
    """Return the case, with the solver's defaults."""
    mesh, equation = rd.rectangle(cells=(side, side)), rd.Equation(["u^2/2", "u"])
    return rd.Case(equation, mesh, BUMP, rd.Time(end), space=rd.Space(degree=degree))


def ngsolve_residual(degree: int) -> tuple[Callable[[], object], int]:
    """Return one evaluation, and the number of unknowns."""
    import ngsolve as ng
    from ngsolve.meshes import MakeStructured2DMesh

    ng.SetNumThreads(1)
    space = ng.H1(MakeStructured2DMesh(quads=False, nx=SIDE, ny=SIDE), order=degree)
    u, v = space.TnT()
    form = ng.BilinearForm(space, nonlinear_matrix_free_bdb=True)
    form += -ng.CF((u * u / 2, u)) * ng.grad(v) * ng.dx
    form.Assemble()
    state = ng.GridFunction(space)
    state.Set(ng.exp(-40 * ((ng.x - 0.5) ** 2 + (ng.y - 0.5) ** 2)))
    result = state.vec.CreateVector()
    return lambda: form.mat.Mult(state.vec, result), space.ndof


def compare(degree: int) -> None:
    """Print the times per unknown at one degree."""
    run = Simulation(burgers(SIDE, degree))
    theirs, unknowns = ngsolve_residual(degree)
    assert unknowns == len(run.state)
    out, nu = run.operators.vector(), run.case.space.jump
    runs = {"rdec": lambda: run.operators.residual(run.state, nu, out), "NGSolve": theirs}
    if degree == 1:
        runs["rdec's relaxed step"] = lambda: run.step(1.0)
    times = {name: 1e9 * t / unknowns for name, t in best_times(runs, 30).items()}
    print(
        f"Degree {degree}, ns per unknown: " + ", ".join(f"{k} {t:.1f}" for k, t in times.items())
    )
    print_verdict("  residual / NGSolve's", times["rdec"] / times["NGSolve"], 0.5, at_most=True)
    if degree == 1:
        ratio = times["rdec's relaxed step"] / (2 * times["NGSolve"])
        print_verdict("  step / two of NGSolve's", ratio, 0.5, at_most=True)


def whole_run(side: int) -> None:
    """Print the cost of mesh, set-up, some twenty steps and all output, at degree 1."""
    with tempfile.TemporaryDirectory() as folder:
        rd.solve(burgers(4, 1, 0.01), folder)  # loads the libraries and the kernel
        start = time.perf_counter()
        summary = rd.solve(burgers(side, 1, 3.4 / side), folder, overwrite=True).summary
        seconds = time.perf_counter() - start
    peak, cells = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, summary["cells"]
    print(
        f"{cells:>9,} triangles, {summary['steps']} steps: {seconds:.1f} s, {peak / 1e6:.0f} MB; "
        f"{1e6 * seconds / cells:.2f} us and {peak / cells:.0f} bytes per triangle"
    )


def main() -> None:
    """Measure and print."""
    print_setting("rdec", "ngsolve")
    # First, because a child inherits its parent's peak of memory.
    for side in 500, 707, 1000:
        subprocess.run([sys.executable, __file__, str(side)], check=True)
    for degree in 1, 2, 3:
        compare(degree)


if __name__ == "__main__":
    whole_run(int(sys.argv[1])) if len(sys.argv) > 1 else main()
