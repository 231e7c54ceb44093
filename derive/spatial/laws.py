"""A conservation law u_t + div f(u, x) = 0, and all that follows from its flux and entropy."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

import sympy

from ..errors import InputError
from ..formats.formulas import formula, smooth_derivative

#: The symbols carry the names that the kernels use. The state has a component axis.
U, EXTERIOR = sympy.Symbol("u[0]", real=True), sympy.Symbol("w[0]", real=True)
X = tuple(sympy.Symbol(f"x[{k}]", real=True) for k in range(2))
NORMAL = tuple(sympy.Symbol(f"n[{k}]", real=True) for k in range(2))
_LONGEST_INTEGRAND = 150


@dataclass(frozen=True)
class Law:
    """A scalar law: one flux per dimension, and a convex entropy."""

    flux: tuple[sympy.Expr, ...]
    entropy: sympy.Expr
    state: tuple[sympy.Symbol, ...] = (U,)

    @property
    def is_energy(self) -> bool:
        """Whether the entropy is u^2 / 2, so that its variable is u."""
        return bool(self.entropy == U**2 / 2)

    @property
    def depends_on_position(self) -> bool:
        """Whether the flux has x or y in it."""
        return any(f.has(*X) for f in self.flux)

    @property
    def is_divergence_free(self) -> bool:
        """Whether constant states are solutions, so that any solution keeps its bounds."""
        return bool(sum(smooth_derivative(f, x) for f, x in zip(self.flux, X, strict=False)) == 0)

    @cached_property
    def velocity(self) -> tuple[sympy.Expr, ...]:
        """The derivative a = f'(u)."""
        return tuple(smooth_derivative(f, U) for f in self.flux)

    @property
    def squared_speed(self) -> sympy.Expr:
        """|a|^2."""
        return sympy.Add(*(a**2 for a in self.velocity))

    @property
    def variable(self) -> sympy.Expr:
        """The entropy variable v = eta'(u)."""
        return smooth_derivative(self.entropy, U)

    @property
    def curvature(self) -> sympy.Expr:
        """eta''(u)."""
        return smooth_derivative(self.variable, U)

    @cached_property
    def entropy_flux(self) -> tuple[sympy.Expr, ...]:
        """The flux g with g' = v f'."""
        return tuple(self._entropy_flux(a) for a in self.velocity)

    @property
    def entropy_source(self) -> sympy.Expr:
        """What a flux that varies in space adds: v div f = div g + this."""
        terms = zip(self.flux, self.entropy_flux, X, strict=False)
        return sympy.expand_mul(
            sum(
                self.variable * smooth_derivative(f, x) - smooth_derivative(g, x)
                for f, g, x in terms
            )
        )

    @property
    def upwinding(self) -> sympy.Expr:
        """What a boundary adds to f . n: -min(a . n, 0) (u - exterior).

        The factor is a mean over the states between the two, by Gauss's rule. At u alone it
        would be zero for Burgers' equation at rest, and nothing could ever flow in.
        """
        speed = sympy.Add(*(a * n for a, n in zip(self.velocity, NORMAL, strict=False)))
        offset = sympy.sqrt(sympy.Rational(3, 20)) * (EXTERIOR - U)
        states = {
            (U + EXTERIOR) / 2 + k * offset: sympy.Rational(5 if k else 8, 18) for k in (-1, 0, 1)
        }
        inward = (w * sympy.Min(speed.subs(U, u), 0, evaluate=False) for u, w in states.items())
        return sympy.Add(*inward) * (EXTERIOR - U)

    def flux_degree(self, element_degree: int) -> float:
        """Return the degree in x of the flux of a polynomial state; infinite if it is none."""
        return max(_degree(f, element_degree) for f in self.flux)

    def _entropy_flux(self, velocity: sympy.Expr) -> sympy.Expr:
        if not velocity.has(U):
            return velocity * self.entropy
        integrand = self.variable * velocity
        is_long = (
            sympy.count_ops(integrand) > _LONGEST_INTEGRAND or 60 < _degree(integrand, 1) < inf
        )
        # The algorithms that are left out can run for hours.
        flux = sympy.integrate(integrand, U, risch=False, meijerg=False) if not is_long else None
        if flux is None or flux.has(sympy.Integral, sympy.RootSum, sympy.I):
            raise InputError(
                "no closed form was found for the entropy flux, the integral of eta'(u) f'(u); "
                "set [space] entropy_correction = false"
            )
        return flux


def scalar_law(flux: Sequence[str], entropy: str) -> Law:
    """Return the law of a flux in u, x and y, with an entropy in u."""
    names = {"u": U} | dict(zip("xy"[: len(flux)], X, strict=False))
    law = Law(
        tuple(formula(text, names, "[equation] flux") for text in flux),
        formula(entropy, {"u": U}, "[equation] entropy"),
    )
    if law.curvature.is_nonpositive:
        raise InputError(f"[equation] entropy: {entropy!r} is not convex")
    return law


def _degree(expression: sympy.Expr, of_state: int) -> float:
    if expression.is_number or expression.is_Symbol:
        return 0 if expression.is_number else of_state if expression == U else 1
    degrees = [
        _degree(argument, of_state)
        for argument in expression.args
        if isinstance(argument, sympy.Expr)
    ]
    if expression.is_Add or expression.is_Mul:
        return max(degrees) if expression.is_Add else sum(degrees)
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        return degrees[0] * int(expression.exp)
    return inf
