"""What an export holds, apart from its format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import sympy

from ..analysis.ssp import shu_osher
from ..errors import InputError
from ..schemes.dec import DeCScheme, Scheme
from ..schemes.shu_osher import ShuOsher
from ..schemes.tableau import SparseRow, Tableau, sparse
from ..schemes.weights import integration, quadrature

T = TypeVar("T")
#: Ends the name of an array of a pair's implicit part.
IMPLICIT = "_implicit"


@dataclass(frozen=True)
class Array:
    """A matrix, or a vector held as its one row."""

    rows: Sequence[SparseRow]
    columns: int
    vector: bool = False

    def cells(self, convert: Callable[[sympy.Expr], T]) -> list[list[T]]:
        """Return every entry, converted."""
        zero = convert(sympy.S.Zero)
        table = [[zero] * self.columns for _ in self.rows]
        for cells, row in zip(table, self.rows, strict=True):
            for j, entry in row.items():
                cells[j] = convert(entry)
        return table


@dataclass(frozen=True)
class Sheet:
    """Named arrays that describe a scheme."""

    content: str
    title: str
    arrays: dict[str, Array]
    scheme: Scheme

    def numbers(self) -> Iterator[sympy.Expr]:
        """Yield every entry that is not zero."""
        for array in self.arrays.values():
            for row in array.rows:
                yield from row.values()


def _vector(row: SparseRow, length: int) -> Array:
    return Array([row], length, vector=True)


def _both(first: dict[str, Array], *second: dict[str, Array]) -> dict[str, Array]:
    """Return the arrays of a method, and of a pair's implicit part. An equal c is left out."""
    arrays = (item for part in second for item in part.items())
    return first | {name + IMPLICIT: x for name, x in arrays if name != "c" or x != first["c"]}


def _butcher(tableau: Tableau) -> dict[str, Array]:
    if tableau.partner:
        return _both(*map(_butcher, tableau.parts))
    s = tableau.stages
    arrays = {"A": Array(tableau.rows, s), "b": _vector(tableau.weights, s)}
    if tableau.embedded_weights is not None:
        arrays["b_hat"] = _vector(tableau.embedded_weights, s)
    return arrays | {"c": _vector(sparse(tableau.abscissae), s)}


def _dec(scheme: Scheme, what: str) -> DeCScheme:
    if not isinstance(scheme, DeCScheme):
        raise InputError(f"only a DeC scheme has {what}; this is a plain tableau")
    return scheme


def _weights(scheme: Scheme) -> dict[str, Array]:
    nodes = _dec(scheme, "nodes and weights theta").nodes
    theta = [sparse(row) for row in integration(nodes, nodes.values)]
    arrays = {"beta": _vector(sparse(nodes.values), len(nodes)), "theta": Array(theta, len(nodes))}
    if nodes.values[-1] != 1:
        arrays["quadrature"] = _vector(sparse(quadrature(nodes)), len(nodes))
    return arrays


def _embedded(scheme: Scheme) -> dict[str, Array]:
    if isinstance(scheme, Tableau) and scheme.embedded_weights is not None:
        return _butcher(scheme)
    return _butcher(_dec(scheme, "embedded weights derived for it").embedded)


def _dense(scheme: Scheme) -> dict[str, Array]:
    dense = _dec(scheme, "dense output derived for it").dense_output
    powers = filter(None, (dense.powers, dense.implicit_powers))
    return _butcher(dense.tableau) | _both(
        *({"dense": Array(x, dense.tableau.stages)} for x in powers)
    )


def shu_osher_arrays(form: ShuOsher) -> dict[str, Array]:
    """Return alpha and beta."""
    s = len(form.alpha_rows) - 1
    return {"alpha": Array(form.alpha_rows, s), "beta": Array(form.beta_rows, s)}


def _shu_osher(scheme: Scheme, optimal: bool = False) -> dict[str, Array]:
    return _both(*(shu_osher_arrays(shu_osher(x, optimal)) for x in scheme.tableau.parts))


#: For each content, its heading and its arrays.
CONTENTS: dict[str, tuple[str, Callable[[Scheme], dict[str, Array]]]] = {
    "weights": ("Nodes and weights", _weights),
    "tableau": ("Butcher tableau", lambda scheme: _butcher(scheme.tableau)),
    "embedded": ("Embedded pair", _embedded),
    "dense": ("Dense output", _dense),
    "shu-osher": ("Shu-Osher form", _shu_osher),
    "optimal-shu-osher": ("Optimal Shu-Osher form", lambda scheme: _shu_osher(scheme, True)),
}


def sheet(scheme: Scheme, content: str) -> Sheet:
    """Return one of the `CONTENTS` of a scheme."""
    heading, arrays = CONTENTS[content]
    title = f"{heading} of {scheme.name}" if scheme.name else heading
    return Sheet(content, title, arrays(scheme), scheme)
