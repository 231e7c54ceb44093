"""Refuses what cannot fit, before it is tried."""

import math
import os

_MEMORY = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")


def check_memory(size: float, what: str, cure: str) -> None:
    """Raise if so many bytes are more than the machine has."""
    if _MEMORY < size < math.inf:
        raise ValueError(f"{what} needs {size / 2**30:.0f} GiB, more than this machine has; {cure}")
