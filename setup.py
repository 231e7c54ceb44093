"""The list of packages, and the compiled parts. All else is in pyproject.toml."""

import gc
import multiprocessing
import os
import shutil
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, setup

# Portable, so no -march; and no -ffast-math, which breaks compensated sums and NaN checks.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-strict-aliasing"]


def found(pattern: str) -> list[Path]:
    """Return the files of the product that match."""
    folders = "derive", "generated", "runtime", "templates"
    return sorted(path for folder in folders for path in Path(folder).rglob(pattern))


def installed_name(path: Path) -> str:
    """Return the name by which a folder or a module is imported."""
    return ".".join(["rdec", *path.with_suffix("").parts])


def extension(source: Path) -> Extension:
    """Return the extension module of a Cython file."""
    return Extension(
        installed_name(source),
        [source.as_posix()],
        include_dirs=[np.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")],
        extra_compile_args=FLAGS,
    )


# Cython finds a module's declarations by its installed name, which the source tree does not have.
DECLARATIONS = Path("build/declarations")
shutil.rmtree(DECLARATIONS, ignore_errors=True)
for declarations in found("*.pxd"):
    (package := DECLARATIONS / "rdec" / declarations.parent).mkdir(parents=True, exist_ok=True)
    shutil.copy2(declarations, package)
    (package / "__init__.py").touch()  # or else those of an installed rdec would come first

# Most of what Cython allocates stays in use, so the collector would search it in vain.
gc.set_threshold(1_000_000)
# Processes that are not forked would run this file again.
FORKS = multiprocessing.get_all_start_methods()[0] == "fork"

setup(
    packages=[installed_name(path.parent) for path in found("__init__.py")],
    ext_modules=cythonize(
        [extension(source) for source in found("*.pyx")],
        include_path=["generated", str(DECLARATIONS)],
        build_dir="build/c",
        nthreads=os.cpu_count() if FORKS else 0,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
