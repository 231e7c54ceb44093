"""The table [equation] of a case: a built-in law, or the formulas of one."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field
from functools import lru_cache
from typing import Any, cast

from ... import bridge
from ...kernels.derived import remembered
from .. import checks
from ..checks import CaseError, Formula, Table, as_case_errors
from .formulas import Law

#: The keys that are no part of the law, and so need no kernel of their own.
_TERMS = ("source", "bed", "manning")


@dataclass(frozen=True)
class Equation(Table):
    """u_t + div(flux) = source.

    Args:
        flux: One formula per dimension, in the variables, x and y. For a system, one list of
            formulas per dimension.
        entropy: A convex formula in the variables. For a scalar law, by default half its square.
        name: "euler" or "shallow_water", in place of the flux and the keys that go with it.
        parameters: Numbers by name, for use in any formula of the case.
        variables: The names of the conserved variables; by default "u".
        primitive: Further variables by name, each a formula in those before it. They serve in
            the other formulas, may stand for conserved ones in data, and are written out.
        positive: The variables that are positive in a physical state.
        momentum: The conserved variables that a wall reflects, one per dimension.
        entropy_flux: One formula per dimension, if rdec finds none.
        source: One formula for each conserved variable, in the variables, x, y and t.
        bed: The height of the bed of shallow water, in x and y. It adds the variable `level`.
        manning: Manning's coefficient of that bed's friction, in x and y.
    """

    flux: Formula | Sequence[Formula] | Sequence[Sequence[Formula]] | None = None
    entropy: Formula | None = None
    _: KW_ONLY
    name: str | None = None
    parameters: Mapping[str, float | str] = field(default_factory=dict, hash=False)
    variables: Sequence[str] = ()
    primitive: Mapping[str, Formula] = field(default_factory=dict, hash=False)
    positive: Sequence[str] = ()
    momentum: Sequence[str] = ()
    entropy_flux: Sequence[Formula] = ()
    source: Formula | Sequence[Formula] = ()
    bed: Formula | None = None
    manning: Formula | None = None

    def __post_init__(self) -> None:
        self._set(parameters=checks.named("[equation] parameters", self.parameters, checks.real))
        self._set(source=checks.listed("[equation] source", self.source, checks.text))
        if self.name is not None:
            self._check_built_in()
        for key in (x for x in ("bed", "manning") if getattr(self, x) is not None):
            if self.name != "shallow_water":
                raise CaseError(f'[equation] {key} needs name = "shallow_water"')
            self._set(**{key: checks.text(f"[equation] {key}", getattr(self, key))})
        if self.name is not None:
            return
        if self.flux is None:
            raise CaseError("[equation] needs the key 'flux', or a name such as \"euler\"")
        for key in "variables", "positive", "momentum":
            self._set(**{key: checks.listed(f"[equation] {key}", getattr(self, key), checks.word)})
        if len(self.variables) > 1 and self.entropy is None:
            raise CaseError("[equation] needs the key 'entropy' for a system")
        square = f"{(*self.variables, 'u')[0]}**2/2"
        self._set(
            flux=self._checked_flux(),
            entropy=checks.text(
                "[equation] entropy", square if self.entropy is None else self.entropy
            ),
            primitive=checks.named("[equation] primitive", self.primitive, checks.text),
            entropy_flux=checks.listed("[equation] entropy_flux", self.entropy_flux, checks.text),
        )
        for key in "momentum", "entropy_flux":
            if len(getattr(self, key)) not in (0, len(flux_columns(self))):
                raise CaseError(f"[equation] {key} needs one entry per dimension, as flux has")

    def _check_built_in(self) -> None:
        name = checks.word("[equation] name", self.name).lower()
        self._set(name=name.replace("-", "_").replace(" ", "_"))
        for key, value in asdict(self).items():
            if value and key not in ("name", "parameters", *_TERMS):
                raise CaseError(f"[equation] has a name, and so takes no {key}")

    def _checked_flux(self) -> tuple[Any, ...]:
        key, size = "[equation] flux", len(self.variables)
        given = self.flux if isinstance(self.flux, list | tuple) else [self.flux]
        is_nested = any(isinstance(x, list | tuple) for x in given)
        if size < 2 and not is_nested:
            return checks.listed(key, given, checks.text)
        columns = [checks.listed(key, x, checks.text) for x in (given if is_nested else [given])]
        if any(len(column) != max(size, 1) for column in columns):
            raise CaseError(
                f"{key} needs a list for each dimension, with a formula for each name in "
                f"[equation] variables: {', '.join(self.variables or ['u'])}"
            )
        return tuple(column if size > 1 else column[0] for column in columns)


def flux_columns(equation: Equation) -> list[tuple[str, ...]]:
    """Return the checked formulas of the flux, by direction and component."""
    columns = cast("tuple[str | tuple[str, ...], ...]", equation.flux)
    return [(x,) if isinstance(x, str) else x for x in columns]


def variable_names(equation: Equation, dimension: int) -> tuple[list[str], list[str]]:
    """Return the names of the conserved variables, and of the primitive ones."""
    if equation.name is None:
        return list(equation.variables or ["u"]), list(equation.primitive)
    built_in = law(equation, dimension)
    return list(built_in.names), [*built_in.primitive, *["level"] * bool(equation.bed)]


@lru_cache(maxsize=64)
def law(equation: Equation, dimension: int) -> Law:
    """Return the equation's law, whose entropy fits its flux."""
    formulas = asdict(equation) | {
        "variables": equation.variables or ["u"],
        "flux": flux_columns(equation) if equation.name is None else [],
    }
    name = formulas.pop("name")
    words = re.findall(r"\w+", str([formulas.pop(key) for key in _TERMS]))
    used = [x for x in equation.parameters if x in words]
    key = json.dumps([formulas] if name is None else [name, dimension, equation.parameters, used])
    with as_case_errors():
        return Law(key, **remembered(bridge.law_facts, key))
