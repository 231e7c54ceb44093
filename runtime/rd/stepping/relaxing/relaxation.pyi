from ...arrays import Floats

class Relaxation:
    def totals(self, U: Floats) -> tuple[list[float], float]: ...
