"""The residuals of Burgers and Euler on 199,712 triangles and one thread, beside NGSolve's.

NGSolve applies the volume term alone, in its fastest matrix-free form. Ours has the jump term and
the boundary too, and for Euler the entropy correction. A second part shows how time and memory
grow, each size in a process of its own.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
# NGSolve compiles its forms by a script of this environment.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

from flows import burgers, euler
from timing import best_times, print_setting, print_verdict

from rdec.runtime import rd
from rdec.runtime.rd.stepping.base.common import Residuals
from rdec.runtime.rd.stepping.simulation import Simulation

SIDE = 316


def ngsolve_residual(degree: int, is_euler: bool) -> tuple[Callable[[], object], int]:
    """Return one evaluation, and the number of unknowns."""
    import ngsolve as ng
    from ngsolve.meshes import MakeStructured2DMesh

    ng.SetNumThreads(1)
    space = ng.H1(MakeStructured2DMesh(quads=False, nx=SIDE, ny=SIDE), order=degree)
    bump = ng.exp(-40 * ((ng.x - 0.5) ** 2 + (ng.y - 0.5) ** 2))
    if is_euler:
        # As a product of scalar spaces, because the fast form does not compile for a vector one.
        space, values = space * space * space * space, [1 + bump / 2, 0.5, 0.25, 3 + bump]
        (rho, m, n, E), tests = space.TnT()
        u, v = m / rho, n / rho
        p = 0.4 * (E - (m * u + n * v) / 2)
        fluxes = [(m, n), (m * u + p, m * v), (n * u, n * v + p), ((E + p) * u, (E + p) * v)]
    else:
        u, test = space.TnT()
        values, tests, fluxes = [bump], [test], [(u * u / 2, u)]
    form = ng.BilinearForm(space, nonlinear_matrix_free_bdb=True)
    form += -sum(ng.CF(f) * ng.grad(x) for f, x in zip(fluxes, tests, strict=True)) * ng.dx
    form.Assemble()
    state = ng.GridFunction(space)
    for component, value in zip(state.components if is_euler else [state], values, strict=True):
        component.Set(value)
    result = state.vec.CreateVector()
    return lambda: form.mat.Mult(state.vec, result), space.ndof


def compare(degree: int, is_euler: bool) -> None:
    """Print the times per unknown at one degree."""
    run = Simulation((euler if is_euler else burgers)(SIDE, degree))
    theirs, unknowns = ngsolve_residual(degree, is_euler)
    assert unknowns == run.state.size
    out, nu = Residuals(run.operators, 1, by_cell=False), run.case.space.jump
    [outside] = run.operators.exteriors([]).of_step(0, 0)
    runs = {"rdec": lambda: out.evaluate(0, run.state, nu, outside), "NGSolve": theirs}
    if degree == 1:
        runs["rdec's relaxed step"] = lambda: run.step(1.0)
    if degree == 1 and is_euler:
        blast = Simulation(euler(SIDE, 1, shock=True))
        runs["with a captured shock"] = lambda: blast.step(1.0)
    times = {
        name: 1e9 * t / unknowns for name, t in best_times(runs, 10 if is_euler else 30).items()
    }
    figures = ", ".join(f"{name} {t:.1f}" for name, t in times.items())
    print(f"{'Euler' if is_euler else 'Burgers'}, degree {degree}, ns per unknown: {figures}")
    if not is_euler:
        print_verdict("  residual / NGSolve's", times["rdec"] / times["NGSolve"], 0.5, at_most=True)
    if degree == 1 and not is_euler:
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
    for is_euler in False, True:
        for degree in 1, 2, 3:
            compare(degree, is_euler)


if __name__ == "__main__":
    whole_run(int(sys.argv[1])) if len(sys.argv) > 1 else main()
