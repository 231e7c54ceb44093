"""From the texts of a case to a law."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy

from ..errors import InputError, TooCostly
from ..formulas.functions import formula, is_reserved
from ..spatial.cell import AXES
from .law import Law, X, array_symbols

MAX_VARIABLES = 12
_MOST_OPERATIONS = 5000
_MOST_BITS = 14_000


@dataclass(frozen=True)
class Description:
    """A law as formulas. The fields are those of `Law`, and the keys of a case's [equation]."""

    variables: Sequence[str]
    flux: Sequence[Sequence[str]]
    entropy: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    #: Each formula may use the names before it.
    primitive: Mapping[str, str] = field(default_factory=dict)
    positive: Sequence[str] = ()
    momentum: Sequence[str] = ()
    entropy_flux: Sequence[str] | None = None
    sound_speed: str | None = None
    is_water: bool = False


def described_law(given: Description) -> Law:
    """Return the law of a description. Whether its entropy fits is not checked here."""
    _check_names(given)
    parameters = {name: sympy.Rational(repr(x)) for name, x in given.parameters.items()}
    state = array_symbols("u", len(given.variables))
    names = dict(zip(given.variables, state, strict=True)) | parameters
    for name, text in given.primitive.items():
        names[name] = _bounded(text, names, f"[equation] primitive {name}")
    in_space = names | dict(zip(AXES[: len(given.flux)], X, strict=False))

    def vector(texts: Sequence[str], key: str) -> tuple[sympy.Expr, ...]:
        return tuple(_bounded(text, in_space, f"[equation] {key}") for text in texts)

    sound_speed = vector([given.sound_speed], "sound_speed")[0] if given.sound_speed else None
    return Law(
        names=tuple(given.variables),
        flux=tuple(vector(column, "flux") for column in given.flux),
        entropy=_bounded(given.entropy, names, "[equation] entropy"),
        parameters=parameters,
        primitive={name: names[name] for name in given.primitive},
        positive=tuple(given.positive),
        momentum=tuple(map(given.variables.index, given.momentum)),
        entropy_flux=vector(given.entropy_flux, "entropy_flux") if given.entropy_flux else None,
        sound_speed=sound_speed,
        is_water=given.is_water,
    )


def _bounded(text: str, names: Mapping[str, sympy.Expr], place: str) -> sympy.Expr:
    """Parse a formula whose names stand for formulas, and so may hide any size."""
    expression = formula(text, names, place)
    numbers = expression.atoms(sympy.Rational)
    bits = max((max(abs(x.p), x.q).bit_length() for x in numbers), default=0)
    if bits > _MOST_BITS or sympy.count_ops(expression) > _MOST_OPERATIONS:
        raise TooCostly(
            f"{place}: written out, it has more than {_MOST_OPERATIONS:,} operations, or a "
            "number of more than 4,000 digits"
        )
    return expression


def _check_names(given: Description) -> None:
    if max(len(given.variables), len(given.primitive) / 2) > MAX_VARIABLES:
        raise TooCostly(
            f"[equation] can have {MAX_VARIABLES} variables, and twice as many primitive ones"
        )
    names = [*given.variables, *given.primitive, *given.parameters]
    for name in names:
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", name):
            raise InputError(
                f"[equation] cannot have the name {name!r:.50}; use up to 40 ASCII letters, "
                "digits and underscores, with a letter first"
            )
        if is_reserved(name) or name in (*AXES, "t", "type") or names.count(name) > 1:
            raise InputError(f"[equation] cannot have the name {name!r}, which is taken")
    for key, known in (
        ("positive", [*given.variables, *given.primitive]),
        (
            "momentum",
            given.variables,
        ),
    ):
        for name in getattr(given, key):
            if name not in known:
                raise InputError(f"[equation] {key}: {name!r} is none of {', '.join(known)}")
