"""The least memory that a run takes."""

from ..mesh.cell import CELLS
from ..mesh.memory import check_memory
from .equation import Equation, variable_names
from .tables import Space


def check_run(cells: float, dimension: int, equation: Equation, space: Space, ranks: int) -> None:
    """Refuse a run of which the first rank's share cannot fit into the memory.

    The bytes for each cell and unknown are a little below those measured on the leanest settings.
    """
    nodes = cells * space.degree**dimension * CELLS[dimension].volume
    variables = len(variable_names(equation, dimension)[0])
    inner = (space.degree + 1) * (space.degree + 2) / 2 - 3 if dimension == 2 else 0
    whole = cells * (150 * dimension + 70 * inner) + nodes * 60
    steps = nodes * variables * 100
    if space.shock_capturing:
        steps += nodes * (100 * dimension + 50 * variables)
    check_memory(whole + steps / ranks, f"a run on {cells:,.0f} cells of degree {space.degree}")
