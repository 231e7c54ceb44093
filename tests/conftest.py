import gc
import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

#: What `make quick` runs: a part of each solver, with few kernels to compile.
QUICK = (
    "tests/test_architecture.py",
    "tests/test_released_interface.py",
    "tests/generated/",
    "tests/derive/",
    "tests/runtime/ode/test_adaptive.py",
    "tests/runtime/ode/test_events.py",
    "tests/runtime/ode/test_relaxation.py",
    "tests/runtime/rd/output/test_released_folders.py",
    "tests/runtime/rd/parallel/test_launch.py",
    "tests/runtime/rd/space/test_residual.py::test_burgers",
    "tests/runtime/rd/test_run.py::test_bad",
    "tests/runtime/rd/test_run.py::test_what",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(QUICK):
            item.add_marker("quick")


def pytest_configure(config):
    # The tests' kernels are kept apart from the user's, for all workers and for later runs.
    os.environ["RDEC_CACHE_DIR"] = str(config.rootpath / "build" / "test-kernels")
    # Each core has a worker, from which the idle threads of BLAS would take time.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # SymPy and Cython make many objects that last, which the collector would search too often.
    gc.set_threshold(50_000)
