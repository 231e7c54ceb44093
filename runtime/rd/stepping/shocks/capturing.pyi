from ...arrays import Floats
from ...case.case import Case
from ...case.fields import Field
from ...space.operators import Operators
from ..base.common import Extremes
from ..base.progress import Progress
from ..forcing.forcing import Forcing
from .bounds import Bounds

class Detector:
    def __init__(self, operators: Operators, /, mean_state: Floats) -> None: ...
    def roughness(self, state: Floats, extremes: Extremes) -> float: ...

class Capturing:
    def note_data(self, data: Extremes, progress: Progress) -> None: ...
    def resume(self, progress: Progress, present: Extremes) -> None: ...
    def keep_steady(
        self, state: Floats | None, values: Floats, S: Floats | None, field: Field
    ) -> Floats | None: ...
    def fields(self, state: Floats) -> dict[str, Floats]: ...

def capturing_of(
    case: Case,
    operators: Operators,
    detector: Detector | None,
    forcing: Forcing,
    bounds: Bounds,
    pace: float,
) -> Capturing: ...
