"""The entries of the table [boundary] of a case."""

from dataclasses import dataclass

from .. import checks
from ..checks import StateFormulas, Table


@dataclass(frozen=True)
class Dirichlet(Table):
    """The state outside, of which the incoming waves enter: formulas in x, y and t."""

    values: StateFormulas

    def __post_init__(self) -> None:
        self._set(values=checks.state("a Dirichlet boundary", self.values))


@dataclass(frozen=True)
class FarField(Table):
    """The undisturbed flow outside, imposed as `Dirichlet` values are; by default the initial."""

    values: StateFormulas | None = None

    def __post_init__(self) -> None:
        if self.values is not None:
            self._set(values=checks.state("a far-field boundary", self.values))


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
