"""The size of the leading term of the local error."""

from collections import deque

import sympy

from ..errors import TooCostly
from ..schemes.tableau import Tableau
from .algebras import Algebra, SweepAlgebra
from .forests import all_trees
from .order import MAX_TREES, can_list
from .trees import number_of_conditions, number_of_trees


def principal_error_norm(tableau: Tableau, algebra: Algebra, order: int) -> sympy.Expr:
    """Return the 2-norm of (b . g - 1 / gamma) / sigma over the trees of the next order."""
    if isinstance(algebra, SweepAlgebra):
        feasible = number_of_conditions(order + 1) <= MAX_TREES
    else:
        feasible = can_list(order + 1, tableau, algebra.cost)
    if not feasible:
        raise TooCostly(f"it is a sum over {number_of_trees(order + 1):,} trees, past the limit")
    [forest] = deque(all_trees(algebra, order + 1), maxlen=1)
    errors = (algebra.residual(tree, g) / tree.symmetry for tree, g in forest)
    square = algebra.to_sympy(sum(error * error for error in errors))
    # SymPy looks for square factors, which takes long in a long fraction.
    return sympy.sqrt(square, evaluate=square.is_Float or len(str(square)) < 40)
