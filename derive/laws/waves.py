"""Bounds on the wave speeds of a law, and the upwind flux that they give at a boundary."""

from functools import cached_property
from itertools import product

import sympy

from .identities import reduced
from .law import NORMAL, Law, Vector, array_symbols, dot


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
        return sympy.sqrt(dot(self.velocity, self.velocity)) + self.sound

    @property
    def sound(self) -> sympy.Expr:
        """A bound on the spread along any unit normal."""
        if self.law.sound_speed is not None:
            return self.law.sound_speed
        S = self._squared_spreads
        tilt = sympy.sqrt((S[0, 0] - S[1, 1]) ** 2 / 4 + S[0, 1] ** 2) if S.rows == 2 else 0
        return sympy.sqrt(abs(S.trace() / S.rows + tilt))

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
        state = self.law.state
        if (c := self.law.pressure_carrier) is None:
            return state
        p = self.law.quantities["p"]
        return (*state[:c], state[c] + (self.exterior[0] - p) / p.diff(state[c]), *state[c + 1 :])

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
