"""A law and its formulas as plain data and functions of arrays, which need no SymPy."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from types import CodeType
from typing import Any


@dataclass(frozen=True, eq=False)
class Law:
    """What the runtime needs of a `rdec.derive.laws.law.Law`."""

    #: By which `bridge` knows it.
    key: str
    names: list[str]
    positive: list[str]
    parameters: dict[str, float]
    #: The `listing` of each primitive variable, in the conserved ones.
    primitive: dict[str, Mapping[str, Any]]
    has_momentum: bool
    has_pressure: bool
    is_water: bool


def function_of(listing: Mapping[str, Any], **data: Callable[..., Any]) -> Callable[..., Any]:
    """Return the function of a `NumpyFormula`'s listing. SymPy has printed it, and no user."""
    names = {name: getattr(import_module(x), name) for name, x in listing["imports"].items()}
    names |= data
    exec(_compiled(listing["source"]), names)
    function: Callable[..., Any] = names[listing["name"]]
    return function


@lru_cache(maxsize=256)
def _compiled(source: str) -> CodeType:
    return compile(source, "<formula>", "exec")
