"""Makes a tableau of arrays that have names. Each is used, or reported, or the file is refused."""

import re
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from ...exact.rounding import to_decimal
from ...formulas.numbers import number
from ...schemes.arrays import ROW_SUM
from ...schemes.shu_osher import ShuOsher, butcher_rows
from ...schemes.tableau import sparse
from ..lines.cells import Line
from ..names import bare, role
from ..parts import Array, Cells, Layout, check_length
from .choice import is_row_sums, sums_to
from .layouts import arrange, with_short_rows
from .pairs import two_parts


def assemble(arrays: list[Array]) -> Layout:
    """Return the tableau of a file's arrays."""
    if pair := two_parts(arrays):
        first, second = _one_method(pair.first), _one_method(pair.second)
        both = replace(first, how=pair.how, partner=second, is_partner_named=pair.is_named)
        return both.noting(*second.notes)
    return _one_method(arrays)


def _one_method(arrays: list[Array]) -> Layout:
    arrays = [array for array in arrays if array.flat or role(array.name) in ("A", "b")]
    check_length(max((len(x) for a in arrays for x in (a.rows, *a.rows)), default=0))
    parts, others = _sorted(arrays)
    by_name = {bare(array.name): array for array in others}
    matrices = [array for array in arrays if not array.is_vector]
    if "A" in parts and "b" in parts:
        layout = _butcher(parts, others)
    elif "alpha" in by_name and "beta" in by_name:
        layout = _shu_osher(by_name["alpha"], by_name["beta"])
        others = [x for x in arrays if x is not by_name["alpha"] and x is not by_name["beta"]]
    elif len(matrices) == 1 and _holds_weights(matrices[0], parts):
        layout = whole_array(matrices[0])
        others = [x for x in arrays if x is not matrices[0]]
    elif "theta" in by_name:
        raise InputError("these are nodes and weights, not a tableau; their JSON reads back")
    else:
        found = ", ".join(f"{array.name:.40}" for array in arrays[:12]) or "none"
        raise InputError(f"a tableau needs the keys A and b, or alpha and beta; found {found}")
    return layout.noting(*unused(others))


def whole_array(array: Array) -> Layout:
    """Return the tableau of one matrix, which has the weights below A."""
    lines = [Line(i + 1, [str(x) for x in row]) for i, row in enumerate(array.rows) if row]
    layout = arrange(lines, "row")
    return replace(layout, how=f"{layout.how}, of the array {array}".rstrip())


def unused(arrays: list[Array]) -> list[str]:
    """Return a note that lists arrays, if there are any."""
    names = [f"{x.name:.40} = {x.flat[0]!s:.30}" if len(x.flat) == 1 else str(x) for x in arrays]
    more = f", and {len(names) - 12} more" * (len(names) > 12)
    return [f"not used: {', '.join(names[:12])}{more}"] if names else []


def _holds_weights(matrix: Array, parts: dict[str, Array]) -> bool:
    is_tall = len(matrix.rows) > max(map(len, matrix.rows))
    return "b" not in parts and not matrix.indexed and (is_tall or role(matrix.name) != "A")


def _sorted(arrays: list[Array]) -> tuple[dict[str, Array], list[Array]]:
    """Return the arrays whose names give them a role, and the others."""
    names = {bare(array.name): array for array in arrays}
    # Fehlberg's notation, in which a are the nodes, beta or b the matrix, and c the weights.
    nodes, matrix = names.get("a") or names.get("alpha"), names.get("beta") or names.get("b")
    if nodes and matrix and "c" in names and nodes.is_vector and not matrix.is_vector:
        parts = {"A": matrix, "b": names["c"], "c": nodes}
        parts |= {"b_hat": names["chat"]} if "chat" in names else {}
        return parts, [x for x in arrays if not any(x is part for part in parts.values())]
    parts, others = {}, []
    for array in sorted(arrays, key=lambda x: len(x.flat) == 1):
        key = role(array.name)
        if key in parts and len(array.flat) > 1 and array.rows != parts[key].rows:
            raise InputError(
                f"{parts[key]} and {array} both give {key}; a file can hold one method only"
            )
        if key is None or key in parts:
            others.append(array)
        else:
            parts[key] = array
    if "b" not in parts:
        first = next(
            (x for x in others if re.match("b(?!eta)", bare(x.name)) and x.is_vector), None
        )
        if first and "A" in parts and len(first.flat) >= len(parts["A"].rows):
            others.remove(first)
            parts["b"] = first
    return parts, others


