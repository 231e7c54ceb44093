from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from laws import BURGERS_2D
from meshes import rough, uneven
from plain_residual import LINE, residual

from rdec.runtime import rd
from rdec.runtime.rd.stepping.base.common import MassSolver, Residuals
from rdec.runtime.rd.stepping.simulation import Simulation


def operators(equation, mesh, space, boundary="1"):
    conditions = {"default": rd.Dirichlet(boundary) if boundary else rd.Outflow()}
    return Simulation(
        rd.Case(equation, mesh, "1", rd.Time(1), space=space, boundary=conditions)
    ).operators


def evaluate(operators, U, nu):
    Phi, [outside] = Residuals(operators, 1, by_cell=False), operators.exteriors([]).of_step(0, 0)
    loss = Phi.evaluate(0, U[:, None].copy(), nu, outside)["loss"]
    return Phi.nodal[0, :, 0], loss


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_kernels_against_a_plain_residual(degree):
    # The interpolant of v = u^2 is not v, so the correction is at work, yet the rules are exact.
    law = SimpleNamespace(
        flux=lambda u: np.outer(u, [1, -0.5]),
        velocity=lambda u: np.outer(u**0, [1, -0.5]),
        variable=lambda u: u + u * u / 2,
        entropy_flux=lambda u: np.outer(u**2 / 2 + u**3 / 6, [1, -0.5]),
    )
    mesh, equation = rough(3, periodic=False), rd.Equation(["u", "-u/2"], "u^2/2 + u^3/6")
    ours = operators(equation, mesh, rd.Space(degree=degree, jump_scaling="none"), "x + 2*y")
    U = np.random.default_rng(degree).uniform(0, 1, len(ours.positions))
    Phi, M = residual(
        mesh, ours.part.unknowns, ours.positions, degree, U, law, 0.3, lambda x: x @ [1, 2]
    )
    assert evaluate(ours, U, 0.3)[0] == pytest.approx(Phi, rel=0, abs=1e-12 * abs(Phi).max())
    product = ours.vector()
    ours.kernels.add_mass(U, 1.0, product)
    assert product[:, 0] == pytest.approx(M @ U, rel=1e-13)
    assert 1 / ours.arrays.inverse_lumped[:, 0] == pytest.approx(M.sum(axis=1), rel=1e-13)
    solved = ours.vector()
    MassSolver(ours).subtract(-M @ U, 1e-15, solved)
    assert solved[:, 0] == pytest.approx(U, abs=1e-12)


def test_burgers_against_a_plain_residual():
    law = SimpleNamespace(
        flux=lambda u: np.column_stack([u * u / 2, u]),
        velocity=lambda u: np.column_stack([u, u**0]),
        variable=lambda u: u,
        entropy_flux=lambda u: np.column_stack([u**3 / 3, u * u / 2]),
    )
    mesh = rough(3, periodic=False)
    ours = operators(BURGERS_2D, mesh, rd.Space(jump_scaling="none"), "x + 2*y")
    U = np.random.default_rng(0).uniform(0.1, 1, len(ours.positions))
    Phi, _ = residual(
        mesh, ours.part.unknowns, ours.positions, 1, U, law, 0.1, lambda x: x @ [1, 2]
    )
    assert evaluate(ours, U, 0.1)[0] == pytest.approx(Phi, rel=0, abs=1e-14)


@given(st.integers(0, 10**6), st.integers(1, 3))
def test_one_cell_has_the_flux_of_mass_and_of_entropy(seed, degree):
    """Cubature does not integrate Burgers' flux exactly, so the correction is needed."""
    random = np.random.default_rng(seed)
    mesh = rd.Mesh(random.uniform(-0.2, 0.2, (3, 2)) + np.eye(3, 2, -1), [[0, 1, 2]])
    ours = operators(BURGERS_2D, mesh, rd.Space("cubature", degree), boundary=None)
    U = random.uniform(-1, 1, len(ours.positions))
    mass = entropy = 0
    vertices = mesh.points[mesh.cells[0]]
    for a, b in zip(vertices, np.roll(vertices, -1, axis=0), strict=True):
        normal = np.array([b[1] - a[1], a[0] - b[0]])
        on_edge = abs((ours.positions - a) @ normal) < 1e-12
        s = (ours.positions[on_edge] - a) @ (b - a) / ((b - a) @ (b - a))
        u = np.polyval(np.polyfit(s, U[on_edge], degree), LINE[0])
        mass += LINE[1] @ (np.column_stack([u * u / 2, u]) @ normal)
        entropy += LINE[1] @ (np.column_stack([u**3 / 3, u * u / 2]) @ normal)
    Phi, loss = evaluate(ours, U, 0)
    assert Phi.sum() == pytest.approx(mass, abs=1e-13)  # so the correction sums to zero
    assert U @ Phi == pytest.approx(entropy, abs=1e-13)
    assert loss == pytest.approx(entropy, abs=1e-13)


@pytest.mark.parametrize("correction", [True, False])
def test_the_correction_conserves_entropy_and_the_jump_dissipates(correction):
    space = rd.Space("cubature", 2, entropy_correction=correction)
    ours = operators(rd.Equation("sin(u)", "exp(u)"), uneven(13), space)
    U = np.random.default_rng(1).uniform(-1, 1, len(ours.positions))
    Phi, loss = evaluate(ours, U, 0)
    assert abs(Phi.sum()) < 1e-14 and loss == pytest.approx(np.exp(U) @ Phi, abs=1e-14)
    assert (abs(loss) < 1e-14) == correction
    damped, more = evaluate(ours, U, 0.1)
    assert abs(damped.sum()) < 1e-13 and more > loss + 1


@pytest.mark.parametrize("element", ["bernstein", "cubature"])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_constant_states_stay_constant(element, degree):
    case = rd.Case(
        BURGERS_2D, rd.disk(cells=60), "0.7", rd.Time(1), space=rd.Space(element, degree)
    )
    solution = rd.solve(case)
    assert solution.values["u"] == pytest.approx(0.7, abs=1e-13)
    assert solution.success and set(solution.history["gamma"]) == {1}
