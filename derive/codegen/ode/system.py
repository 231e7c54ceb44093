"""A system of ODEs in SymPy, checked, with the user's names kept out of all code."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from ...errors import InputError, TooCostly
from ..common.lowering import lower

MAX_COMPONENTS = 1000
_CORNERS = (
    sympy.Abs,
    sympy.sign,
    sympy.Heaviside,
    sympy.floor,
    sympy.ceiling,
    sympy.Min,
    sympy.Max,
    sympy.Piecewise,
    sympy.atan2,
    sympy.Mod,
)


@dataclass(frozen=True)
class System:
    """state' = rhs."""

    rhs: tuple[sympy.Expr, ...]
    state: tuple[sympy.Expr, ...]
    time: sympy.Expr | None
    parameters: tuple[sympy.Expr, ...]

    def __hash__(self) -> int:
        """Hash little, since each run looks its kernel up."""
        return hash(self.rhs[-1:])

    @cached_property
    def _renaming(self) -> dict[sympy.Expr, sympy.Symbol]:
        names = {x: f"y[{i}]" for i, x in enumerate(self.state)}
        names |= {x: f"p[{i}]" for i, x in enumerate(self.parameters)}
        names |= {} if self.time is None else {self.time: "t"}
        return {x: sympy.Symbol(name, real=True) for x, name in names.items()}

    def renamed(self, expression: sympy.Expr, what: str) -> sympy.Expr:
        """Return the expression in real symbols named `y[i]`, `p[i]` and `t`."""
        blanked = expression.xreplace({x: sympy.Dummy() for x in self._renaming})
        if unknown := blanked.free_symbols & expression.free_symbols:
            raise InputError(
                f"{what} has the symbols {sorted(map(str, unknown))}, which are not in state, "
                "time or parameters (symbols with different assumptions are different)"
            )
        return expression.xreplace(self._renaming)

    @cached_property
    def slopes(self) -> list[sympy.Expr]:
        """The right-hand side, renamed."""
        return [self.renamed(slope, "rhs") for slope in self.rhs]

    @property
    def components(self) -> list[sympy.Symbol]:
        """The state, renamed."""
        return [self._renaming[x] for x in self.state]

    def velocities(self) -> dict[int, int]:
        """Return for each position its velocity: the component that is its slope."""
        places = {x: j for j, x in enumerate(self.components)}
        found: dict[int, int] = {}
        for i, slope in enumerate(self.slopes):
            j = places.get(slope, i)
            if j != i and j not in found and i not in found.values():
                found[i] = j
        return found

    def jacobian(self) -> dict[tuple[int, int], sympy.Expr]:
        """Return the diagonal, and then the other entries that are not zero. Jumps do not count."""
        places = {x: j for j, x in enumerate(self.components)}
        entries = dict.fromkeys(((i, i) for i in places.values()), sympy.S.Zero)
        for i, slope in enumerate(self.slopes):
            for x in sorted(slope.free_symbols & places.keys(), key=places.__getitem__):
                entry = slope.diff(x)
                jumps = entry.atoms(sympy.DiracDelta, sympy.Subs, sympy.Derivative)
                entries[i, places[x]] = entry.xreplace(dict.fromkeys(jumps, sympy.S.Zero))
        return entries

    def is_rough(self) -> bool:
        """Return whether a slope has corners, or depends on time other than by adding harmonics."""
        t = sympy.Symbol("t", real=True)
        for slope in self.slopes:
            waves = slope.atoms(sympy.sin, sympy.cos)
            marks = {x: sympy.Dummy() for x in waves if x.has(t) and not x.args[0].diff(t).has(t)}
            rest = slope.xreplace(marks)
            if rest.has(t, *_CORNERS) or any(rest.diff(x).has(x) for x in marks.values()):
                return True
        return False

    def event(self, condition: Any) -> sympy.Expr:
        """Return an event's expression, renamed. A comparison is positive where it holds."""
        if isinstance(condition, sympy.Equality):
            condition = condition.lhs - condition.rhs
        elif isinstance(condition, sympy.core.relational.Relational) and hasattr(condition, "gts"):
            condition = condition.gts - condition.lts
        return self.renamed(_expression(condition, "an event"), "an event")

    def entropy(self, eta: Any) -> tuple[sympy.Expr, list[sympy.Expr]]:
        """Return an entropy and its gradient, renamed."""
        value = self.renamed(_expression(eta, "the entropy"), "the entropy")
        if value.has(sympy.Symbol("t", real=True)):
            raise InputError("the entropy must not depend on time; make time a part of the state")
        return value, [value.diff(self._renaming[x]) for x in self.state]

    def numpy_function(self, expressions: Iterable[sympy.Expr]) -> Callable[..., Any]:
        """Return some renamed expressions as a function of t, y and the parameters."""
        p = [self._renaming[x] for x in self.parameters]
        exact = [
            x.xreplace({a: sympy.Float(a, 17) for a in x.atoms(sympy.Float)}) for x in expressions
        ]
        arguments = [sympy.Symbol("t", real=True), self.components, p]
        return sympy.lambdify(arguments, exact, dummify=True, cse=True)


def ode_system(rhs: Any, state: Any, time: Any, parameters: Any) -> System:
    """Return the system, or refuse it if it cannot be compiled."""
    slopes = tuple(_expression(slope, "rhs") for slope in _listed(rhs, "rhs"))
    system = System(slopes, _listed(state, "state"), time, _listed(parameters, "parameters"))
    if len(system.rhs) != len(system.state) or not system.state:
        raise InputError(f"rhs has {len(system.rhs)} components, and state has {len(system.state)}")
    if len(system.state) > MAX_COMPONENTS:
        raise TooCostly(
            f"the state has {len(system.state)} components; the limit is {MAX_COMPONENTS}. "
            "A NumPy function suits a large system better"
        )
    symbols = [*system.state, *system.parameters, *[time] * (time is not None)]
    for symbol in symbols:
        if not isinstance(symbol, sympy.Symbol | sympy.Indexed | sympy.core.function.AppliedUndef):
            raise InputError(f"state, time and parameters must be SymPy symbols, not {symbol!r}")
    if len(set(symbols)) < len(symbols):
        raise InputError("a symbol appears twice in state, time and parameters")
    lower(system.slopes)  # refuses what has no translation, by name
    return system


def _listed(given: Any, name: str) -> tuple[Any, ...]:
    if isinstance(given, sympy.MatrixBase):
        return tuple(given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of SymPy objects, not {given!r:.80}")
    return tuple(given)


def _expression(given: Any, what: str) -> sympy.Expr:
    try:
        # Strict, because SymPy would otherwise evaluate a string as code.
        expression = sympy.sympify(given, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError(f"{what} must be made of SymPy expressions, not {given!r:.80}")
    return expression
