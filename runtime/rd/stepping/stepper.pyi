from array import array
from collections.abc import Callable

from ..arrays import Floats
from ..case.case import Case
from ..space.operators import Operators
from .base.progress import Progress
from .forcing.forcing import Forcing
from .relaxing.relaxation import Relaxation
from .shocks.capturing import Capturing
from .sweeping.sweeps import StepSize, Sweeps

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
        capturing: Capturing,
        forcing: Forcing,
        is_stable: bool,
    ) -> None: ...
    def start(self, progress: Progress, state: Floats) -> None: ...
    def totals(self) -> tuple[list[float], float]: ...
    def advance(
        self,
        target: float,
        steps: int,
        pause: float,
        history: array[float],
        watch: Callable[[Floats], None] | None = None,
    ) -> None: ...
