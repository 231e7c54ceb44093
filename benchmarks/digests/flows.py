"""Prints a digest of one small run on each path of the RD step.

Two checkouts that print the same lines on one machine compute the same bits:

    python benchmarks/digests/flows.py > before.txt
    python benchmarks/digests/flows.py | diff before.txt -

It uses the public interface alone, so it runs on earlier releases too. It needs the extra `mpi`.
"""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from rdec.runtime import rd

RELAXATIONS = "balance", "conserve", "auto", "appendix", "none"
WALLS, OUTFLOWS = {"default": rd.Wall()}, {"default": rd.Outflow()}
CAPTURING = rd.Space(shock_capturing=True)
LINE, RING = rd.interval(cells=40), rd.interval(cells=24, periodic=True)
SQUARE = rd.rectangle(cells=(12, 10))
WAVE = "1 + sin(2*pi*x)/2"

Cases = Iterator[tuple[str, rd.Case]]


def timed(case: rd.Case, **settings: Any) -> rd.Case:
    """Return a case with other keys of [time]."""
    return replace(case, time=replace(case.time, **settings))


def relaxed(name: str, case: rd.Case) -> Cases:
    """Yield a case under each relaxation."""
    for kind in RELAXATIONS:
        yield f"{name}, {kind}", timed(case, relaxation=kind)


def smooth_scalars() -> Cases:
    """Yield the relaxations, norms, mass iterations and DeC schemes, without shock capturing."""
    cubic = rd.Space(degree=3, shock_capturing=False)
    wave = rd.Case(rd.Equation("u^2/2"), RING, WAVE, rd.Time(0.2), space=cubic)
    logarithm = replace(wave, equation=rd.Equation("u^2/2", "u*log(u)"))
    yield from relaxed("energy", wave)
    yield from relaxed("u log u", logarithm)
    yield from relaxed("lumped norm", timed(logarithm, norm="lumped"))
    yield from relaxed("unresolved", timed(logarithm, end=0.6, mass="paper"))
    yield from relaxed("unstable", timed(wave, end=1, cfl=0.6))
    for mass in "paper", "iterated", "converged":
        yield f"mass {mass}", timed(wave, mass=mass)
    for variant in "bDeC", "bDeCu", "bDeCdu":
        for nodes in "equispaced", "legendre":
            yield f"{variant} on {nodes}", timed(wave, order=5, nodes=nodes, variant=variant)
    yield "one sweep", timed(wave, end=0.01, iterations=1, relaxation="none")
    space = rd.Space("cubature", 2, shock_capturing=False)
    plane = rd.Case(rd.Equation(["u^2/2", "u"]), SQUARE, "0", rd.Time(0.2), space=space)
    yield from relaxed("cubature", replace(plane, exact="sin(3*(y - t))/4"))
    decay = rd.Equation("u^2/2", source=["sin(9*t) - u"])
    yield from relaxed("source", replace(wave, equation=decay))


def scalar_shocks() -> Cases:
    """Yield runs that keep a scalar in its range."""
    burgers = rd.Equation(["u^2/2", "u"])
    bump = rd.Case(burgers, rd.disk(cells=600), "exp(-20*(x^2 + y^2))", rd.Time(0.6))
    yield from relaxed("bump", replace(bump, space=CAPTURING))
    yield "bump, unstable smooth steps", timed(replace(bump, space=CAPTURING), cfl=3)
    inflow = {"left": rd.Dirichlet("1 + (t > 0.1) + sin(9*t)/4"), **OUTFLOWS}
    yield "inflow", rd.Case(burgers, SQUARE, "1", rd.Time(0.4), space=CAPTURING, boundary=inflow)
    leaving = rd.Case(rd.Equation("u^2/2"), LINE, "1 + (x < 0.8)", rd.Time(1), space=CAPTURING)
    yield "smooth again", replace(leaving, boundary={"left": rd.Dirichlet("2"), **OUTFLOWS})
    step = "1 + 9*(x < 0.5)"
    yield "not convex", rd.Case(rd.Equation("sin(u)"), LINE, step, rd.Time(0.3), space=CAPTURING)
    turning = rd.Equation(["-y*u", "x*u"])
    yield "rotation", replace(bump, equation=turning, initial="(x > 0.2)", space=CAPTURING)


def gases() -> Cases:
    """Yield Euler's equations, with shocks, near a vacuum, under gravity and at boundaries."""
    euler, quadratic = rd.Equation(name="euler"), rd.Space(degree=2, shock_capturing=True)
    sod = {"rho": "where(x < 0.5, 1, 0.125)", "u": 0, "p": "where(x < 0.5, 1, 0.1)"}
    tube = rd.Case(euler, LINE, sod, rd.Time(0.2), space=quadratic, boundary=WALLS)
    yield from relaxed("tube", tube)
    sound = {"rho": WAVE, "u": "sin(2*pi*x)/2", "p": WAVE}
    yield from relaxed("steepening", rd.Case(euler, RING, sound, rd.Time(0.5), space=quadratic))
    apart = {"rho": 1, "u": "where(x < 0.505, -1, 1)", "p": 0.01}
    vacuum = replace(tube, initial=apart, boundary=OUTFLOWS)
    yield "vacuum", vacuum
    yield "vacuum, short steps", timed(vacuum, cfl=0.02)
    air, still = replace(euler, source=["0", "-rho", "-rho_u"]), {"rho": "exp(-x)", "u": 0}
    column = replace(tube, equation=air, equilibrium=still | {"p": "exp(-x)"})
    for name, pulse in ("pulse", "exp(-99*(x - 0.5)^2)/999"), ("blast", "(x < 0.3)"):
        yield f"equilibrium, {name}", replace(column, initial=still | {"p": f"exp(-x) + {pulse}"})
    plain = replace(column, space=rd.Space("cubature", 2))
    yield "equilibrium, not captured", replace(plain, initial=still | {"p": "exp(-0.99*x)"})
    blast = {"rho": 1, "u": 0, "v": 0, "p": "1 + 9*(x + y/4 < 0.55)"}
    gate = {"gate": rd.Pressure(1, where="x > 0.9"), **OUTFLOWS}
    box = rd.Case(euler, SQUARE, blast, rd.Time(0.1), space=CAPTURING, boundary=gate)
    yield "outflows", box
    x, y = SQUARE.points[SQUARE.cells].mean(axis=1).T
    used, cells = np.unique(SQUARE.cells[(x < 2 / 3) | (y > 0.3)], return_inverse=True)
    stair = rd.Mesh(SQUARE.points[used], cells.reshape(-1, 3))
    yield "convex corner", timed(replace(box, mesh=stair, boundary=WALLS), end=0.3)


