"""The steps of a sparse factorisation L D U, with pivots on the diagonal."""

from collections.abc import Iterable

from ...errors import TooCostly

MAX_UPDATES = 300_000
Place = tuple[int, int]


def elimination(n: int, pattern: Iterable[Place]) -> dict[str, list[int]]:
    """Return the tables of `lane_factors.pyx.j2`.

    The entries are the diagonal, the pattern and the fill. Each pivot is the one with the fewest
    updates (Markowitz).
    """
    places = dict.fromkeys([*((i, i) for i in range(n)), *pattern])
    entries = {place: e for e, place in enumerate(places)}
    right: dict[int, set[int]] = {i: set() for i in range(n)}
    below: dict[int, set[int]] = {i: set() for i in range(n)}

    def link(i: int, j: int) -> int:
        if i != j:
            right[i].add(j)
            below[j].add(i)
        return entries.setdefault((i, j), len(entries))

    for place in places:
        link(*place)
    tables: dict[str, list[int]] = {name: [] for name in ("PIVOTS", "BELOW", "UPDATES", "RIGHT")}
    while right:
        k = min(right, key=lambda i: len(right[i]) * len(below[i]))
        rows, columns = sorted(below.pop(k)), sorted(right.pop(k))
        tables["BELOW"] += [entries[i, k] for i in rows]
        tables["RIGHT"] += [entries[k, j] for j in columns]
        for j in columns:
            below[j].remove(k)
        for i in rows:
            right[i].remove(k)
            for j in columns:
                tables["UPDATES"] += [link(i, j), entries[i, k], entries[k, j]]
        if (updates := len(tables["UPDATES"]) // 3) > MAX_UPDATES:
            raise TooCostly(
                f"factoring the Jacobian takes more than {MAX_UPDATES:,} operations; "
                "a NumPy function suits such a system better"
            )
        tables["PIVOTS"] += [k, len(tables["BELOW"]), updates, len(tables["RIGHT"])]
    return {"ROWS": [i for i, _ in entries], "COLUMNS": [j for _, j in entries], **tables}
