"""The tables [space], [time] and [output] of a case."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any, ClassVar, Self

from ...protocols import NodesLike
from .. import checks
from ..checks import CaseError, Formula, Table


class _Open(str):
    """A default that may give way to a better choice. It stays so in a `replace`d table."""


OPEN_NODES = _Open("equispaced")
MAX_OUTPUTS = 1000


@dataclass(frozen=True)
class _Settings(Table):
    """A table that knows which of its keys were given, even if with their default values."""

    _stated: ClassVar[frozenset[str]]

    def __new__(cls, *values: object, **named: object) -> Self:
        table = super().__new__(cls)
        keys = [x.name for x in fields(cls)]
        table._set(_stated=frozenset([*keys[: len(values)], *named]))
        return table

    def _filled(self, others: Mapping[str, Any]) -> Self:
        """Return the table with these values for the keys that it leaves open."""
        keys = (x.name for x in fields(self) if x.name in others)
        left_open = (
            x for x in keys if x not in self._stated or isinstance(getattr(self, x), _Open | None)
        )
        return replace(self, **{key: others[key] for key in left_open})


@dataclass(frozen=True)
class Space(_Settings):
    """The elements, and the terms that are added to Galerkin's residual.

    Args:
        element: "bernstein" or "cubature".
        degree: 1 to 12 on intervals, and 1 to 3 on triangles.
        entropy_correction: Whether each cell is made to conserve the entropy.
        jump: The factor nu of the jump term. By default one that suits the element.
        jump_scaling: "speed" multiplies that term by the wave speed; "none" is the paper's.
        shock_capturing: Whether a scalar is kept in the range of its data and a positive variable
            positive, and a scheme without oscillations takes over while there is a discontinuity.
            By default only under the relaxation "auto", or if shallow water starts with dry land.
    """

    element: str = "bernstein"
    degree: int = 1
    _: KW_ONLY
    entropy_correction: bool = True
    jump: float | None = None
    jump_scaling: str = "speed"
    shock_capturing: bool | None = None

    def __post_init__(self) -> None:
        self._set(
            element=checks.choice("[space] element", self.element, ("bernstein", "cubature")),
            degree=checks.whole("[space] degree", self.degree, 1),
            entropy_correction=checks.flag("[space] entropy_correction", self.entropy_correction),
            jump_scaling=checks.choice(
                "[space] jump_scaling", self.jump_scaling, ("speed", "none")
            ),
        )
        if self.jump is not None:
            self._set(jump=checks.positive("[space] jump", self.jump, or_zero=True))
        if self.shock_capturing is not None:
            checks.flag("[space] shock_capturing", self.shock_capturing)


@dataclass(frozen=True)
class Time(_Settings):
    """The time stepping. What is None is chosen to suit the element and the mesh.

    Args:
        end: The final time.
        start: The time of the initial state.
        cfl: The step, over the least size of a cell divided by the largest wave speed.
        order: That of the DeC scheme; by default the degree plus one.
        nodes: As for `rdec.derive.dec`. If they are not given, Lobatto's are taken above order 2,
            unless `mass` is given as "paper".
        iterations: The number of sweeps; by default the order.
        mass: "paper" corrects the lumped mass once per sweep; "iterated" goes on until that
            no longer limits the order, and "converged" well beyond.
        relaxation: "balance" follows the entropy production of the residual; "conserve" holds
            the entropy; "auto" lets it change through the boundary alone, until a shock forms;
            "appendix" is the variant in the paper's appendix; or "none".
        norm: Whether the entropy is the "consistent" integral, or the paper's "lumped" sum.
        variant: "bDeC" (the paper's), "bDeCu" or "bDeCdu". By default the last where Lobatto's
            nodes are the default, and else the first.
    """

    end: float
    _: KW_ONLY
    cfl: float | None = None
    order: int | None = None
    nodes: NodesLike = OPEN_NODES
    iterations: int | None = None
    mass: str | None = None
    relaxation: str = "balance"
    norm: str = "consistent"
    variant: str | None = None
    start: float = 0.0

    @property
    def _has_nodes(self) -> bool:
        return not isinstance(self.nodes, _Open)

    def __post_init__(self) -> None:
        kinds = ("balance", "conserve", "auto", "appendix", "none")
        self._set(
            end=checks.real("[time] end", self.end),
            start=checks.real("[time] start", self.start),
            relaxation=checks.choice("[time] relaxation", self.relaxation, kinds),
            norm=checks.choice("[time] norm", self.norm, ("consistent", "lumped")),
        )
        if self.end < self.start:
            bound = f"{self.start:g}, the start, or more" if self.start else "positive or zero"
            raise CaseError(f"[time] end must be {bound}, not {self.end:g}")
        if isinstance(self.nodes, list | tuple):
            self._set(nodes=",".join(map(str, self.nodes)))
        if self.cfl is not None:
            self._set(cfl=checks.positive("[time] cfl", self.cfl))
        if self.mass is not None:
            self._set(
                mass=checks.choice("[time] mass", self.mass, ("paper", "iterated", "converged"))
            )
        if self.variant is not None:
            variants = "bDeC", "bDeCu", "bDeCdu"
            self._set(variant=checks.choice("[time] variant", self.variant, variants))
        for name in "order", "iterations":
            if getattr(self, name) is not None:
                self._set(**{name: checks.whole(f"[time] {name}", getattr(self, name), 1)})


@dataclass(frozen=True)
class Output(Table):
    """What is written, and when.

    Args:
        every: The time between two frames. By default there are only the first and the last.
        checkpoint_every: The time between two checkpoints. In any case there is one every ten
            minutes, one if the run is interrupted, and one at its end.
        picture: Whether solution.png is drawn at the end.
        probes: Points by name, at which all variables are noted after each step.
        fields: Further formulas by name, in the variables, x, y and t.
    """

    every: float | None = None
    _: KW_ONLY
    checkpoint_every: float | None = None
    picture: bool = True
    probes: Mapping[str, Sequence[float]] = field(default_factory=dict, hash=False)
    fields: Mapping[str, Formula] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        checks.flag("[output] picture", self.picture)
        self._set(
            probes=checks.named("[output] probes", self.probes, _point),
            fields=checks.named("[output] fields", self.fields, checks.text),
        )
        for key, pattern in ("probes", r"[^\W_][\w -]{0,39}"), ("fields", r"(?a)[^\W\d]\w{0,39}"):
            if len(getattr(self, key)) > MAX_OUTPUTS:
                raise CaseError(f"[output] can have {MAX_OUTPUTS:,} {key} at most")
            for name in (x for x in getattr(self, key) if not re.fullmatch(pattern, x)):
                raise CaseError(
                    f"[output] {key} cannot have the name {name!r:.50}; use up to 40 letters, "
                    "digits and underscores"
                )
        for name in "every", "checkpoint_every":
            if getattr(self, name) is not None:
                self._set(**{name: checks.positive(f"[output] {name}", getattr(self, name))})


def _point(key: str, given: Any) -> tuple[float, ...]:
    return checks.listed(key, given.tolist() if hasattr(given, "tolist") else given, checks.real)
