"""The true order of a method, and the first condition that it fails."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

import sympy

from ..exact.printing import as_text
from ..schemes.dec import DeCScheme, Scheme
from ..schemes.decimals import last_places
from ..schemes.tableau import Rounding, Tableau
from . import sensitivity
from .algebras import Algebra, BallAlgebra, ExactAlgebra, working_precision
from .forests import Forest, all_trees, spanning_trees
from .implicit_algebras import field_algebra, pair_algebra, polynomial_algebra, rigorous_algebra
from .trees import Tree, bushy, number_of_conditions, tall

#: Limits on listing trees: their number, and their number times the entries of A.
MAX_TREES = 150_000
MAX_LISTING_WORK = 40_000_000
#: Decimals of 12 digits or more may have noise in their last four.
_LONG_DECIMALS, _NOISY_DIGITS = 1e-11, 4


@dataclass(frozen=True)
class Failure:
    """An order condition that does not hold."""

    tree: Tree
    #: The left side of the condition minus its right side.
    residual: sympy.Expr

    @property
    def condition(self) -> str:
        """The condition in index notation."""
        return self.tree.condition()


@dataclass(frozen=True)
class Proof:
    """All conditions hold up to `order`. Without a failure, the note says why it ends there."""

    order: int
    failure: Failure | None
    #: For a tableau of decimals, how far its entries were allowed to be off.
    tolerance: float | None = None
    note: str = ""


def prove(scheme: Scheme) -> Proof:
    """Return the order: exactly, or for a tableau of decimals to their tolerance."""
    if isinstance(scheme, Tableau):
        return _prove_exact(scheme) if scheme.tolerance is None else _prove_rounded(scheme)
    if algebra := polynomial_algebra(scheme):
        return prove_sweeps(algebra, scheme.design_order)
    if scheme.variant == "classical":
        return _prove_chained(scheme)
    return _prove_exact(scheme.tableau)


def prove_sweeps(algebra: ExactAlgebra, guess: int) -> Proof:
    """Return the order. The guess only sets how far ahead the first attempt looks."""
    attempts = (first_failure(algebra, spanning_trees(algebra, n)) for n in count(guess + 1))
    return _proof(next(filter(None, attempts)))


def first_failure(algebra: Algebra, forests: Iterable[Forest]) -> Failure | None:
    """Return the first of the trees whose condition fails."""
    for forest in forests:
        for tree, g in forest:
            for whole, part in algebra.rooted(tree):
                residual = part.residual(whole, g)
                if not part.vanishes(residual):
                    return Failure(whole, part.to_sympy(residual))
    return None


def can_list(order: int, tableau: Tableau, cost: int = 1) -> bool:
    """Return whether all trees up to this order can be visited within the limits."""
    colours = len(tableau.parts)
    work = cost * number_of_conditions(order - 1, colours) * sum(map(len, tableau.rows))
    return (
        number_of_conditions(order, colours) <= colours**2 * MAX_TREES and work <= MAX_LISTING_WORK
    )


def _proof(failure: Failure) -> Proof:
    return Proof(failure.tree.order - 1, failure)


def _prove_exact(tableau: Tableau) -> Proof:
    algebra = field_algebra(tableau)
    # No method has an order above twice its stages.
    failure = first_failure(algebra, spanning_trees(algebra, 2 * tableau.stages + 1))
    assert failure is not None
    return _proof(failure)


def _prove_chained(scheme: DeCScheme) -> Proof:
    """Prove the order of the classical sweep through that of the paper's.

    They differ by a term in the change of the slopes from one sweep to the next. For a tree of
    order n that change is zero from sweep n on, by induction. So both have the same elementary
    weights up to order K, and what remains is to find a tree of order K + 1 that fails.
    """
    twin = prove(replace(scheme, variant="bDeC"))
    if twin.order < scheme.iterations:
        return twin
    witnesses = tall(scheme.iterations + 1), bushy(scheme.iterations + 1)
    with working_precision(scheme.tableau):
        algebra = rigorous_algebra(scheme)
        failure = first_failure(algebra, ([(tree, algebra.vector(tree))] for tree in witnesses))
    return _proof(failure) if failure else _prove_exact(scheme.tableau)


def _prove_rounded(tableau: Tableau) -> Proof:
    """Prove the order of decimals, allowing for noise in the last digits of long ones.

    Published coefficients often come from an optimiser and are printed beyond its accuracy:
    Spiteri and Ruuth's SSPRK(5,3) has 14 digits, and weights that sum to 1 + 3e-10.
    """
    assert tableau.rounding is not None
    fitted = tableau.rounding.tolerance
    best = _with_own_digits(tableau) if tableau.rounding.fitted else _prove_by_listing(tableau)
    noisy = _NOISY_DIGITS if tableau.rounding.fitted and fitted <= _LONG_DECIMALS else 0
    for lost in range(1, noisy + 1):
        if best.failure is None or abs(best.failure.residual) > fitted * 10 ** (noisy + 2):
            break
        wider = float(f"{fitted * 10**lost:.0e}")
        proof = _prove_by_listing(replace(tableau, rounding=Rounding(wider, fitted=False)))
        if proof.failure and proof.order > best.order:
            note = f"the digits suggest a tolerance of {fitted:.0e}, but the last {lost} are off"
            best = replace(proof, note=note)
    return best


def _with_own_digits(tableau: Tableau) -> Proof:
    """Let ever shorter decimals be off in their own last place, where that explains a failure.

    They are not all doubted from the start, because an exact 0.4973 among entries of 40 digits
    would then hide a mistake in those.
    """
    own, fitted = last_places(tableau.entries()), tableau.tolerance or 0
    # If a table is printed to a fixed place, no entry is more accurate than that.
    finest = min(own.values(), default=0)
    best = _prove_by_listing(tableau, dict.fromkeys(own, finest))
    best = replace(best, tolerance=max(fitted, finest))
    for level in sorted(x for x in set(own.values()) if x > max(fitted, finest)):
        if best.failure is None:
            break
        size = float(abs(best.failure.residual))
        # A tuned method of high order misses its next conditions by little, and truly so.
        is_plausible = best.order <= 3 or size * best.failure.tree.density < 1e-5
        if not (is_plausible and 1e-4 * level < size < 1e4 * level):
            continue
        proof = _prove_by_listing(tableau, {x: min(unit, level) for x, unit in own.items()})
        if proof.order > best.order or proof.failure is None:
            example = min(as_text(x) for x in own if own[x] == level)
            note = f"entries with fewer digits, such as {example}, were taken for rounded"
            best = replace(proof, tolerance=level, note="; ".join(filter(None, [note, proof.note])))
    return best


def _prove_by_listing(tableau: Tableau, doubts: dict[sympy.Expr, float] | None = None) -> Proof:
    """Check every tree: to a tolerance, the conditions of a basis do not imply the others."""
    horizon = next(n for n in count(1) if not can_list(n + 1, tableau))
    with working_precision(tableau):
        balls, *second = (BallAlgebra(part, doubts) for part in tableau.parts)
        if second:
            proof = _listed(pair_algebra([balls, *second]), horizon)
            return replace(proof, tolerance=tableau.tolerance)
        proof = _listed(balls, horizon)
        is_coarse = max([tableau.tolerance or 0, *(doubts or {}).values()]) >= sensitivity.FINEST
        is_small = tableau.stages <= sensitivity.MAX_STAGES and tableau.row_sums
        if is_coarse and is_small and not proof.failure and proof.order < sensitivity.MAX_ORDER:
            proof = _listed(sensitivity.LinearAlgebra(balls), min(horizon, sensitivity.MAX_ORDER))
    return replace(proof, tolerance=tableau.tolerance)


def _listed(algebra: Algebra, horizon: int) -> Proof:
    for order, forest in enumerate(all_trees(algebra, horizon)):
        if failure := first_failure(algebra, [forest]):
            return Proof(order, failure)
        weights = ((tree, part.weigh(g)) for tree, g in forest for _, part in algebra.rooted(tree))
        if any(2 * tree.density * weight.rad() > 1 for tree, weight in weights):
            return Proof(order, None, note=f"the digits are too few to decide order {order + 1}")
    return Proof(
        horizon, None, note=f"at this size, decimals are checked up to order {horizon} only"
    )
