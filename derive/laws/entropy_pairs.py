"""Whether an entropy fits a flux, and the entropy flux that then goes with it."""

from itertools import combinations
from math import inf

import sympy

from ..errors import InputError
from ..formulas.functions import smooth_derivative
from ..spatial.cell import AXES
from .identities import are_equal, reduced
from .law import Law, Vector, degree, divergence, dot

_LONGEST_INTEGRAND = 150


def check_entropy(law: Law) -> None:
    """Refuse an entropy that smooth solutions do not conserve, or that is nowhere convex.

    An entropy flux g with g' = v f' exists exactly if eta'' f' is symmetric.
    """
    if any(x.is_nonpositive for x in law.hessian.diagonal()):
        raise InputError("[equation] entropy is not convex")
    for axis, jacobian in zip(AXES, law.jacobians, strict=False):
        product = law.hessian * jacobian
        for i, j in combinations(range(len(law.names)), 2):
            if not are_equal(law, product[i, j], product[j, i]):
                raise InputError(
                    f"[equation] entropy does not fit the flux in {axis}: eta'' f' must be "
                    f"symmetric, and is not in {law.names[i]} and {law.names[j]}"
                )
    for axis, g, jacobian in zip(AXES, law.entropy_flux or (), law.jacobians, strict=False):
        for j, slope in enumerate(law.gradient(g)):
            if not are_equal(law, slope, dot(law.variables, jacobian[:, j])):
                raise InputError(
                    f"[equation] entropy_flux in {axis} does not fit: its derivative by "
                    f"{law.names[j]} is not that of eta'(u) f'(u)"
                )


def entropy_flux(law: Law) -> Vector:
    """Return the flux g with g' = v f'."""
    if law.entropy_flux:
        return law.entropy_flux
    if law.is_scalar:
        (u,), (v,) = law.state, law.variables
        velocities = (jacobian[0] for jacobian in law.jacobians)
        return tuple(_integral(v * a, u) if a.has(u) else a * law.entropy for a in velocities)
    return tuple(dot(law.variables, f) - _potential(law, f) for f in law.flux)


def entropy_source(law: Law, g: Vector) -> sympy.Expr:
    """Return what a flux that varies in space adds: v . div f = div g + this."""
    divergences = tuple(map(divergence, zip(*law.flux, strict=True)))
    return sympy.expand_mul(dot(law.variables, divergences) - divergence(g))


def _potential(law: Law, flux: Vector) -> sympy.Expr:
    """Return psi = v . f - g. Its gradient eta'' f is far simpler than that of g."""
    psi = sympy.S.Zero
    for j, u in enumerate(law.state):
        rest = reduced(dot(law.hessian[j, :], flux) - smooth_derivative(psi, u))
        psi += _integral(rest, u)
    return psi


def _integral(integrand: sympy.Expr, u: sympy.Symbol) -> sympy.Expr:
    is_long = sympy.count_ops(integrand) > _LONGEST_INTEGRAND or 60 < degree(integrand, 1) < inf
    # The algorithms that are left out can run for hours.
    found = None if is_long else sympy.integrate(integrand, u, risch=False, meijerg=False)
    if found is None or found.has(sympy.Integral, sympy.RootSum, sympy.I):
        raise InputError(
            "no closed form was found for the entropy flux, the integral of eta'(u) f'(u); give "
            "it as [equation] entropy_flux, or set [space] entropy_correction = false and a "
            'relaxation such as "balance", without shock capturing'
        )
    return found
