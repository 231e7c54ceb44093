"""Kernels built on first use, and kept.

An entry is a folder named by the source, the flags and the machine. Each binary in it is named
by its compiler and by its own checksum. So a process without a compiler can still find one,
and a damaged one is noticed before it is loaded, which would crash.
"""

import atexit
import hashlib
import importlib.util
import os
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import ExtensionFileLoader
from importlib.metadata import version
from itertools import filterfalse
from pathlib import Path
from types import ModuleType

import platformdirs

from . import compiler as toolchain
from . import machine, openmp
from .compiler import Compiler, KernelError
from .workspace import locked, workspace


def load(source: str, options: Sequence[str] = ()) -> ModuleType:
    """Return the module of some Cython source, built with these further compiler options."""
    flags = [*toolchain.flags(), *options]
    name = "kernel_" + digest(repr((source, flags, version("cython"), machine.identity())).encode())
    compiler = toolchain.find_compiler()
    entry = cache_folder() / name
    binary = _sound_binary(entry, compiler)
    if binary is None:
        if compiler is None:
            raise toolchain.missing_compiler()
        try:
            binary = _build(entry, source, compiler, flags)
        except OSError:
            binary = _build_privately(name, source, compiler, flags)
    return _import(name, binary)


def load_with_lanes(source: str, threads: bool = False) -> ModuleType:
    """Return a module that works in vector lanes, and may call glibc's functions for them.

    With `threads`, its parallel loops run on OpenMP if the compiler has that, and else on one.
    """
    options = ["-O3", *["-lmvec"] * ("_ZGV" in source)]
    if threads:
        with suppress(KernelError):
            module = load(source, [*options, "-fopenmp"])
            openmp.prepare_for_fork(Path(str(module.__file__)))
            return module
    return load(source, options)


def cache_folder() -> Path:
    """Return RDEC_CACHE_DIR, or the user's cache folder."""
    chosen = os.environ.get("RDEC_CACHE_DIR")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_cache_path("rdec")


def _build_privately(name: str, source: str, compiler: Compiler, flags: list[str]) -> Path:
    try:
        return _build(_private_folder() / name, source, compiler, flags)
    except OSError as error:
        raise KernelError(
            f"neither {cache_folder()} nor a temporary folder can take a kernel ({error}); "
            "set RDEC_CACHE_DIR to a folder that can"
        ) from None


@cache
def _private_folder() -> Path:
    folder, owner = tempfile.mkdtemp(prefix="rdec-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # and not a forked child
            shutil.rmtree(folder, ignore_errors=True)

    return Path(folder)


def digest(data: bytes) -> str:
    """Return a checksum that can serve as a file's name."""
    return hashlib.sha256(data).hexdigest()[:24]


def _tag(compiler: Compiler) -> str:
    return digest(repr(compiler).encode())[:8]


def _is_sound(binary: Path) -> bool:
    return binary.stem.endswith(digest(binary.read_bytes()))


def _sound_binary(entry: Path, compiler: Compiler | None) -> Path | None:
    try:
        binaries = sorted(entry.glob(f"{_tag(compiler) if compiler else '*'}-*.so"))
        return next(filter(_is_sound, binaries), None)
    except OSError:
        return None


def _build(entry: Path, source: str, compiler: Compiler, flags: list[str]) -> Path:
    """Build aside, and publish by rename."""
    entry.mkdir(parents=True, exist_ok=True)
    with locked(entry):
        if binary := _sound_binary(entry, compiler):
            return binary
        for damaged in filterfalse(_is_sound, entry.glob(f"{_tag(compiler)}-*.so")):
            damaged.unlink(missing_ok=True)
        with workspace(entry) as aside:
            pyx = aside / f"{entry.name}.pyx"
            pyx.write_text(source, encoding="utf-8")
            built = toolchain.build(pyx, compiler, flags)
            for record in pyx, pyx.with_name("build.log"):
                record.replace(entry / record.name)
            return built.replace(entry / f"{_tag(compiler)}-{digest(built.read_bytes())}.so")


def _import(name: str, binary: Path) -> ModuleType:
    loader = ExtensionFileLoader(name, str(binary))
    spec = importlib.util.spec_from_file_location(name, binary, loader=loader)
    assert spec is not None
    try:
        module = importlib.util.module_from_spec(spec)
        loader.exec_module(module)
    except ImportError as error:
        raise KernelError(
            f"cannot load a kernel ({error}); set RDEC_CACHE_DIR to a folder that may hold programs"
        ) from None
    return module
