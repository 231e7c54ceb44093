"""What an experiment returns: plots as data, and the paper's claims with their verdicts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

#: A change of entropy up to this, relative to the entropy, is round-off.
ROUND_OFF = 1e-13
#: The most that another mesh can explain, as a share of the paper's number.
MESH_EFFECT = 0.1
#: How far an observed order may be from the one claimed.
ORDER_SLACK = 0.25
VERDICTS = ("agrees", "close", "differs")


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
    #: What is known of the cause, shown unless the two agree.
    why: str = ""
    #: Whether it would agree with twice the allowance.
    is_close: bool = False

    @property
    def verdict(self) -> str:
        """One of the `VERDICTS`."""
        return VERDICTS[0 if self.agrees else 1 if self.is_close else 2]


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

    @property
    def counts(self) -> list[int]:
        """How many claims have each of the `VERDICTS`."""
        return [sum(claim.verdict == x for claim in self.claims) for x in VERDICTS]


def listed(values: Mapping[Any, float], format: str = ".3g") -> str:
    """Return named numbers as text."""
    return "; ".join(f"{name}: {value:{format}}" for name, value in values.items())


def within(subject: str, paper: str, ours: str, miss: float, why: str = "") -> Claim:
    """Return a claim that is missed by so many times its allowance."""
    return Claim(subject, paper, ours, miss <= 1, why, miss <= 2)


def near(subject: str, printed: str, ours: Sequence[float], why: str = "") -> Claim:
    """Return the claim that a number as the paper prints it is the first of ours.

    The others are from other meshes. The allowance is half a unit of the last printed digit, plus
    the most that those change our number. So it does not depend on how near we come.
    """
    paper, unit = float(printed), 10.0 ** int(Decimal(printed).as_tuple().exponent)
    meshes = min(max(abs(x - ours[0]) for x in ours), MESH_EFFECT * abs(paper))
    found = f"{ours[0]:.3g} (allowed: {unit / 2:.1g} for the digits, {meshes:.2g} for the mesh)"
    return within(subject, printed, found, abs(ours[0] - paper) / (unit / 2 + meshes), why)


def at_round_off(subject: str, paper: str, change: float, entropy: float, why: str = "") -> Claim:
    """Return the claim that a change of entropy is round-off."""
    found = f"{change:.1e} (round-off is up to {ROUND_OFF * abs(entropy):.0e})"
    return Claim(subject, paper, found, abs(change) <= ROUND_OFF * abs(entropy), why)
