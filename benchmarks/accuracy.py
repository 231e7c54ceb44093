"""The errors that docs/systems.md quotes: the vortex, standard shock problems, and Burgers'."""

import sys
from dataclasses import replace
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))

import gases  # noqa: E402
import numpy as np  # noqa: E402
import riemann  # noqa: E402

from rdec.runtime import rd  # noqa: E402

ELEMENTS = [(name, degree) for name in ("bernstein", "cubature") for degree in (1, 2, 3)]


def vortex() -> None:
    """Print the order of the density between two meshes, and the drift of the entropy."""
    case = rd.read_case(ROOT / "examples" / "isentropic_vortex.toml")
    for name, degree in ELEMENTS:
        errors, drift = [], 0.0
        for side in (sides := {1: (64, 128), 2: (32, 64), 3: (24, 48)}[degree]):
            mesh = rd.rectangle([[-6, 7]] * 2, cells=(side, side), periodic=True)
            solution = rd.solve(replace(case, mesh=mesh, space=rd.Space(name, degree)))
            entropy = solution.history["entropy"]
            errors.append(solution.summary["l2_error"])
            drift = max(drift, np.ptp(entropy) / abs(entropy[0]))
        order = np.log2(errors[0] / errors[1])
        print(
            f"vortex, {name} {degree}, {sides}: order {order:.2f}, "
            f"error {errors[1]:.1e}, drift {drift:.0e}"
        )


def shocks() -> None:
    """Print the L1 errors of the first variable, and the overshoots in per cent."""
    for name, degree in ELEMENTS:
        sod, dam = (
            rd.solve(riemann.case(states, end, 960 // degree, name, degree))
            for states, end in [(riemann.SOD, 0.2), (riemann.DAM, 0.1)]
        )
        train = rd.solve(gases.shu_osher(400, name, degree))
        blasts = rd.solve(gases.woodward_colella(800, name, degree))
        blasts_error = gases.density_error(blasts, gases.woodward_colella_reference())
        print(
            f"{name} {degree}: Sod {riemann.l1_error(sod, riemann.SOD):.2e}, "
            f"dam {riemann.l1_error(dam, riemann.DAM):.2e}, "
            f"Shu-Osher {gases.density_error(train, gases.shu_osher_reference()):.3f}, "
            f"Woodward-Colella {blasts_error:.4f}"
        )
        for title, (states, end) in {"Sod": (riemann.SOD, 0.2), **riemann.STRONG}.items():
            run = rd.solve(riemann.case(states, end, 400 // degree, name, degree))
            print(f"  {title} {100 * riemann.overshoot(run, states, reach=0.1):.1f}", end="")
        print()


def burgers() -> None:
    """Print when the shock is found, the drift until then, and the state at t = 0.5."""
    case = rd.read_case(ROOT / "examples" / "burgers_auto.toml")
    for cells in 3576, 14304, 57216, 228864:
        solution = rd.solve(replace(case, mesh=rd.disk(cells=cells)))
        summary, history = solution.summary, solution.history
        drift = np.ptp(history["entropy"][history["t"] <= summary["shock_time"]])
        print(
            f"Burgers, {cells} cells: shock at {summary['shock_time']:.3f}, drift {drift:.0e}, "
            f"change {summary['entropy_change']:.2e}, max {summary['max']:.3f}"
        )


if __name__ == "__main__":
    shocks()
    burgers()
    vortex()
