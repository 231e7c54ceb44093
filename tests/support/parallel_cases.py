"""Cases for several ranks. As a script on three ranks, it solves each on three and on two."""

import pickle
import sys
from dataclasses import replace
from pathlib import Path

from laws import BURGERS_2D, EULER, KPP
from meshes import rough, uneven
from paths import EXAMPLES

from rdec.runtime import rd

WAVE = "0.2 + sin(2*pi*x) * cos(2*pi*y)"
VORTEX = rd.read_case(EXAMPLES / "isentropic_vortex.toml")
INFLOW = {"left": rd.Dirichlet("1 + sin(9*t + 3*y)/4"), "default": rd.Outflow()}

BAY = rd.read_case(EXAMPLES / "bay.toml")
AIR = rd.read_case(EXAMPLES / "atmosphere.toml")

CASES = {
    "river": replace(
        BAY,
        equation=replace(BAY.equation, source=["1e-4*surge(t)", "-hv/100", "hu/100"]),
        mesh=rd.rectangle([[0, 1000], [0, 600]], cells=(15, 9)),
        # Its energy is so large that the order of a sum would move gamma by 1e-8.
        time=rd.Time(10, relaxation="none"),
        boundary={**BAY.boundary, "right": rd.Discharge("10 + t")},
    ),
    "atmosphere": replace(AIR, mesh=rough(12, periodic=False), time=rd.Time(0.05)),
    "periodic": rd.Case(BURGERS_2D, rough(12), WAVE, rd.Time(0.1, relaxation="appendix")),
    "quadratic": rd.Case(BURGERS_2D, rough(12), WAVE, rd.Time(0.03), space=rd.Space(degree=2)),
    "inflow": rd.Case(
        BURGERS_2D,
        rough(12, periodic=False),
        "1 + sin(3*y)/4",
        rd.Time(0.03),
        space=rd.Space(degree=2),
        boundary=INFLOW,
    ),
    "vortex": replace(
        VORTEX,
        mesh=rd.rectangle([[-6, 7]] * 2, cells=(14, 14), periodic=True),
        space=rd.Space(degree=2),
        time=replace(VORTEX.time, end=0.2),
    ),
    "linear vortex": replace(VORTEX, space=rd.Space(), time=replace(VORTEX.time, end=0.3)),
    "blast": rd.Case(
        EULER,
        rough(12, periodic=False),
        {"rho": 1, "u": 0, "v": 0, "p": "1 + 9*(x + y < 0.55)"},
        rd.Time(0.02),
        space=rd.Space(degree=2, shock_capturing=True),
        boundary={"default": rd.Wall()},
    ),
    "strip": rd.Case(
        EULER,
        rough(24, periodic=False, rows=6),
        {"rho": 1, "u": 0, "v": 0, "p": "1 + 9*(x < 0.49)"},
        rd.Time(0.03),
        space=rd.Space(shock_capturing=True),
        boundary={"default": rd.Outflow(), "gate": rd.Pressure(1, where="x > 0.9")},
    ),
    "range": rd.Case(
        KPP,
        rough(12),
        "1 + 9*(x + y < 0.85)",
        rd.Time(0.1),
        space=rd.Space(shock_capturing=True),
    ),
    "vacuum": rd.Case(
        EULER,
        uneven(60),
        {"rho": 1, "u": "where(x < 0.505, -1, 1)", "p": 0.4 / 36},  # Mach 8, in units of the flow
        rd.Time(0.09),
        space=rd.Space(shock_capturing=True),
    ),
}


def main(folder):
    from mpi4py import MPI

    world = MPI.COMM_WORLD
    for comm in world, world.Split(world.rank // 2):
        for name, case in CASES.items() if comm.size > 1 else ():
            solution = rd.solve(case if comm.rank == 0 else None, comm=comm)
            if pieces := comm.gather(solution):
                (folder / f"{name}-{comm.size}").write_bytes(pickle.dumps(pieces))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
