"""Refuses what cannot fit into the memory, before the system has to end the process."""

import math
import os
import resource
from contextlib import suppress
from pathlib import Path

#: Where a container or a batch system states its limit.
_GROUPS = {"": ("", "memory.max"), "memory": ("memory", "memory.limit_in_bytes")}
#: Python itself takes more bytes than these, so they are not worth a look at the limits.
_LITTLE = 2**26
_ROOT = Path("/")


class OutOfMemory(ValueError, MemoryError):
    """A problem is too large. The message names what is, and the cure."""


def check_memory(
    needed: float, subject: str, cure: str, error: type[Exception] = OutOfMemory
) -> None:
    """Refuse something that needs at least so many bytes, if there are fewer."""
    if needed > _LITTLE and needed > (limit := memory_limit()):
        raise error(
            f"{subject} needs at least {needed / 2**30:,.1f} GiB of memory, and there are "
            f"{limit / 2**30:,.1f} GiB; {cure}"
        )


def explained(error: MemoryError, subject: str, cure: str) -> OutOfMemory:
    """Return the refusal of something that has passed the check, and yet has not found room."""
    if isinstance(error, OutOfMemory):
        return error
    return OutOfMemory(
        f"{subject} does not fit into what is left of {memory_limit() / 2**30:,.1f} GiB of "
        f"memory; {cure}"
    )


def memory_limit() -> float:
    """Return the bytes that the machine, `ulimit` and any container allow this process."""
    limits = [math.inf, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
        limits += [x for x in resource.getrlimit(kind)[:1] if x > 0]
    with suppress(OSError, ValueError):
        for line in (_ROOT / "proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller in _GROUPS:
                folder, name = _GROUPS[controller]
                own = Path(group.lstrip("/"))
                files = (_ROOT / "sys/fs/cgroup" / folder / x / name for x in (own, *own.parents))
                texts = (file.read_text().strip() for file in files if file.is_file())
                limits += [int(text) for text in texts if text.isdigit()]
    return min(limits)
