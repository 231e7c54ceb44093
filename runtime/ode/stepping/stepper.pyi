from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..problem.problem import Problem

class Interpolant:
    def __call__(self, times: ArrayLike) -> NDArray[Any]: ...

class Statistics:
    evaluations: int
    jacobians: int
    factorisations: int
    accepted: int
    rejected: int
    h: float
    gamma: float
    stiffness: float
    noise: float

class Stepper:
    problem: Problem
    t: float
    y: NDArray[Any]
    notices: int
    recorded: int
    statistics: Statistics
    def __init__(self, problem: Problem) -> None: ...
    def prepare_dense_output(self) -> None: ...
    def record_into(
        self, t: NDArray[np.float64], y: NDArray[Any], gamma: NDArray[np.float64], every_step: bool
    ) -> None: ...
    def set_limits(self, t_end: float, max_step: float) -> None: ...
    def found_events(self) -> NDArray[Any]: ...
    def start(self) -> int: ...
    def advance(self, steps: int) -> int: ...
    def last_step(self) -> Interpolant: ...
