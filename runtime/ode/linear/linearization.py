"""Solves the linear systems of implicit sweeps, one mode of theta at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rdec.generated.codes import Renewal

from ...memory import check_memory, explained
from ..checks.arguments import Floats
from ..checks.results import checked_result
from ..checks.vectorized import flat
from ..problem.problem import Problem
from ..tables.radau import radau_tables
from .factors import Solver, factorer
from .jacobians import Differences, checked_jacobian

#: Up to so many unknowns and evaluations, a new Jacobian costs less than the sweeps that it saves.
_FEW_UNKNOWNS, _FEW_EVALUATIONS = 50, 12
_CURE = "give jac_sparsity or a sparse jac, or take a lower order"


class Linearization:
    """Solves with I - h theta x J. The right-hand sides are `rows`, which get the results."""

    def __init__(self, problem: Problem) -> None:
        assert problem.stiff is not None
        self._problem, self._jac, y0 = problem, problem.stiff.jac, problem.y0
        nodes, self._is_real = len(problem.kernel.seed_nodes), y0.dtype != complex
        self.rows = np.zeros((max(nodes, 2), y0.size), y0.dtype)
        # Of two conjugate modes, a real problem needs one.
        tables, count = radau_tables(nodes), (nodes + 1) // 2 if self._is_real else nodes
        self._shifts, self._inverse = tables.shifts[:count].tolist(), tables.inverse[:count]
        self._vectors = tables.vectors[:, :count] * np.r_[1, [1 + self._is_real] * (count - 1)]
        self._nodes, self.evaluations = self.rows[:nodes], 0
        self._solvers: list[Solver] = []
        if self._jac is None:
            if problem.stiff.sparsity is None:
                self._check_dense()
            self._differences = Differences(self._slopes, y0.size, problem.stiff.sparsity)
            self.evaluations = self._differences.evaluations
        is_cheap = y0.size <= _FEW_UNKNOWNS and self.evaluations <= _FEW_EVALUATIONS
        self.renewal = Renewal.EACH_STEP if is_cheap or problem.kernel.sweeps else Renewal.WHEN_SLOW
        if self._jac is not None and not callable(self._jac):
            self._jac, self.renewal = self._checked(self._jac), Renewal.NEVER

    def update(self, t: float, y: NDArray[Any], slope: float, scale: Floats) -> bool:
        """Take the Jacobian, and return whether it is finite."""
        try:
            if self._jac is None:
                J = self._differences(t, y, slope, 1 / (scale if self._is_real else scale[::2]))
            else:
                J = self._checked(self._jac(t, y)) if callable(self._jac) else self._jac
            self._factor = factorer(J)
            return bool(np.isfinite(J.data if sparse.issparse(J) else J).all())
        except MemoryError as error:
            raise explained(error, f"a Jacobian of {y.size:,} rows", _CURE) from error

    def factor(self, h: float) -> bool:
        """Factor for a step size, and return whether the matrices are regular."""
        self._solvers.clear()
        try:
            self._solvers += filter(None, (self._factor(h * shift) for shift in self._shifts))
        except MemoryError as error:
            raise explained(error, "the factorisation of the Jacobian", _CURE) from error
        return len(self._solvers) == len(self._shifts)

    def solve(self) -> None:
        """Solve for the rows of all nodes."""
        modes = self._inverse.dot(self._nodes)
        for k, solver in enumerate(self._solvers):
            modes[k] = solver(modes[k])
        result = self._vectors.dot(modes)
        self._nodes[:] = result.real if self._is_real else result

    def damp(self) -> None:
        """Solve with the real shift, for the first two rows."""
        rows, solver = self.rows, self._solvers[0]
        if self._is_real:
            both = solver(rows[0] + 1j * rows[1])
            rows[0], rows[1] = both.real, both.imag
        else:
            rows[0], rows[1] = solver(rows[0]), solver(rows[1])

    def _checked(self, given: Any) -> Any:
        if not self._solvers and isinstance(given, np.ndarray) and given.ndim == 2:
            self._check_dense()
        return checked_jacobian(given, self._problem.y0)

    def _check_dense(self) -> None:
        """There are complex factors for each mode, and J, the identity and a product of both."""
        n = self._problem.y0.size
        needed = 16 * (len(self._shifts) + 2) * n * n
        check_memory(needed, f"a dense Jacobian of {n:,} rows", _CURE)

    def _slopes(self, t: float, states: NDArray[Any]) -> NDArray[Any]:
        fun, slopes = self._problem.fun, np.empty_like(states)
        for k, y in enumerate(states):
            slope = fun(np.array([t]), y[:, None]) if self._problem.vectorized else fun(t, y)
            slopes[k] = checked_result(
                flat(slope) if self._problem.vectorized else slope, y.dtype, y.shape, "fun"
            )
        return slopes
