"""Finds the two parts of an IMEX pair among named arrays, by the endings of their names."""

import re
from dataclasses import dataclass, replace

from ..names import bare
from ..parts import Array

_IMPLICIT, _EXPLICIT = (
    ("implicit", "impl", "imp", "im", "i"),
    ("explicit", "expl", "exp", "ex", "e"),
)
_STEMS = {"a": "A", "b": "b", "c": "c", "bhat": "b_hat", "alpha": "alpha", "beta": "beta"}


@dataclass(frozen=True)
class Pair:
    """The arrays of each part, under plain names."""

    first: list[Array]
    second: list[Array]
    #: Whether the names say that the second is the implicit one.
    is_named: bool
    how: str


def two_parts(arrays: list[Array]) -> Pair | None:
    """Return the pair, if there are two matrices with weights whose names end alike."""
    names = {_spelled(x.name): x for x in arrays}
    has_scalars = "aimplicit" in names or "alphaimplicit" in names  # for a single stage
    found = {
        match[2]
        for name, x in names.items()
        if (match := re.fullmatch(r"(alpha|a)(.*)", name))
        and ("b" if match[1] == "a" else "beta") + match[2] in names
        and (not x.is_vector or has_scalars)
    }
    if len(found) != 2:
        return None
    one, other = sorted(found, key=lambda x: (x in _IMPLICIT, x not in _EXPLICIT, len(x), x))
    second = {stem + other: plain for stem, plain in _STEMS.items() if stem + other in names}
    first = {stem + one: x for stem, x in _STEMS.items() if stem + one in names.keys() - second}
    rest = [x for x in arrays if not any(x is names[name] for name in first | second)]
    parts = [[replace(names[x], name=plain) for x, plain in y.items()] for y in (first, second)]
    how = "; and ".join(", ".join(str(names[x]) for x in part) for part in (first, second))
    return Pair(parts[0] + rest, parts[1], other in _IMPLICIT, how)


def _spelled(name: str) -> str:
    """Return the bare name, but with a last i, which here is no index."""
    return bare(name) + "i" * bool(re.search(r"_\{?i\}?$", name))
