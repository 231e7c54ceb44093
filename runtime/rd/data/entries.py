"""An entry of [data], whether it is a file, some arrays or a Python function."""

import hashlib
import inspect
import io
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ... import bridge
from .. import checks
from ..arrays import Floats, place
from ..checks import CaseError, as_case_errors
from ..mesh.files.vtu import piece_files
from .interpolants import Grid, Interpolant, through_points
from .raster import is_raster, read_raster
from .table import from_columns
from .text import Columns, read_columns
from .vtu import read_field

MAX_BYTES = 2**30


class Data:
    """A function of so many `arguments`, or with 0 of as many as it is called with."""

    arguments = 0

    def __call__(self, *arguments: Any) -> Floats:
        """Return the values, with NaN where there is none."""
        raise NotImplementedError

    def why_not(self, point: Floats) -> str:
        """Return why it is NaN there."""
        return f"is not a finite number at {place(point)}"

    def fingerprint(self) -> Any:
        """Return what a checkpoint keeps of it."""
        raise NotImplementedError

    def matches(self, fingerprint: Any) -> bool:
        """Return whether it is still the same."""
        return bool(fingerprint == self.fingerprint())


class Measured(Data):
    """Values from a file or from arrays. Those of a table make a series or a plane of points."""

    def __init__(self, content: Interpolant | Columns, column: Any, origin: Any) -> None:
        self._content, self.column = content, column
        #: The path of the file, or the arrays.
        self.origin: Path | list[Floats] = origin
        self._functions = {} if isinstance(content, Columns) else {content.box.shape[1]: content}
        self.arguments = next(iter(self._functions), 0)
        self._last: tuple[Floats, Floats] = np.zeros(0), np.zeros(0)

    def __call__(self, *arguments: Any) -> Floats:
        """Return the values, with NaN where there is none."""
        points = np.stack(np.broadcast_arrays(*arguments), axis=-1, dtype=float)
        if not points.size:
            return np.zeros(points.shape[:-1])
        if not np.array_equal(points, self._last[0]):  # a source asks again in every stage
            values = self._function(len(arguments))(points.reshape(-1, len(arguments)))
            self._last = points, values.reshape(points.shape[:-1])
        return self._last[1]

    def why_not(self, point: Floats) -> str:
        """Return why it is NaN there."""
        function, where = self._function(len(point)), place(point).strip("()" * (len(point) == 1))
        if function.covers(point):
            return f"has a missing value at or beside {where}"
        ranges = " x ".join(f"[{low:.9g}, {high:.9g}]" for low, high in function.box.T)
        return f"is needed at {where}, which is outside its data, in {ranges}"

    def fingerprint(self) -> str:
        """Return a hash of its numbers, which does not depend on how they were saved."""
        content, digest = self._content, hashlib.sha256(repr(self.column).encode())
        for array in [content.numbers] if isinstance(content, Columns) else content.arrays:
            digest.update(np.nan_to_num(array + 0.0, nan=1e308).astype("<f8").tobytes())
        return digest.hexdigest()

    def _function(self, arguments: int) -> Interpolant:
        if arguments not in self._functions:
            assert isinstance(self._content, Columns)
            with as_case_errors(f"{self.origin}: " if isinstance(self.origin, Path) else ""):
                self._functions[arguments] = from_columns(self._content, self.column, arguments)
        return self._functions[arguments]


