import os
import shutil
import tempfile

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """Give the run a kernel cache of its own, which parallel workers inherit."""
    if not hasattr(config, "workerinput"):
        os.environ["RDEC_CACHE_DIR"] = folder = tempfile.mkdtemp(prefix="rdec-tests-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
