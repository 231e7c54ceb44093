"""The standard stiff problems, from Hairer and Wanner and from the test set of CWI and Bari."""

from dataclasses import dataclass
from typing import Any

import sympy


@dataclass(frozen=True)
class StiffProblem:
    """A problem from t = 0."""

    y0: list[float]
    end: float
    #: atol over rtol.
    floor: float
    rhs: list[Any]

    @property
    def state(self) -> tuple[sympy.Symbol, ...]:
        """The symbols of the components."""
        return y[: len(self.y0)]


t, y = sympy.Symbol("t"), sympy.symbols("y:20")


def _reactions(*reactions: tuple[float, str, str]) -> list[Any]:
    """Return the slopes of mass action, for a rate with the species used and made, from 1."""
    slopes: list[Any] = [0] * 20
    for k, used, made in reactions:
        rate = k * sympy.Mul(*(y[int(i) - 1] for i in used.split()))
        for sign, species in (-1, used), (1, made):
            for i in species.split():
                slopes[int(i) - 1] += sign * rate
    return slopes


_POLLU = _reactions(
    (0.35, "1", "2 3"), (26.6, "2 4", "1"), (1.23e4, "5 2", "1 6"), (8.6e-4, "7", "5 5 8"),
    (8.2e-4, "7", "8"), (1.5e4, "7 6", "5 8"), (1.3e-4, "9", "5 8 10"), (2.4e4, "9 6", "11"),
    (1.65e4, "11 2", "1 10 12"), (9e3, "11 1", "13"), (0.022, "13", "1 11"),
    (1.2e4, "10 2", "1 14"), (1.88, "14", "5 7"), (1.63e4, "1 6", "15"), (4.8e6, "3", "4"),
    (3.5e-4, "4", "16"), (0.0175, "4", "3"), (1e8, "16", "6 6"), (4.44e11, "16", "3"),
    (1240, "17 6", "5 18"), (2.1, "19", "2"), (5.78, "19", "1 3"), (0.0474, "1 4", "19"),
    (1780, "19 1", "20"), (3.12, "20", "1 19"),
)  # fmt: skip
_SLOW, _FAST, _BOUND = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2, 280 * y[5] * y[7]

TUNED = {
    "Robertson": StiffProblem([1, 0, 0], 1e11, 1e-6, [-_SLOW, _SLOW - _FAST, _FAST]),
    "Van der Pol": StiffProblem([2, 0], 2, 1, [y[1], 1e6 * ((1 - y[0] ** 2) * y[1] - y[0])]),
    "HIRES": StiffProblem(
        [1, 0, 0, 0, 0, 0, 0, 0.0057],
        321.8122,
        1e-4,
        [
            -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007,
            1.71 * y[0] - 8.75 * y[1],
            -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4],
            8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3],
            -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6],
            -_BOUND + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6],
            _BOUND - 1.81 * y[6],
            1.81 * y[6] - _BOUND,
        ],
    ),
    "OREGO": StiffProblem(
        [1, 2, 3],
        360,
        1e-6,
        [
            77.27 * (y[1] + y[0] * (1 - 8.375e-6 * y[0] - y[1])),
            (y[2] - (1 + y[0]) * y[1]) / 77.27,
            0.161 * (y[0] - y[2]),
        ],
    ),
    "POLLU": StiffProblem(
        [0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, *[0] * 7, 0.007, 0, 0, 0], 60, 1e-4, _POLLU
    ),
}
#: Prothero and Robinson's, Kaps's, and two of Enright, Hull and Lindberg's (1975).
HELD_OUT = {
    "Forced": StiffProblem([0], 10, 1, [-1e6 * (y[0] - sympy.sin(3 * t)) + y[0] ** 2]),
    "Kaps": StiffProblem(
        [1, 1], 5, 1e-4, [1e6 * (y[1] ** 2 - y[0]) - 2 * y[0], y[0] - y[1] - y[1] ** 2]
    ),
    "D4": StiffProblem(
        [1, 1, 0],
        50,
        1e-4,
        [
            -0.013 * y[0] - 1000 * y[0] * y[2],
            -2500 * y[1] * y[2],
            -0.013 * y[0] - 1000 * y[0] * y[2] - 2500 * y[1] * y[2],
        ],
    ),
    "D5": StiffProblem(
        [0, 0],
        100,
        1e-2,
        [
            0.01 - (1 + (y[0] + 1000) * (y[0] + 1)) * (0.01 + y[0] + y[1]),
            0.01 - (1 + y[1] ** 2) * (0.01 + y[0] + y[1]),
        ],
    ),
}
