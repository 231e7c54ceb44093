"""Refuses what cannot fit into this machine's memory, before the system has to end the process."""

import math
import os
import resource
from contextlib import suppress
from pathlib import Path

from ..checks import CaseError

#: Where a container or a batch system states its limit.
_GROUPS = {"": ("", "memory.max"), "memory": ("memory", "memory.limit_in_bytes")}


def check_memory(needed: float, subject: str) -> None:
    """Refuse something that needs at least so many bytes, if there are fewer."""
    if needed > 2**26 and needed > (limit := memory_limit()):
        raise CaseError(
            f"{subject} needs at least {needed / 2**30:,.1f} GiB of memory, and there are "
            f"{limit / 2**30:,.1f} GiB; use a coarser mesh or a larger machine"
        )


def memory_limit() -> float:
    """Return the bytes that this process could have at most."""
    limits = [math.inf, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
        limits += [x for x in resource.getrlimit(kind)[:1] if x > 0]
    with suppress(OSError, ValueError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller in _GROUPS:
                folder, name = _GROUPS[controller]
                own = Path(group.lstrip("/"))
                files = (Path("/sys/fs/cgroup", folder, x, name) for x in (own, *own.parents))
                texts = (file.read_text().strip() for file in files if file.is_file())
                limits += [int(text) for text in texts if text.isdigit()]
    return min(limits)
