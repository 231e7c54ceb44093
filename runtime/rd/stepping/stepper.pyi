from array import array
from collections.abc import Callable

from ..arrays import Floats
from ..case.case import Case
from ..space.operators import Operators
from .fronts import Fronts
from .progress import Progress
from .sources import Sources
from .water import Water

class Extremes:
    def __or__(self, other: Extremes) -> Extremes: ...
    def is_physical(self) -> bool: ...
    def speed(self) -> float: ...
    def largest(self) -> float: ...
    def high(self) -> list[float]: ...
    def low(self) -> list[float]: ...

class ExtremesFinder:
    def __init__(self, operators: Operators, /) -> None: ...
    def state(self, state: Floats) -> Extremes: ...
    def boundary(self, times: list[float]) -> Extremes: ...
    def points(self, values: Floats, points: Floats) -> Extremes: ...

class Detector:
    def __init__(self, operators: Operators, /, mean_state: Floats) -> None: ...
    def roughness(self, state: Floats, extremes: Extremes) -> float: ...

class Limiter:
    low: float
    high: float
    activity: Floats
    def __init__(
        self, operators: Operators, /, bounds: tuple[float, float], doubts_step: bool
    ) -> None: ...

class Sweeps:
    order: int
    def keep_steady(self, U: Floats, S: Floats | None, outside: Floats) -> Floats: ...

class Relaxation:
    def totals(self, U: Floats) -> tuple[list[float], float]: ...

class StepSize:
    def limit(self, extremes: Extremes) -> float: ...

class Stepper:
    state: Floats
    progress: Progress
    sweeps: Sweeps
    relaxation: Relaxation
    step_size: StepSize
    def __init__(
        self,
        operators: Operators,
        /,
        case: Case,
        detector: Detector | None,
        limiter: Limiter | None,
        fronts: Fronts | None,
        sources: Sources | None,
        water: Water | None,
        is_stable: bool,
    ) -> None: ...
    def start(self, progress: Progress, state: Floats) -> None: ...
    def advance(
        self,
        target: float,
        steps: int,
        pause: float,
        history: array[float],
        watch: Callable[[Floats], None] | None = None,
    ) -> None: ...
    def note_data(self, data: Extremes) -> None: ...
