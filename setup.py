"""The compiled parts. All else is in pyproject.toml."""

import shutil
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, setup

# Portable, so no -march; and no -ffast-math, which breaks compensated sums and NaN checks.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-strict-aliasing"]


def extension(source: Path) -> Extension:
    """Return the extension module of a Cython file."""
    return Extension(
        ".".join(["rdec", *source.with_suffix("").parts]),
        [source.as_posix()],
        include_dirs=[np.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")],
        extra_compile_args=FLAGS,
    )


# Cython finds a module's declarations by its installed name, which the source tree does not have.
DECLARATIONS = Path("build/declarations")
(package := DECLARATIONS / "rdec" / "generated").mkdir(parents=True, exist_ok=True)
for declarations in Path("generated").glob("*.pxd"):
    shutil.copy2(declarations, package)

sources = sorted([*Path("generated").glob("*.pyx"), *Path("runtime").rglob("*.pyx")])
setup(
    ext_modules=cythonize(
        [extension(source) for source in sources],
        include_path=["generated", str(DECLARATIONS)],
        build_dir="build/c",
    ),
    options={"build_ext": {"parallel": 4}},
)
