"""Exact Deferred Correction and Runge-Kutta schemes, and proofs about them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .analysis.properties import analyze
    from .analysis.ssp import shu_osher
    from .analysis.verification import verify
    from .errors import InputError
    from .reading.files import read_tableau
    from .schemes.arrays import tableau
    from .schemes.dec import dec
    from .schemes.methods import method
    from .writing.export import export

__all__ = [
    "InputError",
    "analyze",
    "dec",
    "export",
    "method",
    "read_tableau",
    "shu_osher",
    "tableau",
    "verify",
]

# Names load on first use, so that `derive --help` does not wait for SymPy.
_MODULES = {
    "InputError": "errors",
    "analyze": "analysis.properties",
    "dec": "schemes.dec",
    "export": "writing.export",
    "method": "schemes.methods",
    "read_tableau": "reading.files",
    "shu_osher": "analysis.ssp",
    "tableau": "schemes.arrays",
    "verify": "analysis.verification",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
