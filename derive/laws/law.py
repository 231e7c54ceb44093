"""A conservation law u_t + div f(u, x) = 0 with its entropy, and their derivatives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import sympy

from ..formulas.functions import smooth_derivative

Vector = tuple[sympy.Expr, ...]


def array_symbols(name: str, count: int) -> tuple[sympy.Symbol, ...]:
    """Return symbols that carry the names which the kernels use: name[0], name[1], ..."""
    return tuple(sympy.Symbol(f"{name}[{k}]", real=True) for k in range(count))


X, NORMAL = array_symbols("x", 2), array_symbols("n", 2)


@dataclass(frozen=True, eq=False)
class Law:
    """A scalar law or a system. Its expressions are in `state` and `X`."""

    #: The names of the conserved variables.
    names: tuple[str, ...]
    #: By direction and component.
    flux: tuple[Vector, ...]
    entropy: sympy.Expr
    parameters: Mapping[str, sympy.Expr] = field(default_factory=dict)
    primitive: Mapping[str, sympy.Expr] = field(default_factory=dict)
    #: The variables, conserved or primitive, that are positive in a physical state.
    positive: tuple[str, ...] = ()
    #: The components that a wall reflects, one for each direction.
    momentum: tuple[int, ...] = ()
    #: What is known in closed form, and need not be derived.
    entropy_flux: Vector | None = None
    sound_speed: sympy.Expr | None = None
    #: Whether it is shallow water: a depth and its fluxes, with the parameter `gravity`.
    is_water: bool = False

    @property
    def state(self) -> tuple[sympy.Symbol, ...]:
        """The conserved variables."""
        return array_symbols("u", len(self.names))

    @property
    def quantities(self) -> dict[str, sympy.Expr]:
        """The conserved and the primitive variables, by name."""
        return dict(zip(self.names, self.state, strict=True)) | dict(self.primitive)

    @property
    def is_scalar(self) -> bool:
        """Whether the state has one component."""
        return len(self.names) == 1

    @property
    def is_energy(self) -> bool:
        """Whether the entropy is |u|^2 / 2, so that its variables are u."""
        return bool(self.entropy == sum(u**2 / 2 for u in self.state))

    @property
    def depends_on_position(self) -> bool:
        """Whether the flux has x or y in it."""
        return any(f.has(*X) for column in self.flux for f in column)

    @property
    def keeps_bounds(self) -> bool:
        """Whether the law is scalar and constant states are solutions."""
        return self.is_scalar and bool(divergence(next(zip(*self.flux, strict=True))) == 0)

    @property
    def may_be_inflected(self) -> bool:
        """Whether the law is scalar, and its wave speed is not linear in the state."""
        return self.is_scalar and any(
            self.gradient(a[0])[0].has(*self.state) for a in self.jacobians
        )

    @cached_property
    def still(self) -> tuple[int, ...]:
        """The components of a system that have no flux, and so change by a source alone."""
        fluxes = () if self.is_scalar else zip(*self.flux, strict=True)
        return tuple(c for c, flux in enumerate(fluxes) if all(f == 0 for f in flux))

    @cached_property
    def pressure_carrier(self) -> int | None:
        """The last conserved variable in which a system's variable p is linear, if there is one."""
        slopes = () if self.is_scalar else self.gradient(self.quantities.get("p", sympy.S.Zero))
        linear = [c for c, x in enumerate(slopes) if x != 0 and not x.has(self.state[c])]
        return linear[-1] if linear else None

    @cached_property
    def jacobians(self) -> tuple[sympy.Matrix, ...]:
        """The derivative f'(u), for each direction."""
        return tuple(sympy.Matrix([self.gradient(f) for f in column]) for column in self.flux)

    @cached_property
    def variables(self) -> Vector:
        """The entropy variables v = eta'(u)."""
        return self.gradient(self.entropy)

    @cached_property
    def hessian(self) -> sympy.Matrix:
        """The Hessian eta''(u)."""
        v, u = self.variables, self.state
        lower = {(i, j): smooth_derivative(v[i], u[j]) for i in range(len(u)) for j in range(i + 1)}
        return sympy.Matrix(len(u), len(u), lambda i, j: lower[max(i, j), min(i, j)])

    def gradient(self, expression: sympy.Expr) -> Vector:
        """Return the derivatives by the state."""
        return tuple(smooth_derivative(expression, u) for u in self.state)

    def flux_degree(self, element_degree: int) -> float:
        """Return the degree in x of the flux of a polynomial state; infinite if it is none."""
        return max(degree(f, element_degree) for column in self.flux for f in column)


def dot(a: Vector, b: Vector) -> sympy.Expr:
    """Return the scalar product, over the length of the shorter."""
    return sympy.Add(*(x * y for x, y in zip(a, b, strict=False)))


def divergence(vector: Vector) -> sympy.Expr:
    """Return the divergence at a fixed state."""
    return sympy.Add(*(smooth_derivative(f, x) for f, x in zip(vector, X, strict=False)))


def degree(expression: sympy.Expr, of_state: int) -> float:
    """Return the polynomial degree, or infinity, if each component of the state has this one."""
    if expression.is_number or expression.is_Symbol:
        return 0 if expression.is_number else 1 if expression in X else of_state
    degrees = [degree(x, of_state) for x in expression.args if isinstance(x, sympy.Expr)]
    if expression.is_Add or expression.is_Mul:
        return max(degrees) if expression.is_Add else sum(degrees)
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        return degrees[0] * int(expression.exp)
    return inf