def waters() -> Cases:
    """Yield shallow water with a shore, with friction, and without shock capturing."""
    beach = rd.Equation(name="shallow_water", bed="x - 0.7", manning=0.05)
    surge = {"left": rd.Level("t/9"), **WALLS}
    quadratic, rest = rd.Space(degree=2), {"level": 0, "u": 0}
    shore = rd.Case(beach, LINE, rest, rd.Time(0.5), space=quadratic, boundary=surge)
    yield from relaxed("shore", shore)
    rain = replace(beach, source=["0.1 - x/5", "0"])
    yield "rain", replace(shore, equation=rain)
    yield "smooth bed", replace(shore, equation=replace(beach, manning=None))
    flow = {"level": "0.4 + sin(2*pi*x)/99", "u": 0.5}
    for capturing in False, True:
        for manning in 0.05, 30:
            bed = replace(beach, bed="sin(2*pi*x)/9", manning=manning)
            space = replace(quadratic, shock_capturing=capturing)
            river = rd.Case(bed, RING, flow, rd.Time(0.1), space=space)
            yield from relaxed(f"river, n = {manning}, capturing {capturing}", river)
    sides = {"top": rd.Discharge("t/99"), **surge}
    bay = replace(shore, mesh=SQUARE, initial=rest | {"v": 0}, boundary=sides)
    yield "bay", replace(bay, space=rd.Space("cubature"))


CASES = dict([*smooth_scalars(), *scalar_shocks(), *gases(), *waters()])
#: These also run on two threads, on two ranks, and in two parts.
SPLIT = "cubature, balance", "bump, auto", "inflow", "outflows", "equilibrium, blast", "bay"


def digest(*parts: Any) -> str:
    """Return a checksum of some bytes or contiguous arrays."""
    return hashlib.sha256(b"".join(parts)).hexdigest()[:10]


def show(name: str, folder: Path) -> None:
    """Print the counters of a result folder, and a digest of each kind of result."""
    summary = (folder / "summary.json").read_bytes()
    with zipfile.ZipFile(folder / "checkpoint.zip") as archive:
        arrays = [archive.read(x) for x in archive.namelist() if x != "header.json"]
        progress = json.dumps(json.loads(archive.read("header.json"))["progress"]).encode()
    frames = [meshio.read(x).point_data for x in sorted(folder.rglob("*.vtu"))]
    counters = (json.loads(summary)[x] for x in ("steps", "repeated_steps", "unbalanced_steps"))
    print(
        "{}: {} steps, {} repeated, {} unbalanced;".format(name, *counters),
        f"frames {digest(*(x.tobytes() for frame in frames for x in frame.values()))}",
        f"history {digest((folder / 'history.csv').read_bytes())}",
        f"summary {digest(summary)}",
        f"checkpoint {digest(progress, *arrays)}",
        flush=True,
    )


def solve(case: rd.Case, folder: Path, **options: Any) -> Path:
    """Run a case into a folder, and return that. A run that breaks down has a checkpoint too."""
    output = rd.Output(picture=False, checkpoint_every=0.05)
    with warnings.catch_warnings(action="ignore"):
        rd.solve(replace(case, output=output), folder, **options)
    return folder


def on_two_ranks(root: Path) -> None:
    """Run this script as two ranks that talk through shared memory."""
    launcher = [Path(sys.executable).with_name("mpiexec"), "-launcher", "fork"]
    subprocess.run(
        [*launcher, "-localhost", "127.0.0.1", "-n", "2", sys.executable, __file__, root],
        env=os.environ | {"UCX_TLS": "self,sm", "FI_PROVIDER": "shm"},
        stdin=subprocess.DEVNULL,
        check=True,
    )


def main(root: Path) -> None:
    """Run and print."""
    for name, case in CASES.items():
        show(name, solve(case, root / name))
    on_two_ranks(root / "ranks")
    for name in SPLIT:
        case, parts = CASES[name], root / "parts" / name
        show(f"{name}, two ranks", root / "ranks" / name)
        show(f"{name}, two threads", solve(case, root / "threads" / name, threads=2))
        solve(timed(case, end=case.time.end / 2), parts)
        show(f"{name}, resumed", solve(case, parts, resume=True))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        from mpi4py import MPI

        for name in SPLIT:
            solve(CASES[name], Path(sys.argv[1], name), comm=MPI.COMM_WORLD)
    else:
        with tempfile.TemporaryDirectory() as temporary:
            main(Path(temporary))