def _butcher(parts: dict[str, Array], others: list[Array]) -> Layout:
    """Return the tableau of A and b. Those of the others that find a role leave their list."""
    A, b = parts["A"].rows, parts["b"]
    has_both = len(b.rows) == 2 and len(b.rows[0]) == len(b.rows[1]) and len(b.flat) > len(A) + 1
    if has_both and "b_hat" in parts:
        raise InputError(f"{b} has two rows, and there is {parts['b_hat']} too")
    vectors = {key: x.flat for key, x in parts.items() if key != "A"}
    vectors |= {"b": b.rows[0], "b_hat": b.rows[1]} if has_both else {}
    if parts["A"].indexed:
        listed = (vectors[key] for key, x in parts.items() if x.indexed and key != "A")
        s = max(map(len, (A, *A, vectors["b"], *listed)))
        A = [row + [""] * (s - len(row)) for row in A + [[]] * (s - len(A))]
    s = max(len(A), len(vectors["b"]))
    for key in (key for key, x in parts.items() if x.indexed and key != "A"):
        vectors[key] = vectors[key] + [""] * (s - len(vectors[key]))
        if key == "c":
            vectors[key] = [ROW_SUM if x == "" else x for x in vectors[key]]
    if len(vectors.get("c", ())) == s - 1 > 0:
        vectors["c"] = ["0", *vectors["c"]]
    if half := next((x for x in others if bare(x.name) == "bimplicit"), None):
        raise InputError(f"{half} is half of a pair's implicit part; A_implicit is missing")
    notes = _by_their_numbers(A, vectors, parts, others)
    if len(vectors.get("b_hat", ())) == len(A) + 1 == s + 1:
        A, vectors["b"] = [*A, vectors["b"]], [*vectors["b"], "0"]
        vectors |= {"c": [*vectors["c"], ROW_SUM]} if "c" in vectors else {}
        notes.append("b_hat has one entry more than b, so b was added to A as a last stage")
    for array in others:
        is_square = not array.is_vector and len(array.rows) == s
        if is_square and re.match("a(?!lpha)", bare(array.name)) and array.rows != A:
            raise InputError(
                f"{array} is a second matrix beside {parts['A']}; keep one of them, or name the "
                "parts of a pair A, b, A_implicit and b_implicit"
            )
    how = ", ".join(
        str(x) if x.name == key else f"{key} from {x}"
        for key in ("A", "b", "b_hat", "c")
        if (x := parts.get(key))
    )
    weights = [vectors[key] for key in ("b", "b_hat") if key in vectors]
    return with_short_rows(Layout(A, weights, vectors.get("c"), how, tuple(notes)))


def _by_their_numbers(
    A: list[Cells], vectors: dict[str, Cells], parts: dict[str, Array], others: list[Array]
) -> list[str]:
    """Find c and the embedded weights among vectors of other names."""
    notes, b = [], vectors["b"]
    for array in [x for x in others if x.is_vector and len(b) > 1]:
        name = bare(array.name)
        cells = array.flat + [""] * (len(b) - len(array.flat)) * array.indexed
        with suppress(InputError):  # what is no numbers has no role
            is_weights = "b_hat" not in vectors and len(cells) - len(b) in (0, 1)
            if "c" not in vectors and len(cells) == len(b) and is_row_sums(A, cells):
                key = "c"
                notes.append(f"{array} equals the row sums of A, and was taken for c")
            elif is_weights and re.match(r"b(?!eta|i\d*$)", name) and sums_to(cells, 1):
                key = "b_hat"
            elif is_weights and re.fullmatch(r"e|err\w*|\w*evec", name) and sums_to(cells, 0):
                pairs = zip([*b, 0], cells, strict=False)
                key, cells = "b_hat", [f"{x or 0} - ({y or 0})" for x, y in pairs]
                notes.append(f"{array} sums to 0, and was taken for b - b_hat")
            else:
                continue
            vectors[key], parts[key] = cells, array
            others.remove(array)
    return notes


def _shu_osher(alpha: Array, beta: Array) -> Layout:
    s = len(alpha.rows) - 1
    for array in alpha, beta:
        if s < 1 or len(array.rows) != s + 1 or any(len(row) != s for row in array.rows):
            raise InputError("alpha and beta must both have s + 1 rows of s entries")
    parsed = [[[number(0 if x == "" else x) for x in row] for row in m.rows] for m in (alpha, beta)]
    digits = max(entry.digits for matrix in parsed for row in matrix for entry in row)
    form = ShuOsher(*(tuple(sparse([x.value for x in row]) for row in m) for m in parsed))
    *A, b = (
        [(to_decimal(row[j], digits) if digits else row[j]) if j in row else 0 for j in range(s)]
        for row in butcher_rows(form)
    )
    return Layout(A, [b], how=f"the Shu-Osher form {alpha}, {beta}")
