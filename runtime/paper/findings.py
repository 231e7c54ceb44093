"""What an experiment returns: plots as data, and the paper's claims with their verdicts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

#: A change of entropy up to this, relative to the entropy, is round-off.
ROUND_OFF = 1e-13


@dataclass(frozen=True)
class Curve:
    """A series of points. Its name, such as "DeC3", picks its colour."""

    name: str
    x: Any
    y: Any
    relaxed: bool = False
    #: In a field, the value at each point.
    values: Any = None

    @property
    def label(self) -> str:
        """The name for the legend and the data file."""
        return f"{self.name}, relaxed" if self.relaxed else self.name


@dataclass(frozen=True)
class Panel:
    """One pair of axes."""

    title: str
    xlabel: str
    ylabel: str
    curves: list[Curve]
    kind: Literal["lines", "logarithmic", "convergence", "orbit", "box", "bars", "field"] = "lines"
    #: The triangles of a field.
    cells: Any = None


@dataclass(frozen=True)
class Plot:
    """A figure, whose name is that of its files."""

    name: str
    caption: str
    panels: list[Panel]
    columns: int = 2


@dataclass(frozen=True)
class Claim:
    """A statement or a number of the paper, beside ours."""

    subject: str
    paper: str
    ours: str
    agrees: bool
    #: What is known of the cause, shown if the two differ.
    why: str = ""


@dataclass(frozen=True)
class Table:
    """Numbers of ours, some of which the paper does not have."""

    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Findings:
    """The result of one experiment."""

    title: str
    setting: str
    claims: list[Claim]
    plots: list[Plot]
    tables: list[Table] = field(default_factory=list)


def listed(values: Mapping[Any, float], format: str = ".3g") -> str:
    """Return named numbers as text."""
    return "; ".join(f"{name}: {value:{format}}" for name, value in values.items())


def near(subject: str, paper: float, ours: float, tolerance: float, why: str = "") -> Claim:
    """Return the claim that two numbers agree to a relative tolerance."""
    distance = abs(ours / paper - 1)
    found = f"{ours:.3g} ({distance:.0%} off; {tolerance:.0%} allowed)"
    return Claim(subject, f"{paper:.3g}", found, distance <= tolerance, why)


def at_round_off(subject: str, paper: str, change: float, entropy: float, why: str = "") -> Claim:
    """Return the claim that a change of entropy is round-off."""
    found = f"{change:.1e} (round-off is up to {ROUND_OFF * abs(entropy):.0e})"
    return Claim(subject, paper, found, abs(change) <= ROUND_OFF * abs(entropy), why)
