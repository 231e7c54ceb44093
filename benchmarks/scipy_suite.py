"""SciPy's own tests of solve_ivp, run on DeC: through our function, and through our class.

The test file ships in SciPy's wheel. Each test asks for some of SciPy's methods, and runs three
times: as it is on our function, and with DeC for every explicit method in either of two ways.
"""

import inspect
import warnings
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import pytest
import scipy.integrate
from scipy.integrate._ivp.tests import test_ivp
from timing import print_setting

from rdec.runtime import DeC, solve_ivp

EXPLICIT = ("RK23", "RK45", "DOP853")


def with_dec(solver: Callable[..., Any], ours: Any) -> Callable[..., Any]:
    """Return a solver that takes DeC in place of the explicit methods."""

    def solve(fun: Any, t_span: Any, y0: Any, method: Any = "RK45", **options: Any) -> Any:
        return solver(fun, t_span, y0, ours if method in EXPLICIT else method, **options)

    return solve


class Failures:
    """A plugin of pytest that keeps the outcomes."""

    def __init__(self) -> None:
        self.passed, self.failed = 0, []

    def pytest_runtest_logreport(self, report: Any) -> None:
        """Note the line of the test at which it fails."""
        self.passed += report.when == "call" and report.passed
        if report.failed:
            lines = [x for x in report.longreprtext.splitlines() if x.startswith((">", "E"))]
            self.failed.append((report.head_line, *(" ".join(x.split()) for x in lines[:2])))


def main() -> None:
    """Run and print."""
    print_setting("rdec", "scipy")
    solvers = {
        "Only the import changed": solve_ivp,
        "Our function, with DeC": with_dec(solve_ivp, "DeC"),
        "SciPy's function, with our class": with_dec(scipy.integrate.solve_ivp, DeC),
    }
    for title, solver in solvers.items():
        outcomes = Failures()
        with patch.object(test_ivp, "solve_ivp", solver), warnings.catch_warnings(action="ignore"):
            options = ["-p", "no:terminal", "-p", "no:cacheprovider", "-c", "/dev/null"]
            pytest.main([inspect.getfile(test_ivp), *options], [outcomes])
        print(f"{title}: {outcomes.passed} pass, {len(outcomes.failed)} fail")
        for failure in outcomes.failed:
            print(" ", *(x[:90] for x in failure), sep="  ")


if __name__ == "__main__":
    main()
