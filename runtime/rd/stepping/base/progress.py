"""What a run keeps account of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """One line of the history. Time has advanced by about gamma times dt."""

    t: float
    dt: float
    gamma: float
    mass: float
    entropy: float


@dataclass
class Progress:
    """With the state, this is all that the next steps and the summary depend on.

    A checkpoint holds it. A new field needs a default, which stands in for it in older files.
    """

    #: The integral of each component, and the entropy, at the start.
    first_masses: list[float]
    first_entropy: float
    #: The largest absolute value of the data so far.
    bound: float
    #: Whether the last step left a discontinuity, and when one was first found.
    has_shock: bool
    shock_time: float | None
    t: float = 0.0
    #: What rounding has left out of t.
    carry: float = 0.0
    steps: int = 0
    unbalanced_steps: int = 0
    repeated_steps: int = 0
    #: The least and the greatest of a scalar's data so far, if it is kept between them.
    data_range: list[float] | None = None
    #: The volume that has entered through outflow boundaries.
    inflow: float = 0.0
    #: The energy that outflows have fed into still water. Up to 1 it is harmless.
    lake_gain: float = 0.0
    #: Whether the state is that of the edge scheme: the values at the nodes.
    on_edges: bool = False
    #: What is added to the integral of each component, and to the entropy. Each scheme has its own
    #: rule for those, and a change of the scheme is none of the solution.
    offsets: list[float] | None = None

    def advance(self, dt: float, gamma: float, target: float) -> None:
        """Add the time of a step, which may not pass the target."""
        remaining, elapsed = (target - self.t) - self.carry, gamma * dt
        # A step that ends near the target is taken to end there. That is no worse than advancing
        # time by dt and not by gamma dt, which loses no order if it is done a few times only.
        if dt == remaining or elapsed + abs(elapsed - dt) / 2 >= remaining:
            self.t, self.carry = target, 0.0
        else:
            t = self.t + (elapsed + self.carry)
            self.t, self.carry = t, (elapsed + self.carry) - (t - self.t)
