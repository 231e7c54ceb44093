"""The entries of the table [boundary] of a case."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .. import checks
from ..checks import Table


@dataclass(frozen=True)
class Dirichlet(Table):
    """The state outside, of which the incoming waves enter: formulas in x, y and t."""

    values: Any

    def __post_init__(self) -> None:
        self._set(values=_formulas("a Dirichlet boundary", self.values))


@dataclass(frozen=True)
class FarField(Table):
    """The undisturbed flow outside, imposed as `Dirichlet` values are; by default the initial."""

    values: Any = None

    def __post_init__(self) -> None:
        if self.values is not None:
            self._set(values=_formulas("a far-field boundary", self.values))


@dataclass(frozen=True)
class Outflow:
    """No condition. It is stable only where nothing flows in."""


@dataclass(frozen=True)
class Wall:
    """A solid wall, along which the flow slips."""


Condition = Dirichlet | FarField | Outflow | Wall

#: By their type in a case file.
CONDITIONS: dict[str, type[Condition]] = {
    "dirichlet": Dirichlet,
    "farfield": FarField,
    "outflow": Outflow,
    "wall": Wall,
}


def _formulas(place: str, given: Any) -> dict[str, str]:
    return checks.named(place, given if isinstance(given, Mapping) else {"u": given}, checks.text)
