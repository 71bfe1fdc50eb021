"""What every test needs: the plugin as `smernik`, no display, and seeded examples."""

import gc
import os

import checkout  # noqa: F401
import pytest
from hypothesis import settings

# Set before pytest-qgis starts QGIS, so that the tests need no display and open no window.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
# The tests run in parallel, where the threads of OpenBLAS only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def layers_closed_before_qgis(qgis_app):
    """A file's layer that is collected after QGIS has shut GDAL down crashes the interpreter."""
    yield
    gc.collect()
