"""Bounds on the wave speeds of a law, and the upwind flux that they give at a boundary."""

from functools import cached_property
from itertools import product

import sympy

from ..formulas.functions import smooth_derivative
from .identities import reduced
from .law import NORMAL, Law, Vector, X, array_symbols, dot


class Waves:
    """Along a normal n, every eigenvalue of f'(u) . n lies within `spread` of `mean`.

    If the law names no sound speed, the spread follows from the variance of the m eigenvalues,
    which is a trace: none is further from their mean than sqrt(m - 1) standard deviations.
    """

    def __init__(self, law: Law) -> None:
        self.law, self.size = law, len(law.names)
        self.normal = NORMAL[: len(law.flux)]
        self.exterior = array_symbols("w", self.size)

    @cached_property
    def velocity(self) -> Vector:
        """The mean of the eigenvalues in each direction."""
        means = (jacobian.trace() / self.size for jacobian in self.law.jacobians)
        return tuple(means if self.law.is_scalar else map(reduced, means))

    @property
    def mean(self) -> sympy.Expr:
        """The mean of the eigenvalues along the normal."""
        return dot(self.velocity, self.normal)

    @property
    def spread(self) -> sympy.Expr:
        """How far an eigenvalue along the normal can be from the mean."""
        n = self.normal
        if self.law.sound_speed is not None:
            return self.law.sound_speed * sympy.sqrt(dot(n, n))
        return sympy.sqrt(abs(dot(n, self._squared_spreads * sympy.Matrix(n))))

    @property
    def speed(self) -> sympy.Expr:
        """A bound on the eigenvalues in all directions."""
        sound = self.law.sound_speed
        if sound is None:
            S = self._squared_spreads
            tilt = sympy.sqrt((S[0, 0] - S[1, 1]) ** 2 / 4 + S[0, 1] ** 2) if S.rows == 2 else 0
            sound = sympy.sqrt(abs(S.trace() / S.rows + tilt))
        return sympy.sqrt(dot(self.velocity, self.velocity)) + sound

    @property
    def upwinding(self) -> Vector:
        """What a boundary adds to f . n, given the exterior state."""
        return (self._scalar_upwinding(),) if self.law.is_scalar else self._hll()

    @property
    def mirrored(self) -> Vector:
        """The state behind a wall."""
        state, n = list(self.law.state), self.normal
        across = dot(tuple(state[c] for c in self.law.momentum), n) / dot(n, n)
        for c, direction in zip(self.law.momentum, n, strict=False):
            state[c] -= 2 * across * direction
        return tuple(state)

    @property
    def at_pressure(self) -> Vector:
        """The state with its pressure p replaced by the first entry of the exterior one."""
        return self._with_pressure(self.law.state, self.exterior[0])

    @property
    def flow(self) -> Vector:
        """The `velocity`, if the momentum sets it; else the momentum itself, as in acoustics."""
        momentum = tuple(self.law.state[c] for c in self.law.momentum)
        pairs = zip(self.velocity, momentum, strict=True)
        is_carried = all(a.has(m) and not a.has(*X) for a, m in pairs)
        return self.velocity if is_carried else momentum

    @property
    def accelerated(self) -> Vector:
        """The state with the exterior one's first entry times n added to its `flow`."""
        state = list(self.law.state)
        for c, a, n in zip(self.law.momentum, self.flow, self.normal, strict=True):
            state[c] += self.exterior[0] * n / smooth_derivative(a, state[c])
        return self._with_pressure(tuple(state), self.law.quantities.get("p"))

    @property
    def damped(self) -> Vector:
        """The exterior state taken for a jump, with each wave's part of it times its speed.

        Only a wave that has no direction, the contact of a gas, is told from the fastest one.
        """
        w, drift = sympy.Matrix(self.exterior), sympy.sqrt(dot(self.velocity, self.velocity))
        # Damped at its own speed, a moving contact would ring.
        spared = sympy.Max(self.speed - 4 * drift, 0, evaluate=False)
        total, (left, right) = self.speed * w, self.law.eigenvectors or (w[:0, :],) * 2
        for k in range(left.rows):
            if not (left[k, :].has(*NORMAL) or right[k, :].has(*NORMAL)):
                total -= spared * (left[k, :] * w)[0] * right[k, :].T
        return tuple(total)

    @property
    def normal_jacobian(self) -> sympy.Matrix:
        """The matrix f'(u) . n."""
        terms = (A * n for A, n in zip(self.law.jacobians, self.normal, strict=True))
        return sum(terms, sympy.zeros(self.size))

    @cached_property
    def _squared_spreads(self) -> sympy.Matrix:
        """The quadratic form in n that gives the square of the spread."""
        m, d = self.size, len(self.normal)
        A, a = self.law.jacobians, self.velocity
        if m == 1:
            return sympy.zeros(d)
        covariances = {
            (k, j): reduced((A[k] * A[j]).trace() / m - a[k] * a[j])
            for k, j in product(range(d), repeat=2)
            if j <= k
        }
        return sympy.Matrix(d, d, lambda k, j: (m - 1) * covariances[max(k, j), min(k, j)])

    def _with_pressure(self, state: Vector, wanted: sympy.Expr | None) -> Vector:
        if (c := self.law.pressure_carrier) is None:
            return state
        p, old = self.law.quantities["p"], self.law.state
        change = ((self.exterior[-1] - p) / p.diff(old[c])).xreplace(
            {**dict(zip(old, state, strict=True)), self.exterior[-1]: wanted}
        )
        return (*state[:c], state[c] + change, *state[c + 1 :])

    def _scalar_upwinding(self) -> sympy.Expr:
        """Return -min(a . n, 0) (u - exterior).

        The factor is a mean over the states between the two, by Gauss's rule. At u alone it
        would be zero for Burgers' equation at rest, and nothing could ever flow in.
        """
        (u,), (w,) = self.law.state, self.exterior
        offset = sympy.sqrt(sympy.Rational(3, 20)) * (w - u)
        rule = {(u + w) / 2 + k * offset: sympy.Rational(5 if k else 8, 18) for k in (-1, 0, 1)}
        inward = (
            weight * sympy.Min(self.mean.subs(u, state), 0, evaluate=False)
            for state, weight in rule.items()
        )
        return sympy.Add(*inward) * (w - u)

    def _hll(self) -> Vector:
        """Return the flux of Harten, Lax and van Leer, less that of the inner state."""
        outside = dict(zip(self.law.state, self.exterior, strict=True))
        low, high = self.mean - self.spread, self.mean + self.spread
        low = sympy.Min(low, low.xreplace(outside), 0, evaluate=False)
        high = sympy.Max(high, high.xreplace(outside), 0, evaluate=False)
        # The least of doubles keeps the quotient at zero where no wave moves.
        share = low / (high - low + sympy.Float(1e-300))
        fluxes = (dot(f, self.normal) for f in zip(*self.law.flux, strict=True))
        return tuple(
            share * (f - f.xreplace(outside) + high * (w - u))
            for f, (u, w) in zip(fluxes, outside.items(), strict=True)
        )
