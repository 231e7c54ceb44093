"""Chooses how many of the threads that a run may use are worth using.

Threads wait for each other after every loop. If another program holds one's core, or the mesh is
small, fewer of them are faster. No result depends on their number, so the clock may decide.
"""

import math

#: The least time in seconds for which one number is measured.
_TURN = 0.03
#: A slower number is tried again after this many times what it cost, doubling from the first.
_FIRST_PATIENCE, _LAST_PATIENCE = 8, 64


class ThreadGovernor:
    """Moves along the ladder `most`, `most // 2`, ..., 1, to where a step is quickest."""

    def __init__(self, most: int) -> None:
        self._ladder = [most >> k for k in range(most.bit_length())]
        self._best = self._rung = 0
        #: For each rung, the time of its last steps, when to try it again, and its patience.
        self._pace = [math.inf] * len(self._ladder)
        self._due = [0.0] * len(self._ladder)
        self._patience = [_FIRST_PATIENCE] * len(self._ladder)
        self._clock = self._seconds = 0.0
        self._steps = 0

    @property
    def threads(self) -> int:
        """The number for the next step."""
        return self._ladder[self._rung]

    def record(self, seconds: float, steps: int = 1) -> None:
        """Take note of the time that some steps took."""
        self._clock += seconds
        self._seconds += seconds
        self._steps += steps
        if self._seconds < _TURN:
            return
        self._pace[self._rung] = self._seconds / self._steps
        if self._rung != self._best:
            self._judge_trial()
        self._seconds, self._steps = 0.0, 0
        neighbours = (k for k in (self._best - 1, self._best + 1) if 0 <= k < len(self._ladder))
        self._rung = next(filter(self._is_worth_trying, neighbours), self._best)

    def _is_worth_trying(self, rung: int) -> bool:
        return self._clock >= self._due[rung] or self._pace[rung] < self._pace[self._best]

    def _judge_trial(self) -> None:
        self._best, loser = sorted((self._best, self._rung), key=self._pace.__getitem__)
        lost = (self._pace[loser] - self._pace[self._best]) * self._steps
        self._due[loser] = self._clock + self._patience[loser] * min(lost, self._seconds)
        self._patience[loser] = min(2 * self._patience[loser], _LAST_PATIENCE)
        self._patience[self._best] = _FIRST_PATIENCE
