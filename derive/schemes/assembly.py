"""From sweeps to the rows of a Butcher tableau."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy

from .nodes import Nodes
from .tableau import SparseRow
from .variants import Sweep
from .weights import Row, integration


@dataclass(frozen=True)
class Block:
    """The stage that holds the slope at each node of one sweep."""

    nodes: Nodes
    stages: tuple[int, ...]
    #: That at the end of the step, if the sweep has a state there beside those at its nodes.
    end: int | None = None

    def stage(self, r: int) -> int:
        """Return the stage whose slope the next sweep replaces at its point r."""
        if self is START:
            return 0
        return self.end if self.end is not None and r == len(self.stages) else self.stages[r]


#: Before the first sweep, the one known slope is that at the start of the step.
START = Block(Nodes((sympy.S.Zero,)), (0,))


class Assembly:
    """The stages of a step, as they are added sweep by sweep."""

    def __init__(self, sweeps: Iterable[Sweep], has_start: bool = True) -> None:
        """Stage 0 is the start of the step, unless the sweeps' matrices cancel its slope."""
        self.rows: list[SparseRow] = [{}] if has_start else []
        self.c: list[sympy.Expr] = [sympy.S.Zero] if has_start else []
        self.last = START
        for sweep in sweeps:
            self.last = self.add(sweep, self.last)

    def add(self, sweep: Sweep, previous: Block) -> Block:
        """Append the stages of a sweep that follows the given one."""
        stages = self._append(sweep, previous, range(len(sweep.points)))
        count = len(sweep.nodes)
        return Block(sweep.nodes, tuple(stages[m] for m in range(count)), stages.get(count))

    def add_end(self, sweep: Sweep) -> SparseRow:
        """Append a last sweep's stage at 1, after those that it needs, and return its row."""
        needed = {len(sweep.points) - 1}
        for m, entries in reversed(list(enumerate(sweep.matrix))):
            if m in needed:
                needed.update(r for r, _ in entries)
        self._append(sweep, self.last, sorted(needed))
        return self.rows[-1]

    def finish(self, sweep: Sweep) -> SparseRow:
        """Return b of an explicit method: the last sweep at 1, where no slope is needed."""
        if not sweep.matrix or sweep.points[-1] != 1:
            return end_point(self.last)
        self.add_end(sweep)
        self.c.pop()
        return self.rows.pop()

    def _append(self, sweep: Sweep, previous: Block, chosen: Sequence[int]) -> dict[int, int]:
        """Append the stages at some of a sweep's points, and return the stage of each."""
        points = tuple(x for m, x in enumerate(sweep.points) if m in chosen)
        rows = integrate(previous, points, sweep.interpolated and previous is not START)
        stages: dict[int, int] = {}
        for m, point, row in zip(chosen, points, rows, strict=True):
            if point == 0:
                stages[m] = 0
                continue
            stages[m] = len(self.rows)
            if sweep.matrix and sweep.matrix[m]:
                for r, q in sweep.matrix[m]:
                    new, old = stages[r], previous.stage(r)
                    row[new] = row.get(new, 0) + q
                    row[old] = row.get(old, 0) - q
                row = {j: a for j, a in row.items() if a != 0}
            self.rows.append(row)
            self.c.append(point)
        return stages


def integrate(block: Block, targets: Row, interpolated: bool = False) -> list[SparseRow]:
    """Return the rows that integrate a sweep's slopes from 0 to each target."""
    if block is START:
        return [{0: x} for x in targets]
    return [
        {j: a for j, a in zip(block.stages, row, strict=True) if a != 0}
        for row in integration(block.nodes, targets, interpolated)
    ]


def end_point(block: Block) -> SparseRow:
    """Return the row that integrates a sweep's slopes over the whole step."""
    return integrate(block, (sympy.S.One,))[0]
