"""The constants and arrays that the assignments of a file have set so far."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ...errors import InputError, TooCostly
from ...formulas.expression import MAX_LENGTH, parse
from ..names import role
from ..parts import Array, Cells, check_length
from .values import Value, items, value

#: The start of the key of an array that has no name.
NAMELESS = "#"
#: A name, with the whole number before it and the index behind it.
_REFERENCE = re.compile(
    r"(?<![\w.])(\d*)([^\W\d][\w.]*(?:\{[\w, ]*\})?)(\[[^\[\]]*\]|\([\w\s,:-]*\))?"
)
#: An entry that has its indices in its name, such as a21, b_3 or a_{10,2}.
_SUBSCRIPTED = re.compile(r"([^\W\d]+?\*?)_?\{?(\d{1,4})(?:[_,] ?(\d{1,4}))?\}?(\*?)")


class Workspace:
    """Names and their values, which are all text.

    Args:
        from_zero: The opening brackets in which indices count from 0.
    """

    def __init__(self, from_zero: str) -> None:
        self.from_zero = from_zero
        self.constants: dict[str, str] = {}
        self._arrays: dict[str, list[Cells]] = {}
        self._lines: dict[str, list[int]] = defaultdict(list)
        self._indexed: set[str] = set()
        self._used: set[str] = set()

    def __contains__(self, name: str) -> bool:
        return name in self.constants or name in self._arrays

    @property
    def lines(self) -> list[int]:
        """The lines that have set an array."""
        return [line for name in self._arrays for line in self._lines[name]]

    def evaluate(self, text: str) -> Value:
        """Return the value of a right side, with the constants in it written out."""
        match = _REFERENCE.fullmatch(text.strip())
        if match and match[3] and not match[1] and match[2] in self._arrays:
            rows, places = self._arrays[match[2]], self._places(match[2], match[3], 0)
            cells = [rows[i][j] if i < len(rows) and j < len(rows[i]) else "" for i, j in places]
            return [cells] if len(cells) > 1 else cells[0] or "0"
        sized = re.sub(r"zeros\([^)]*\)", lambda x: self.written_out(x[0]), text)
        found = value(sized, self._arrays)
        if isinstance(found, str):
            return self.written_out(found)
        return self._all_written_out(found)

    def _all_written_out(self, rows: list[Cells]) -> list[Cells]:
        written = {x: self.written_out(x) for x in set().union(*rows) if isinstance(x, str)}
        return [[written.get(x, x) for x in row] for row in rows]

    def written_out(self, text: str) -> str:
        """Return a formula with each known name replaced by its own formula."""
        if not re.search(r"[^\W\deE]|(?<![\d.])[eE]", text):
            return text

        def replacement(match: re.Match[str]) -> str:
            factor, name, index = match[1], match[2], match[3] or ""
            if factor and re.match(r"[eEdD][-+]?\d", match.string[match.start(2) :][:3]):
                return match[0]  # a number such as 1e-3
            if name in self.constants:
                self._used.add(name)
                found, index = self.constants[name], index and self.written_out(index)
            elif name in self._arrays and index and ":" not in index:
                found, index = str(self.evaluate(name + index)), ""
            else:
                return factor + name + (index and index[0] + self.written_out(index[1:]))
            is_plain = found.isdigit() and not factor and not index
            return found if is_plain else f"{factor}({found}){index}"

        written = _REFERENCE.sub(replacement, text) if self.constants or self._arrays else text
        if len(written) > MAX_LENGTH:
            raise TooCostly(f"an entry has more than {MAX_LENGTH} characters, the limit")
        return written

    def assign(self, name: str, given: Value, line: int, updates: bool) -> None:
        """Set a whole name. Unless the right side `updates` it, it must be new."""
        old = self._arrays.get(name, self.constants.get(name))
        is_free = old is None or updates or (name in self.constants and name in self._used)
        if not is_free and old != given:
            raise InputError(
                f"{name} was given in line {self._lines[name][0]} already; "
                "a file can hold one method only"
            )
        self.constants.pop(name, None)
        self._arrays.pop(name, None)
        self._used.discard(name)
        self._lines[name] = [line]
        if isinstance(given, str):
            self.constants[name] = given
        else:
            self._arrays[name] = [list(row) for row in given]

    def assign_at(self, name: str, index: str, given: Value, line: int) -> None:
        """Set an entry, a row, or a part of one."""
        cells = [given] if isinstance(given, str) else [x for row in given for x in row]
        rows = self._arrays.setdefault(name, [])
        if not any(x for row in rows for x in row):
            self._indexed.add(name)
        places = self._places(name, index, len(cells))
        cells = cells * len(places) if isinstance(given, str) else cells
        if len(cells) != len(places):
            raise InputError(f"{name}{index} has {len(places)} entries, and gets {len(cells)}")
        for (i, j), cell in zip(places, cells, strict=True):
            rows += [[] for _ in range(i + 1 - len(rows))]
            rows[i] += [""] * (j + 1 - len(rows[i]))
            if rows[i][j] not in ("", "0", cell):
                raise InputError(
                    f"{name}{index} has been given another value before; "
                    "a file can hold one method only"
                )
            rows[i][j] = cell
        self._lines[name].append(line)

    def arrays(self) -> list[Array]:
        """Return all arrays, and the constants that nothing has used."""
        if not any(role(name) == "A" for name in self._arrays):
            self._gather_subscripted()
        # A paper may define its constants below the table.
        found = {name: self._all_written_out(rows) for name, rows in self._arrays.items()}
        found |= {x: [[text]] for x, text in self.constants.items() if x not in self._used}
        return [
            Array(x.partition(NAMELESS)[0], rows, tuple(self._lines[x]), x in self._indexed)
            for x, rows in found.items()
        ]

    def _places(self, name: str, index: str, count: int) -> list[tuple[int, int]]:
        """Return the rows and columns that an index stands for. A vector is a row."""
        first = 0 if index[0] in self.from_zero else 1
        parts = items(re.sub(r"\]\s*\[", ",", index)[1:-1].strip("[]"))
        rows = self._arrays[name]
        width = max(map(len, rows), default=0)
        is_matrix = width > 1 if len(rows) > 1 else role(name) == "A" and count > 1
        if len(parts) == 1 and not is_matrix:
            parts.insert(len(rows) > 1, str(first))
        elif len(parts) == 1 and index[0] == "[":
            parts.append(":")
        if len(parts) != 2:
            raise InputError(f"the index {index} does not fit {name}")
        down = self._range(parts[0], first, len(rows) or count)
        across = self._range(parts[1], first, count if len(down) == 1 < count else width)
        return [(i, j) for i in down for j in across]

    def _range(self, text: str, first: int, size: int) -> range:
        def position(word: str) -> int:
            number = parse(self.written_out(re.sub(r"\bend\b", str(size), word))).value
            if not number.is_Integer or not (number >= first or (first == 0 and -number <= size)):
                raise InputError(f"{word.strip()} is not an index")
            check_length(int(number))
            return int(number) + size if number < 0 else int(number) - first

        low, colon, high = text.partition(":")
        if not colon:
            return range(position(low), position(low) + 1)
        return range(
            position(low) if low.strip() else 0, position(high) + first if high.strip() else size
        )

    def _gather_subscripted(self) -> None:
        """Make arrays of constants such as a21, a31 and b1."""
        entries = _subscripted(self.constants)
        if not any(len(index) == 2 for _, index in entries.values()):
            return
        self.from_zero = "(" * any(0 in index for _, index in entries.values())
        for name, (letter, index) in entries.items():
            if letter not in self._arrays or letter in self._indexed:
                self.assign_at(letter, str(index), self.constants[name], self._lines[name][0])
                self._used.add(name)


def _subscripted(names: Iterable[str]) -> dict[str, tuple[str, tuple[int, ...]]]:
    """Return the array and the indices of each name. Beside b1, b12 is a vector's entry too."""
    matches = list(filter(None, map(_SUBSCRIPTED.fullmatch, names)))
    letters = [x[1].rstrip("_") + x[4] for x in matches]
    vectors = {y for x, y in zip(matches, letters, strict=True) if len(x[2]) == 1 and not x[3]}
    found = {}
    for x, letter in zip(matches, letters, strict=True):
        cut = len(x[2]) if x[3] or letter in vectors else (len(x[2]) + 1) // 2
        found[x[0]] = letter, tuple(int(k) for k in (x[2][:cut], x[2][cut:], x[3]) if k)
    return found
