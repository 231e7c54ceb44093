"""The RD residual on triangles, cell by cell in NumPy, with a basis in physical coordinates."""

from itertools import combinations
from math import factorial, prod

import numpy as np

_x, _w = np.polynomial.legendre.leggauss(10)
LINE = (_x + 1) / 2, _w / 2


class Cell:
    """A triangle with the Bernstein basis whose lattice points are at these positions."""

    def __init__(self, vertices, positions, degree):
        self.vertices = vertices
        self.barycentric = np.linalg.inv(np.column_stack([np.ones(3), vertices]))
        self.powers = np.rint(degree * self.coordinates(positions)).astype(int)
        self.factors = [factorial(degree) / prod(map(factorial, k)) for k in self.powers]
        self.positions = positions

    def coordinates(self, points):
        return self.barycentric[0] + points @ self.barycentric[1:]

    def basis(self, points):
        return self.factors * (self.coordinates(points)[:, None] ** self.powers).prod(axis=2)

    def gradients(self, points):
        """By point, function and direction, from a complex step."""
        return np.stack([self.basis(points + 1e-30j * e).imag / 1e-30 for e in np.eye(2)], axis=-1)

    def rule(self):
        s, t = (x.ravel() for x in np.meshgrid(LINE[0], LINE[0]))
        a, b, c = self.vertices
        points = a + np.outer(s, b - a) + np.outer((1 - s) * t, c - a)
        return points, np.outer(LINE[1], LINE[1]).ravel() * (1 - s) / abs(
            np.linalg.det(self.barycentric)
        )

    def edge(self, i, j):
        """Return points, weights, length and outward normal."""
        a, b, other = self.vertices[[i, j, 3 - i - j]]
        length = np.linalg.norm(b - a)
        normal = np.array([b[1] - a[1], a[0] - b[0]]) / length
        return (
            a + np.outer(LINE[0], b - a),
            LINE[1] * length,
            length,
            normal * np.sign(normal @ (a - other)),
        )


def residual(mesh, unknowns, positions, degree, U, law, nu, exterior):
    """Return Phi and M, with the unscaled jump."""
    cells = [
        Cell(mesh.points[v], positions[k], degree)
        for v, k in zip(mesh.cells, unknowns, strict=True)
    ]
    Phi, M, sides, variables = np.zeros(len(U)), np.zeros((len(U), len(U))), {}, []
    for n, (cell, k) in enumerate(zip(cells, unknowns, strict=True)):
        at_nodes = cell.basis(cell.positions)
        V = np.linalg.solve(at_nodes, law.variable(at_nodes @ U[k]))
        x, w = cell.rule()
        M[np.ix_(k, k)] += cell.basis(x).T * w @ cell.basis(x)
        local, outflow = (
            -np.einsum("q,qsd,qd->s", w, cell.gradients(x), law.flux(cell.basis(x) @ U[k])),
            0,
        )
        for i, j in combinations(range(3), 2):
            x, w, _, normal = cell.edge(i, j)
            u = cell.basis(x) @ U[k]
            local += (w * (law.flux(u) @ normal)) @ cell.basis(x)
            outflow += w @ law.entropy_flux(u) @ normal
            sides.setdefault(frozenset(mesh.cells[n, [i, j]]), []).append((n, i, j))
        spread = V - V.mean()
        Phi[k] += local + (outflow - V @ local) * spread / (spread @ spread)
        variables.append(V)
    for (n, i, j), *others in sides.values():
        x, w, length, normal = cells[n].edge(i, j)
        if not others:
            u = cells[n].basis(x) @ U[unknowns[n]]
            inward = np.minimum(law.velocity((u + exterior(x)) / 2) @ normal, 0)
            Phi[unknowns[n]] -= (w * inward * (u - exterior(x))) @ cells[n].basis(x)
            continue
        slopes = {
            m: sign * cells[m].gradients(x) @ normal for m, sign in ((n, 1), (others[0][0], -1))
        }
        jump = sum(slopes[m] @ variables[m] for m in slopes)
        for m in slopes:
            Phi[unknowns[m]] += nu * length**2 * (w * jump) @ slopes[m]
    return Phi, M
