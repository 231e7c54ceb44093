"""Puts together the rows and arrays of a text, of which all, some or none have names."""

from dataclasses import replace

from ...errors import InputError
from ..lines.cells import Line, without_empty_columns
from ..names import role
from ..parts import Array, Layout
from .choice import choose
from .layouts import arrange, placements
from .roles import assemble, unused, whole_array

_Block = tuple[str, list[Line]]


def gathered(rows: list[Line], arrays: list[Array]) -> Layout:
    """Return the tableau of some rows of numbers and of the arrays of assignments."""
    blocks = _blocks(rows)
    nameless = [x for x in arrays if not x.name]
    named = [x for x in arrays if x.name] + [_array(*block) for block in blocks]
    loose = [row for row in rows if not row.label]
    if len(nameless) == 1 and not loose and not any(role(x.name) for x in named):
        return whole_array(nameless[0]).noting(*unused(named))
    loose += [Line(x.lines[0], row) for x in nameless for row in x.rows if row]
    loose.sort(key=lambda row: row.number)
    if named and not loose:
        return _named(named, blocks)
    parts = {role(x.name): x for x in named if len(x.flat) > 1 or x not in arrays}
    if "A" in parts:
        raise InputError(f"line {loose[0].number} has numbers that belong to no name")
    if "b" in parts and "c" in parts:
        return _named([*named, _array("A", loose)], [("A", loose)])
    # Weights with a name are the foot of the table.
    weights = [parts[key] for key in ("b", "b_hat") if key in parts]
    barred = any(row.barred for row in loose)
    is_ruled = "b" in parts or any(row.below_rule for row in loose)
    foot = [Line(x.lines[0], [""] * barred + x.flat, None, barred, is_ruled) for x in weights]
    return arrange(loose + foot).noting(*unused([x for x in named if x not in weights]))


def _blocks(rows: list[Line]) -> list[_Block]:
    """Return the rows under each label. One that stands before each row makes one block."""
    blocks: list[_Block] = []
    for row in rows:
        if not row.label:
            continue
        name, line = row.label
        last = blocks[-1][1][-1] if blocks else row
        is_repeated = line == row.number and last.label == (name, last.number)
        if blocks and (last.label == row.label or is_repeated):
            blocks[-1][1].append(row)
        else:
            blocks.append((name, [row]))
    return blocks


def _array(name: str, block: list[Line]) -> Array:
    if role(name) == "A":
        rows = [row.cells for row in without_empty_columns(block)]
    else:
        rows = [[cell for cell in row.cells if cell] for row in block]
    return Array(name, rows, tuple(row.number for row in block))


def _named(arrays: list[Array], blocks: list[_Block]) -> Layout:
    """Choose between the rows of A as they are listed, and as they are aligned."""
    block = next((rows for name, rows in blocks if role(name) == "A"), [])
    readings = [assemble(arrays)]
    starts = [row.places[0][0] for row in block if row.places]
    # A first row that its label has pushed to the right is not aligned with the others.
    is_pushed = starts and block[0].label and block[0].label[1] == block[0].number
    if starts and not (is_pushed and starts[0] > min(starts) + 1):
        for rows, evidence, remark in placements(block)[1:]:
            A = [row.cells for row in rows]
            layout = assemble([replace(x, rows=A) if role(x.name) == "A" else x for x in arrays])
            if max(map(len, A)) <= len(layout.weights[0]):
                readings.append(replace(layout.noting(evidence=evidence), how=layout.how + remark))
    return choose(readings)
