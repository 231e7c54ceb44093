"""Everything that `analyze` tells about a scheme."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import sympy

from ..errors import TooCostly
from ..exact.named import NamedNumber
from ..exact.rounding import to_double
from ..schemes.arrays import SchemeLike, as_scheme
from ..schemes.dec import DeCScheme, Scheme, parts
from ..schemes.shu_osher import ShuOsher
from ..schemes.tableau import Rounding
from .algebras import BallAlgebra, working_precision
from .error_norm import principal_error_norm
from .implicit_algebras import rigorous_algebra
from .order import Proof, prove
from .sectors import stability_angle
from .ssp import monotonicity, optimal_form
from .stability import StabilityFunction, sequential_depth, stability_function
from .structure import structure
from .verification import negative_weights

T = TypeVar("T")
_LONGEST_CLOSED_FORM = 40
_HIGHEST_ORDER_TO_PROVE = 30
_ABOUT_A_PAIR = (
    "the order is that of the pair, which has no error norm here; the weights, the stability "
    "function, its intervals and the SSP coefficient are those of the explicit part; the stage "
    "order, the angle and the properties are those of the implicit part"
)


@dataclass(frozen=True)
class Analysis:
    """The result of `analyze`. A property that was too costly is None, and has a note."""

    order: int
    stages: int
    #: The longest chain of evaluations that must wait for each other. None if implicit.
    sequential_depth: int | None
    #: The stages, counted from 0, whose weight is negative.
    negative_weights: tuple[int, ...]
    #: The ascending coefficients of the numerator and of the denominator of R(z).
    stability_function: tuple[tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]] | None
    real_stability_interval: float | None
    imaginary_stability_interval: float | None
    ssp_coefficient: float | None
    #: The entry that forces the SSP coefficient to be zero, in words.
    ssp_obstacle: str | None
    #: The Shu-Osher form that shows a positive, finite SSP coefficient.
    optimal_shu_osher: ShuOsher | None
    principal_error_norm: float | None
    #: The exact value of each of the four figures above that has a short one, by its name.
    closed_forms: dict[str, sympy.Expr]
    notes: tuple[str, ...]
    # For a pair, the figures above are those of its explicit part, and those below of the other.
    stage_order: int | None = None
    #: The half-angle of the widest stable sector about the negative real axis, in degrees.
    stability_angle: float | None = None
    a_stable: bool | None = None
    l_stable: bool | None = None
    stiffly_accurate: bool | None = None
    algebraically_stable: bool | None = None
    symplectic: bool | None = None
    symmetric: bool | None = None

    @property
    def stability_polynomial(self) -> tuple[sympy.Expr, ...] | None:
        """The ascending coefficients of R(z), if it is a polynomial."""
        function = self.stability_function
        return function[0] if function and len(function[1]) == 1 else None


def analyze(scheme: SchemeLike) -> Analysis:
    """Analyze a DeC scheme, a tableau, a nodepy method or a pair (A, b)."""
    scheme = as_scheme(scheme)
    proof = _order(scheme)
    found = _Findings([proof.note] if proof.note else [])
    methods, stages = parts(scheme), scheme.tableau.stages
    if proof.tolerance:
        rounding = Rounding(proof.tolerance, fitted=False)
        methods = tuple(replace(x.tableau, rounding=rounding) for x in methods)
        found.notes.append(f"not exact: the entries are trusted to {proof.tolerance:.0e}")
    depth, is_pair = sequential_depth(scheme.tableau), len(methods) > 1
    scheme, tableau = methods[0], methods[0].tableau
    with working_precision(tableau):
        algebra = rigorous_algebra(scheme)
        found.exact = not isinstance(algebra, BallAlgebra)
        if not found.exact and not proof.tolerance:
            found.notes.append("not exact: computed from 300-digit enclosures of the entries")
        R = found.attempt("stability function", stability_function, tableau, algebra, proof.order)
        real = R and found.attempt("real stability interval", R.real_interval)
        imaginary = R and found.attempt("imaginary stability interval", R.imaginary_interval)
        function, norm = R.to_sympy() if R else None, None
        if is_pair:
            found.notes.append(_ABOUT_A_PAIR)
            second = methods[1].tableau, rigorous_algebra(methods[1]), proof.order
            R = found.attempt("implicit stability function", stability_function, *second)
        else:
            norm = found.attempt(
                "principal error norm", principal_error_norm, tableau, algebra, proof.order
            )
        stiff = (R and found.attempt("stability angle", _sector, R)) or {}
        stiff |= (
            found.attempt("stage order and structure", structure, methods[-1], proof.order) or {}
        )
    ssp = found.attempt("SSP coefficient", monotonicity, tableau)
    has_form = ssp is not None and ssp.coefficient not in (0, sympy.oo)
    form = found.attempt("optimal Shu-Osher form", optimal_form, tableau, ssp) if has_form else None
    return Analysis(
        order=proof.order,
        stages=stages,
        sequential_depth=depth,
        negative_weights=negative_weights(tableau),
        stability_function=function,
        real_stability_interval=found.figure("real_stability_interval", real),
        imaginary_stability_interval=found.figure("imaginary_stability_interval", imaginary),
        ssp_coefficient=found.figure("ssp_coefficient", ssp and ssp.coefficient),
        ssp_obstacle=ssp.obstacle if ssp else None,
        optimal_shu_osher=form,
        principal_error_norm=found.figure("principal_error_norm", norm),
        closed_forms=found.closed_forms,
        notes=tuple(found.notes),
        **stiff,
    )


def _sector(R: StabilityFunction) -> dict[str, Any]:
    is_stable, angle = stability_angle(R)
    decays = len(R.numerator) < len(R.denominator)
    return {"a_stable": is_stable, "l_stable": is_stable and decays, "stability_angle": angle}


def _order(scheme: Scheme) -> Proof:
    if isinstance(scheme, DeCScheme) and scheme.design_order > _HIGHEST_ORDER_TO_PROVE:
        note = "proof of the order skipped: it is that of the theory, and verify takes the time"
        return Proof(scheme.design_order, None, note=note)
    return prove(scheme)


@dataclass
class _Findings:
    notes: list[str]
    exact: bool = True
    closed_forms: dict[str, sympy.Expr] = field(default_factory=dict)

    def attempt(self, name: str, compute: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return compute(*arguments)
        except TooCostly as error:
            self.notes.append(f"{name} skipped: {error}")
            return None

    def figure(self, name: str, value: sympy.Expr | None) -> float | None:
        if value is None:
            return None
        if value == sympy.oo:
            return float("inf")
        if self.exact and not value.has(NamedNumber) and len(str(value)) <= _LONGEST_CLOSED_FORM:
            self.closed_forms[name] = value
        return to_double(value)
