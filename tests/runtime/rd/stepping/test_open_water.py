"""Lakes over an uneven bed, whose sides are outflows."""

import numpy as np
import pytest
from meshes import rough
from runs import finished
from waters import water

from rdec.runtime import rd

BED = "-1 + 0.8*sin(2*x)*cos(3*y)"
SQUARE = rd.rectangle([[0, 10], [0, 10]], cells=(20, 20))
JITTERED = rd.Mesh(10 * rough(20, False).points, rough(20, False).cells, SQUARE.boundaries)
RIPPLE = "1e-3*exp(-(x - 5)^2 - (y - 4)^2)"


def lake(bed, level, end, mesh=SQUARE, capturing=True):
    state, space = {"level": level, "u": 0, "v": 0}, rd.Space(shock_capturing=capturing)
    boundary = {"default": rd.Outflow()}
    return rd.Case(water(bed=bed), mesh, state, rd.Time(end), space=space, boundary=boundary)


def speed(solution):
    return np.hypot(solution.values["u"], solution.values["v"]).max()


@pytest.mark.parametrize("mesh", [SQUARE, JITTERED], ids=["regular", "irregular"])
def test_a_lake_with_open_sides_stays_at_rest(mesh):
    assert speed(finished(rd.solve(lake(BED, 0, 60, mesh)))) < 1e-11


def test_a_ripple_leaves_a_lake_with_open_sides():
    assert speed(finished(rd.solve(lake(BED, RIPPLE, 60)))) < 1e-3


def test_a_current_that_drives_itself_is_reported():
    case = lake("-1 + 0.3*sin(x)*cos(y)", RIPPLE, 60, capturing=False)
    with pytest.warns(RuntimeWarning, match="Energy has entered through outflow"):
        solution = rd.solve(case)
    assert speed(solution) > 0.01