class FromPython(Data):
    """A function of arrays. A checkpoint knows it by some of the values that it has given."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function: Callable[..., Any] | None = function
        self._calls, self._samples = 0, list[list[float]]()
        try:
            kinds = [
                x.default is x.empty and x.kind != x.VAR_POSITIONAL
                for x in inspect.signature(function).parameters.values()
            ]
        except (TypeError, ValueError):
            kinds = []
        self.arguments = len(kinds) * all(kinds)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out a function that cannot travel to another rank, which then takes its own."""
        name = getattr(self.function, "__qualname__", "")
        return vars(self) | ({"function": None} if "<" in name else {})

    def __call__(self, *arguments: Any) -> Floats:
        """Return the values."""
        if self.function is None:
            raise CaseError("[data] has a Python function, so every rank must be given the case")
        arrays = [np.array(x, float) for x in np.broadcast_arrays(*arguments)]
        try:
            found = self.function(*(x.copy() for x in arrays))
        except (TypeError, ValueError):  # it may be written for single numbers
            found = np.vectorize(self.function, otypes=[float])(*arrays)
        values = np.broadcast_to(np.asarray(found, float), arrays[0].shape)
        self._calls += 1
        if self._calls.bit_count() == 1 and values.size:
            rows = np.column_stack([x.ravel() for x in (*arrays, values)])
            rows = rows[:: 1 + len(rows) // 100]
            self._samples += rows[np.isfinite(rows).all(axis=1)].tolist()
        return values

    def fingerprint(self) -> list[list[float]]:
        """Return rows of arguments, each with its value."""
        return self._samples

    def matches(self, fingerprint: Any) -> bool:
        """Return whether it still gives those values."""
        return isinstance(fingerprint, list) and all(
            np.isclose(self(*row[:-1]), row[-1], rtol=1e-12, atol=1e-14) for row in fingerprint
        )


def entry(key: str, given: Any, folder: Path = Path()) -> Data:
    """Return the function of an entry. The path of a file is taken relative to a folder."""
    if not re.fullmatch(r"\[data\] [A-Za-z][A-Za-z0-9_]{0,39}", key):
        raise CaseError(f"{key:.60}: use up to 40 ASCII letters, digits and underscores for a name")
    if isinstance(given, Data):
        return given
    if callable(given):
        return FromPython(given)
    table = {"file": given} if isinstance(given, str | os.PathLike) else given
    with as_case_errors(f"{key}: "):
        if not isinstance(table, Mapping):
            return _from_arrays(given, None)
        if "function" in table:
            raise CaseError("it was a Python function, so the case runs from Python only")
        for name in table.keys() - {"file", "column", "field"}:
            raise CaseError(
                f"it has no key {name!r}; {checks.suggestion(name, ['file', 'column'])}"
            )
        if not isinstance(table.get("file"), str | os.PathLike):
            raise CaseError('it needs a file, as in { file = "bed.asc" }')
        column = table.get("column", table.get("field"))
        if isinstance(column, bool) or not isinstance(column, str | int | None):
            raise CaseError(f"column must be a name or a number, not {column!r:.80}")
        path = folder / Path(str(table["file"]).replace("\\", "/")).expanduser()
        with as_case_errors(f"{path}: "):
            return _from_file(path.resolve(), column)


def _from_file(path: Path, column: str | int | None) -> Measured:
    content, suffix = _bytes(path), path.suffix.lower()
    if suffix not in (".vtu", ".pvtu", ".npz", ".npy"):
        text = bridge.decode(content)
        return Measured(read_raster(text) if is_raster(text) else read_columns(text), column, path)
    try:
        if suffix in (".npz", ".npy"):
            stored = np.load(io.BytesIO(content))
            return _from_arrays(stored if suffix == ".npy" else [*stored.values()], column, path)
        pieces = [content] if suffix == ".vtu" else map(_bytes, piece_files(content, path.parent))
        return Measured(read_field(pieces, None if column is None else str(column)), column, path)
    except (CaseError, MemoryError):
        raise
    except Exception as error:  # NumPy and the libraries that unpack report damage in many ways
        raise CaseError(f"the file is damaged, or no {suffix} file: {error!s:.120}") from None


def _bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise CaseError("it is no regular file")
        if path.stat().st_size > MAX_BYTES:
            raise CaseError(f"the file is larger than the limit of {MAX_BYTES // 2**30} GiB")
        return path.read_bytes()
    except OSError as error:
        raise CaseError(f"cannot read the file: {error.strerror}") from None


def _from_arrays(given: Any, column: str | int | None, path: Path | None = None) -> Measured:
    try:
        items = given if isinstance(given, list | tuple) else [given]
        arrays: list[Floats] = [
            np.ma.filled(np.ma.array(x, float, copy=True), np.nan) for x in items
        ]
    except (TypeError, ValueError):
        arrays = []
    *axes, values = arrays or [np.zeros(0)]
    content: Interpolant | Columns
    if not axes and values.ndim == 2 and values.shape[1] > 1:
        content = Columns(values, [], {})
    elif axes and [x.shape for x in axes] == [(n,) for n in values.shape]:
        content = Grid(axes, values)
    elif len(axes) == 2 and axes[0].shape == axes[1].shape == values.shape:
        content = through_points(np.column_stack([x.ravel() for x in axes]), values.ravel())
    elif len(axes) == 1 and axes[0].shape == (values.size, 2):
        content = through_points(axes[0], values.ravel())
    else:
        raise CaseError(
            "it must be a file, a function, or arrays: (t, values), or (x, y, values) with "
            "values[i] or values[i, j] at x[i]"
        )
    return Measured(content, column, path or arrays)
