"""Numbers from text and from binary data, many at a time. Too few raise a `ValueError`."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .... import bridge
from ...arrays import Floats, Indices

_FORTRAN = bytes.maketrans(b"Dd,", b"ee ")
_SHORT = "a section ends before its numbers do"


def as_text(data: bytes) -> bytes:
    """Return a text file in ASCII or UTF-8 with plain line ends, whichever editor saved it."""
    is_plain = data.isascii() and b"\r" not in data and b"\x00" not in data and b"\x1a" not in data
    return data if is_plain else bridge.decode(data).replace("\u00a0", " ").encode()


def name_of(raw: bytes) -> str:
    """Return a name, without its quotes."""
    return bridge.decode(raw.strip().strip(b"\"'")).strip()


def numbers(text: bytes) -> Floats:
    """Return all numbers of a text that has nothing else, in double precision."""
    if not text or text.isspace():
        return np.empty(0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # older versions of NumPy only warn
        try:
            return np.fromstring(text.translate(_FORTRAN), sep=" ")
        except (ValueError, DeprecationWarning):
            word = next((x for x in text.translate(_FORTRAN).split() if not _is_number(x)), b"")
            raise ValueError(f"{word.decode(errors='replace')!r:.30} is no number") from None


def _is_number(word: bytes) -> bool:
    try:
        return float(word) is not None
    except ValueError:
        return False


class Rows:
    """Lines of numbers that differ in length. Empty lines do not count."""

    def __init__(self, text: bytes) -> None:
        self.values = numbers(text)
        characters = np.frombuffer(b"\n" + text, np.uint8)
        is_gap = (characters <= ord(" ")) | (characters == ord(","))
        words = np.flatnonzero(is_gap[:-1] & ~is_gap[1:])
        if len(words) != len(self.values):
            raise ValueError("two numbers have no space between them")
        starts = np.unique(np.searchsorted(words, np.flatnonzero(characters == ord("\n"))))
        self.starts: Indices = starts[starts < len(words)]
        self.lengths: Indices = np.diff(self.starts, append=len(words))

    def __len__(self) -> int:
        return len(self.starts)

    def columns(self, first: Any, count: int, chosen: Any = slice(None)) -> Floats:
        """Return so many numbers of some lines, from a place that may differ by line."""
        if (self.lengths[chosen] < first + count).any():
            raise ValueError("a line has too few numbers")
        return self.values[(self.starts[chosen] + first)[:, None] + np.arange(count)]


class Stream:
    """Takes numbers one run after another, from text or else from binary data of given types."""

    def __init__(self, data: bytes, types: Mapping[str, str] | None = None) -> None:
        self._types, self._data, self._position = types, data, 0
        self._values = numbers(data) if types is None else np.empty(0)

    def records(self, count: int, *fields: tuple[str, int]) -> list[NDArray[Any]]:
        """Return the columns of some records. Each field has a type, and a number of columns."""
        if self._types is None:
            edges = np.cumsum([width for _, width in fields])
            block = self._values[self._span(count * int(edges[-1]), len(self._values))]
            return np.split(block.reshape(count, edges[-1]), edges[:-1], axis=1)
        record = np.dtype([("", self._types[kind], (width,)) for kind, width in fields])
        start = self._span(count * record.itemsize, len(self._data)).start
        table = np.frombuffer(self._data, record, count, start)
        return [table[name] for name in record.names or ()]

    def take(self, kind: str, count: int) -> NDArray[Any]:
        """Return the next numbers of one type."""
        return self.records(count, (kind, 1))[0].ravel()

    def ints(self, kind: str, count: int) -> list[int]:
        """Return a few whole numbers."""
        return [int(x) for x in self.take(kind, count)]

    @property
    def left(self) -> int:
        """How many numbers of a text are still to come."""
        return max(len(self._values) - self._position, 0)

    def finish(self) -> None:
        """Refuse numbers that are left over."""
        rest = (
            self._data[self._position :].strip() if self._types else self._values[self._position :]
        )
        if len(rest):
            raise ValueError("a section has more numbers than it announces")

    def _span(self, size: int, available: int) -> slice:
        if not 0 <= size <= available - self._position:
            raise ValueError(_SHORT)
        self._position += size
        return slice(self._position - size, self._position)
