"""From Cython source to a shared library."""

import gc
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import machine

#: Cython's compiler keeps its state in its modules.
_CYTHON_IN_USE = threading.Lock()


class KernelError(RuntimeError):
    """A kernel cannot be built. The message says what is missing."""


@dataclass(frozen=True)
class Compiler:
    """A C compiler that runs."""

    command: tuple[str, ...]
    version: str


def find_compiler() -> Compiler | None:
    """Return the compiler in CC if that is set, else Python's own or the system's."""
    chosen = os.environ.get("CC")
    for candidate in [chosen] if chosen else [sysconfig.get_config_var("CC"), "cc", "gcc", "clang"]:
        command = tuple(shlex.split(candidate or ""))
        if command and shutil.which(command[0]):
            answer = subprocess.run([*command, "--version"], capture_output=True, text=True)
            if answer.returncode == 0:
                return Compiler(command, answer.stdout)
    return None


def missing_compiler() -> KernelError:
    """Return the error for a machine without one."""
    chosen = f" (CC is {os.environ['CC']!r}, which does not run)" if os.environ.get("CC") else ""
    return KernelError(
        f"this kernel is not prebuilt, and there is no C compiler to build it{chosen}. "
        "Install gcc or clang: 'apt install build-essential python3-dev' on Debian and Ubuntu, "
        "'dnf install gcc python3-devel' on Fedora, 'xcode-select --install' on macOS. "
        "Orders 2 to 8 on equispaced, Lobatto and Legendre nodes need no compiler."
    )


def flags() -> list[str]:
    """Return the compiler's flags. Never -ffast-math: it breaks compensated sums and NaN checks."""
    link = ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    optimise = ["-O2", "-ftree-vectorize", "-fno-math-errno", "-fno-strict-aliasing", "-DNDEBUG"]
    return [*link, "-fPIC", *optimise, *machine.tuning_flags()]


def build(source: Path, compiler: Compiler, options: Sequence[str]) -> Path:
    """Compile a .pyx file in its folder, and return the binary. The log goes to build.log."""
    include = Path(sysconfig.get_paths()["include"])
    if not (include / "Python.h").exists():
        raise KernelError(
            "Python's C headers are missing, and this kernel is not prebuilt. "
            "Install them: 'apt install python3-dev', or 'dnf install python3-devel'."
        )
    c_file, binary = source.with_suffix(".c").name, source.with_suffix(".so")
    messages = _translate(source)
    command = [*compiler.command, f"-I{include}", c_file, "-o", binary.name, *options, "-lm"]
    done = subprocess.run(
        command, cwd=source.parent, capture_output=True, text=True, errors="replace"
    )
    line, output = shlex.join(command), done.stdout + done.stderr
    source.with_name("build.log").write_text(f"cython {source.name}\n{messages}{line}\n{output}")
    if done.returncode:
        raise KernelError(
            "building a kernel failed; check the C compiler, or name another in CC.\n"
            f"{line}\n{output[:2000]}"
        )
    return binary


def _translate(source: Path) -> str:
    """Write the C file beside a .pyx file, and return Cython's warnings.

    Cython runs in this process, since it takes longer to start than to translate most kernels.
    """
    try:
        Path.cwd()
    except FileNotFoundError:
        raise KernelError("Cython needs a working folder, and this one has been removed") from None
    with _CYTHON_IN_USE, _without_collecting():
        from Cython.Compiler import Main

        result = Main.compile(  # type: ignore[no-untyped-call]
            str(source),
            # A program may have turned these on for its own modules.
            compiler_directives={"profile": False, "linetrace": False},
            use_listing_file=True,
            errors_to_stderr=False,
        )
    messages = Path(result.listing_file).read_text(errors="replace")
    if result.num_errors:
        raise KernelError(f"Cython cannot translate a kernel.\n{messages[:2000]}")
    return messages


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Pause the garbage collector, whose searches would take a third of Cython's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
