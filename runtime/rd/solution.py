"""The result of a run."""

from dataclasses import dataclass, field
from typing import Any

from .arrays import Floats, Indices
from .case.case import Case


@dataclass(frozen=True, repr=False)
class Solution:
    """The result of `solve`. If the run broke down, it is that of the last good step.

    On several ranks, the mesh of the case, the points, cells and values are this rank's part.
    """

    #: Whether the run reached its end.
    success: bool
    #: How it ended, and what to change if it broke down.
    message: str
    #: The case with its defaults filled in.
    case: Case
    #: What summary.json holds.
    summary: dict[str, Any]
    #: The columns of history.csv, which are t, dt, gamma, mass and entropy.
    history: dict[str, Floats]
    #: The nodes.
    points: Floats
    #: Small straight cells that join them.
    cells: Indices
    #: The values at the nodes, by variable.
    values: dict[str, Floats]
    #: The columns of probes.csv, such as "t" and "quay.h".
    probes: dict[str, Floats] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Solution {self.summary}>"
