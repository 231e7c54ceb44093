"""The variables W in which the edge scheme reconstructs a state."""

from functools import cached_property

import sympy

from .identities import reduced
from .law import Law, Vector, array_symbols, dot
from .states import eliminated

_MOST_TO_FACTOR = 200


class Variables:
    """Each primitive variable in turn replaces the last conserved one in which it is linear.

    Its slope in that must be known not to vanish. For a gas this gives rho, u, v and p, in which a
    contact has no jump of the velocity or the pressure.
    """

    def __init__(self, law: Law) -> None:
        self.law, self.symbols = law, array_symbols("w", len(law.names))
        names = list(law.names)
        for name, formula in law.primitive.items() if not law.is_scalar else ():
            for c in reversed(range(len(names))):
                trial = [*names[:c], name, *names[c + 1 :]]
                is_free = names[c] == law.names[c] and names[c] not in law.positive
                if is_free and self._is_regular(formula, c) and self._inverse(trial):
                    names = trial
                    break
        #: Their formulas in the state, the state in them, and those that must be positive.
        self.of_state = tuple(law.quantities[name] for name in names)
        self.state = self._inverse(names)
        self.positive = [v for v, name in enumerate(names) if name in law.positive]

    def express(self, expression: sympy.Expr) -> sympy.Expr:
        """Return a function of the state as one of W, with what cancels taken out."""
        found = sympy.S(expression).xreplace(dict(zip(self.law.state, self.state, strict=True)))
        if self.state == self.symbols:
            return found
        found = found.replace(_has_argument, lambda x: x.func(*map(reduced, x.args)))
        if sympy.count_ops(found := reduced(found)) > _MOST_TO_FACTOR:
            return found
        return min(sympy.factor(found), found, key=sympy.count_ops)

    def change(self, of_state: Vector) -> Vector:
        """Return the change of W for a small one of the state."""
        return tuple(dot(row, of_state) for row in self._gradients)

    @cached_property
    def _gradients(self) -> list[Vector]:
        return [tuple(map(self.express, self.law.gradient(w))) for w in self.of_state]

    def _is_regular(self, formula: sympy.Expr, c: int) -> bool:
        """Return whether the slope in a component has one sign, and the rest no pole."""
        law = self.law
        pairs = zip(law.names, law.state, strict=True)
        signs = {u: sympy.Dummy(positive=True) for name, u in pairs if name in law.positive}
        slope = formula.diff(law.state[c])
        poles = (x.base for x in formula.atoms(sympy.Pow) if not x.exp.is_nonnegative)
        is_linear = not slope.has(law.state[c])
        return is_linear and all(x.xreplace(signs).is_nonzero for x in (slope, *poles))

    def _inverse(self, names: list[str]) -> Vector:
        """Return the state in terms of these quantities, or nothing if it does not follow."""
        equations = [self.law.quantities[x] - w for x, w in zip(names, self.symbols, strict=True)]
        solved = eliminated(equations, self.law.state)
        return tuple(reduced(solved[u]) for u in self.law.state) if solved else ()


def _has_argument(x: sympy.Basic) -> bool:
    return isinstance(x, sympy.log | sympy.exp | sympy.Abs) or (x.is_Pow and not x.exp.is_Integer)
