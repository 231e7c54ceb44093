# Written by rdec from ode/core/codes.py.j2; do not edit.
"""The enums of the step loop."""

from enum import IntEnum, IntFlag


class Status(IntEnum):
    """What the step loop and the functions that it calls return."""

    GOING = 0
    RAISED = 1  # the user's function raised
    FINISHED = 2
    SLOPE_NOT_FINITE = 3  # at an accepted state, so that no step size helps
    STEP_NOT_FINITE = 4
    NO_GAMMA = 5
    INACCURATE = 6
    ENTROPY_NOT_FINITE = 7
    STOPPED = 8  # by a terminal event
    NO_MEMORY = 9
    DIVERGED = 10  # the sweeps of a step
    SINGULAR = 11  # the matrix of an implicit sweep
    JACOBIAN_NOT_FINITE = 12


class Notice(IntFlag):
    """What a run has found out that its user should be told. Each is one bit."""

    STIFF = 1
    NOISY = 2
    UNCONSERVED = 4
    RESTLESS_EVENT = 8
    UNHELD_OUTPUT = 16


class Kind(IntEnum):
    """What a run keeps in balance."""

    PLAIN = 0  # nothing
    ENERGY = 1
    ENTROPY = 2
    INVARIANTS = 3


class Renewal(IntEnum):
    """When a new Jacobian is taken."""

    EACH_STEP = 0
    WHEN_SLOW = 1
    NEVER = 2
