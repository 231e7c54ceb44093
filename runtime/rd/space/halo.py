"""What ranks exchange across the cuts of a mesh."""

import numpy as np

from ..arrays import Floats
from ..parallel.team import Team
from .kernel import Reference
from .layout import derivative_starts
from .part import Part


class Halo:
    """Keeps the copies of a shared node equal to the last bit, and fills the ghost sides."""

    def __init__(self, team: Team, part: Part, reference: Reference) -> None:
        self.team, self.shared = team, part.shared
        self._nodes = np.unique(np.concatenate([np.zeros(0, int), *part.shared.values()]))
        offsets = np.arange(reference.derivatives_per_facet) * reference.lanes
        self._sent, self._ghosts = (
            {
                rank: derivative_starts(numbers[sides], part, reference)[:, None] + offsets
                for rank, sides in part.facing.items()
            }
            for numbers in (np.arange(len(part.opposite)), part.opposite)
        )

    def add(self, vector: Floats) -> Floats:
        """Sum each rank's contribution to the shared rows, in place and in the ranks' order."""
        if self.shared:
            rows = self.shared | {self.team.rank: self._nodes}
            parts = self._exchanged(vector) | {self.team.rank: vector.take(self._nodes, 0)}
            vector[self._nodes] = 0
            with np.errstate(all="ignore"):
                for rank in sorted(parts):
                    vector[rows[rank]] = vector.take(rows[rank], 0) + parts[rank]
        return vector

    def max(self, vector: Floats) -> Floats:
        """Give the shared rows the largest of their copies, in place."""
        for rank, theirs in self._exchanged(vector).items():
            vector[self.shared[rank]] = np.maximum(vector.take(self.shared[rank], 0), theirs)
        return vector

    def fill_ghosts(self, derivatives: Floats) -> None:
        """Get the derivatives on the other side of each cut."""
        if self._sent:
            flat = derivatives.reshape(-1)
            for rank, x in self.team.exchange({k: flat[i] for k, i in self._sent.items()}).items():
                flat[self._ghosts[rank]] = x

    def _exchanged(self, vector: Floats) -> dict[int, Floats]:
        return self.team.exchange(
            {rank: vector.take(rows, 0) for rank, rows in self.shared.items()}
        )
