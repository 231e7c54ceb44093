"""The errors that docs/systems.md quotes: the vortex, two Riemann problems, and Burgers' shock."""

import sys
from dataclasses import replace
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))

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


def riemann_problems() -> None:
    """Print the L1 error of the first variable, and the worst overshoot of any."""
    for title, states, end in ("Sod", riemann.SOD, 0.2), ("dam break", riemann.DAM, 0.1):
        for name, degree in ELEMENTS:
            runs = [
                rd.solve(riemann.case(states, end, n // degree, name, degree))
                for n in (120, 240, 480, 960)
            ]
            errors = [riemann.l1_error(run, states) for run in runs]
            overshoot = max(riemann.overshoot(run, states, reach=0.1) for run in runs)
            rise = max(np.diff(run.history["entropy"]).max() for run in runs)
            print(
                f"{title}, {name} {degree}: errors {' '.join(f'{x:.1e}' for x in errors)}, "
                f"overshoot {overshoot:.1%}, largest step of the entropy {rise:.0e}"
            )


def burgers() -> None:
    """Print when the shock is found, the drift until then, and the state at t = 0.5."""
    case = rd.read_case(ROOT / "examples" / "burgers_auto.toml")
    for cells in 3576, 14304, 57216, 228864, 915456:
        solution = rd.solve(replace(case, mesh=rd.disk(cells=cells)))
        summary, history = solution.summary, solution.history
        drift = np.ptp(history["entropy"][history["t"] <= summary["shock_time"]])
        print(
            f"Burgers, {cells} cells: shock at {summary['shock_time']:.3f}, drift {drift:.0e}, "
            f"change {summary['entropy_change']:.2e}, max {summary['max']:.3f}"
        )


if __name__ == "__main__":
    riemann_problems()
    burgers()
    vortex()
