from ...arrays import Floats
from ..base.common import Extremes

class Sweeps:
    order: int
    def keep_steady(self, U: Floats, S: Floats | None, outside: Floats) -> Floats: ...

class StepSize:
    def limit(self, extremes: Extremes) -> float: ...
