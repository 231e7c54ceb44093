"""Keeps OpenMP usable in a forked child.

GCC's library keeps a pool of threads. A child inherits the pool but not its threads, and would
wait for them for ever. So the pool is released before each fork, and both sides make a new one.
"""

import ctypes
import os
from functools import cache
from pathlib import Path

_PAUSE_SOFT = 1
_has_stale_pool = False


@cache
def prepare_for_fork(binary: Path) -> None:
    """Watch the OpenMP library that a kernel has loaded."""
    try:
        release = ctypes.CDLL(str(binary)).omp_pause_resource_all
    except AttributeError:  # it came with OpenMP 5
        os.register_at_fork(after_in_child=_note_stale_pool)
    else:
        os.register_at_fork(before=lambda: release(_PAUSE_SOFT))


def is_usable() -> bool:
    """Return False in a child whose parent's pool could not be released."""
    return not _has_stale_pool


def _note_stale_pool() -> None:
    global _has_stale_pool
    _has_stale_pool = True
