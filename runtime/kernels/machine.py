"""What a binary built here depends on: the processor, the C library and Python."""

import ctypes
import platform
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path

_CPU_FIELDS = ("vendor_id", "flags", "Features", "CPU implementer", "CPU part", "isa", "cpu")


@cache
def cpu_features() -> frozenset[str]:
    """Return the processor's features as the system reports them; empty if it does not."""
    try:
        if sys.platform == "darwin":
            query = ["sysctl", "hw.optional", "machdep.cpu.brand_string"]
            return frozenset(
                subprocess.run(query, capture_output=True, text=True).stdout.split("\n")
            )
        lines = Path("/proc/cpuinfo").read_text().splitlines()
    except OSError:
        return frozenset()
    fields = (line.partition(":") for line in lines)
    return frozenset(
        x for key, _, value in fields if key.strip() in _CPU_FIELDS for x in value.split()
    )


def identity() -> str:
    """Return a text that differs between any two machines that cannot share a binary."""
    abi = sysconfig.get_config_var("EXT_SUFFIX"), platform.machine(), *platform.libc_ver()
    return repr((abi, sorted(cpu_features())))


def tuning_flags() -> list[str]:
    """Return the flags that tune for this processor, if the cache can tell it from others."""
    if not cpu_features():
        return []
    return ["-march=native" if platform.machine() in ("x86_64", "AMD64") else "-mcpu=native"]


def vector_lanes() -> int:
    """Return how many doubles fit in a vector register."""
    return 8 if "avx512f" in cpu_features() else 4 if "avx2" in cpu_features() else 2


def vector_function(name: str, arguments: int) -> str | None:
    """Return the symbol of glibc's version of a libm function for whole registers, if any."""
    if platform.machine() != "x86_64":
        return None
    lanes = vector_lanes()
    symbol = f"_ZGV{ {2: 'b', 4: 'd', 8: 'e'}[lanes] }N{lanes}{'v' * arguments}_{name}"
    try:
        return symbol if hasattr(ctypes.CDLL("libmvec.so.1"), symbol) else None
    except OSError:
        return None
