"""From sweeps to the rows of a Butcher tableau."""

from collections.abc import Iterable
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


#: Before the first sweep, the one known slope is that at the start of the step.
START = Block(Nodes((sympy.S.Zero,)), (0,))


class Assembly:
    """The stages of a step, as they are added sweep by sweep."""

    def __init__(self, sweeps: Iterable[Sweep]) -> None:
        self.rows: list[SparseRow] = [{}]
        self.c: list[sympy.Expr] = [sympy.S.Zero]
        self.last = START
        for sweep in sweeps:
            self.last = self.add(sweep, self.last)

    def add(self, sweep: Sweep, previous: Block) -> Block:
        """Append the stages of a sweep that follows the given one."""
        nodes = sweep.nodes.values
        rows = integrate(previous, nodes, sweep.interpolated and previous is not START)
        stages: list[int] = []
        for m, (node, row) in enumerate(zip(nodes, rows, strict=True)):
            if node == 0:
                stages.append(0)
                continue
            for r in range(m if sweep.chained else 0):
                width = nodes[r + 1] - nodes[r]
                old = 0 if previous is START else previous.stages[r]
                row[stages[r]] = row.get(stages[r], 0) + width
                row[old] = row.get(old, 0) - width
            stages.append(len(self.rows))
            self.rows.append({j: a for j, a in row.items() if a != 0})
            self.c.append(node)
        return Block(sweep.nodes, tuple(stages))

    def finish(self, sweep: Sweep) -> SparseRow:
        """Return b: the last sweep, of which only the end point is needed."""
        if sweep.chained and sweep.nodes.values[-1] == 1:
            self.add(sweep, self.last)
            self.c.pop()
            return self.rows.pop()
        return end_point(self.last)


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
