"""The folder in which one process builds a kernel, and the lock that saves others the work.

Some network file systems have no locks, or locks that hold on one machine only. So nothing here
relies on the lock: without it, several processes build the same kernel side by side.
"""

import fcntl
import os
import platform
import shutil
import tempfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

#: In seconds. No build takes this long.
_ABANDONED_AFTER = 24 * 3600


@contextmanager
def locked(entry: Path) -> Iterator[None]:
    """Wait for other builders, if that can be done. The system frees the lock of a killed one."""
    with (entry / "lock").open("a") as file:
        with suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_EX)
        yield


@contextmanager
def workspace(entry: Path) -> Iterator[Path]:
    """Yield a new folder that is named after this process, and remove those of dead ones."""
    for folder in entry.glob("build-*"):
        with suppress(OSError):
            if _is_abandoned(folder):
                shutil.rmtree(folder)
    with tempfile.TemporaryDirectory(prefix=f"build-{_host()}-{os.getpid()}-", dir=entry) as name:
        yield Path(name)


def _is_abandoned(folder: Path) -> bool:
    host, _, rest = folder.name.removeprefix("build-").partition("-")
    if host == _host() and (process := rest.partition("-")[0]).isdecimal():
        try:
            os.kill(int(process), 0)  # no signal is sent
        except ProcessLookupError:
            return True
    return time.time() - folder.stat().st_mtime > _ABANDONED_AFTER


def _host() -> str:
    """Return a tag for the machine or container within which a process's number is unique."""
    names = [platform.node()]
    with suppress(OSError):
        names.append(Path("/proc/sys/kernel/random/boot_id").read_text())
        names.append(str(Path("/proc/self/ns/pid").readlink()))
    return f"{zlib.crc32(repr(names).encode()):08x}"
