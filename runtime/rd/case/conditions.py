"""The entries of the table [boundary] of a case."""

from dataclasses import dataclass

from .. import checks
from ..checks import Formula, StateFormulas, Table


@dataclass(frozen=True, kw_only=True)
class Condition(Table):
    """What every condition takes.

    Args:
        on: The boundary of the mesh that it is for. By default the one with the condition's name.
        where: A comparison in x and y. The condition then holds on those facets alone whose
            middle meets it, and there it goes before any condition without one.
    """

    on: str | None = None
    where: Formula | None = None

    def __post_init__(self) -> None:
        if self.on is not None:
            is_number = isinstance(self.on, int) and not isinstance(self.on, bool)
            self._set(on=str(self.on) if is_number else checks.word("[boundary] on", self.on))
        if self.where is not None:
            self._set(where=checks.text("[boundary] where", self.where))


@dataclass(frozen=True)
class Dirichlet(Condition):
    """The state outside, of which the incoming waves enter: formulas in x, y and t."""

    values: StateFormulas

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set(values=checks.state("a Dirichlet boundary", self.values))


@dataclass(frozen=True)
class FarField(Condition):
    """The undisturbed flow outside, imposed as `Dirichlet` values are; by default the initial."""

    values: StateFormulas | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.values is not None:
            self._set(values=checks.state("a far-field boundary", self.values))


@dataclass(frozen=True)
class Outflow(Condition):
    """Lets waves leave, and flow pass along it. It knows nothing of what should come in."""


@dataclass(frozen=True)
class Pressure(Condition):
    """An outlet of a gas, at the pressure p: a formula in x, y and t."""

    p: Formula

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set(p=checks.text("the p of a pressure boundary", self.p))


@dataclass(frozen=True)
class Wall(Condition):
    """A solid wall, along which the flow slips."""


@dataclass(frozen=True)
class Level(Condition):
    """Shallow water at a given level, such as the sea's: a formula in x, y and t."""

    level: Formula

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set(level=checks.text("the level of a boundary", self.level))


@dataclass(frozen=True)
class Discharge(Condition):
    """The volume of shallow water that enters by the whole boundary per time: a formula in t."""

    discharge: Formula

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set(discharge=checks.text("the discharge of a boundary", self.discharge))


#: By their type in a case file.
CONDITIONS: dict[str, type[Condition]] = {
    "dirichlet": Dirichlet,
    "farfield": FarField,
    "outflow": Outflow,
    "pressure": Pressure,
    "wall": Wall,
    "level": Level,
    "discharge": Discharge,
}
