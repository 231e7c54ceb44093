"""Evaluations of a Python function at equal final error, beside SciPy's DOP853 and RK45."""

import numpy as np
import scipy.integrate
from curves import distance, geometric_mean, work_at
from standard import DETEST, HELD_OUT, ORBITS, OTHERS, Standard, reference
from timing import print_setting, print_verdict

from rdec.runtime import solve_ivp

TOLERANCES = np.logspace(-3, -13.5, 22)
TARGETS = {1e-6: 1.5, 1e-9: 1.1, 1e-12: 0.9}


def ratios(problem: Standard) -> list[float]:
    """Return our evaluations over SciPy's: at each error, and at the default tolerances."""
    call, exact = (problem.function, (0, problem.end), problem.y0), reference(problem)
    curves = []
    for method in "DeC", "DOP853":
        runs = (solve_ivp(*call, method, rtol=tol, atol=tol) for tol in TOLERANCES)
        curves.append([(distance(run.y[:, -1], exact), run.nfev) for run in runs])
    by_error = [work_at(curves[0], error) / work_at(curves[1], error) for error in TARGETS]
    return [*by_error, solve_ivp(*call).nfev / scipy.integrate.solve_ivp(*call).nfev]


def main() -> None:
    """Measure and print."""
    print_setting("rdec", "scipy")
    labels = [*(f"DOP853 at {error:g}" for error in TARGETS), "RK45 at the defaults"]
    for title, problems in (
        ("DETEST and orbits", DETEST | ORBITS),
        ("Others", OTHERS),
        ("Not tuned on", HELD_OUT),
    ):
        print(f"\n{title}: over {', '.join(labels)}")
        table = []
        for name, problem in problems.items():
            table.append(ratios(problem))
            print(f"  {name:16}", *(f"{x:6.2f}" for x in table[-1]))
        for label, column, target in zip(
            labels, np.transpose(table), [*TARGETS.values(), 1.5], strict=True
        ):
            print_verdict(f"  mean over {label}", geometric_mean(column), target, at_most=True)


if __name__ == "__main__":
    main()
