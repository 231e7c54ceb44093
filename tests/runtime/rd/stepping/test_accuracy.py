import numpy as np
import pytest
from laws import BURGERS, BURGERS_2D, DIAGONAL, LOG_BURGERS, TRANSPORT
from meshes import order_on, rough, uneven

from rdec.runtime import rd

ELEMENTS = pytest.mark.parametrize("element", ["bernstein", "cubature"])


def smooth_burgers(initial_square):
    """Return the solution with u(x, 0)^2 = x + a constant, since u^2 = x - u t + that."""
    return f"2*({initial_square}) / (t + sqrt(t^2 + 4*({initial_square})))"


@pytest.mark.parametrize(
    ("element", "degree", "nu", "cfl", "error", "order"),
    [
        ("cubature", 1, 0.1, 0.4, 1.09e-4, 2),
        ("cubature", 2, 0.005, 0.3, 3.15e-7, 3),
        ("cubature", 3, 0.002, 0.2, 2.87e-10, 4),
        ("cubature", 4, 0.001, 0.05, 1.01e-12, 5),
        ("bernstein", 1, 0.1, 0.4, 3.04e-5, 2),
        ("bernstein", 2, 0.01, 0.05, 1.49e-7, 3),
        ("bernstein", 3, 0.005, 0.1, 1.52e-6, 2),
    ],
)
def test_linear_transport_with_the_papers_iteration(element, degree, nu, cfl, error, order):
    def run(cells):
        mesh, exact = rd.interval((0, 2), cells=cells, periodic=True), "0.1*sin(pi*(x - t))"
        time, space = (
            rd.Time(1, cfl=cfl, mass="paper", relaxation="none"),
            rd.Space(element, degree, jump=nu),
        )
        return rd.solve(rd.Case(TRANSPORT, mesh, exact, time, space=space, exact=exact)).summary[
            "l2_error"
        ]

    coarse, fine = run(64), run(128)
    assert fine == pytest.approx(error, rel=0.02, abs=0)
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.1)


@ELEMENTS
@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_defaults_reach_the_full_order_on_uneven_intervals(element, degree):
    meshes, space = [uneven(24), uneven(96)], rd.Space(element, degree)
    assert order_on(meshes, TRANSPORT, "sin(2*pi*(x - t))", rd.Time(0.3), space) > degree + 0.85


@ELEMENTS
@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_order_on_smooth_burgers_with_inflow_that_depends_on_time(element, degree):
    meshes = [uneven(cells, periodic=False) for cells in (12, 48)]
    order = order_on(
        meshes, BURGERS, smooth_burgers("x + 1"), rd.Time(0.3), rd.Space(element, degree)
    )
    assert order > degree + 0.8


@ELEMENTS
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_defaults_reach_half_an_order_less_on_unstructured_triangles(element, degree):
    meshes, exact = (
        [rough(side, periodic=False) for side in (8, 24)],
        smooth_burgers("x + 2 + sin(2*(y - t))/2"),
    )
    assert (
        order_on(meshes, BURGERS_2D, exact, rd.Time(0.1), rd.Space(element, degree)) > degree + 0.5
    )


@pytest.mark.parametrize("relaxation", ["balance", "appendix", "none"])
@pytest.mark.parametrize("nodes", ["equispaced", "lobatto", "legendre", "radau"])
def test_order_with_any_nodes_and_a_general_entropy(nodes, relaxation):
    meshes = [uneven(cells, periodic=False) for cells in (12, 48)]
    time = rd.Time(0.2, nodes=nodes, relaxation=relaxation)
    assert order_on(meshes, LOG_BURGERS, smooth_burgers("x + 1"), time, rd.Space(degree=3)) > 3.75


# Theory gives p + 1 on a regular mesh. A rule that is exact to degree 2p - 1 only is sure of p.
@pytest.mark.parametrize(("element", "order"), [("bernstein", 4), ("cubature", 3)])
def test_cubic_elements_on_a_wave_along_the_meshs_diagonals(element, order):
    meshes = [rd.rectangle(cells=(side, side), periodic=True) for side in (24, 48)]
    wave, space = "sin(2*pi*(x - t)) * cos(4*pi*(y - t))", rd.Space(element, 3)
    found = order_on(meshes, DIAGONAL, wave, rd.Time(0.2), space)
    assert order - 0.15 * (element == "bernstein") < found < 4.15


def test_a_flux_that_varies_in_space():
    # u_t + ((1 + x) u)_x = 0 carries (1 + x) u along its characteristics.
    meshes, exact = (
        [uneven(cells, periodic=False) for cells in (12, 48)],
        "exp(-t) * sin(3*(1 + x)*exp(-t))",
    )
    assert (
        order_on(meshes, rd.Equation("(1 + x)*u"), exact, rd.Time(0.5), rd.Space("cubature", 2))
        > 2.8
    )
