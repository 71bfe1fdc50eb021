"""Loads the checkout as the package `smernik`, whatever its folder is called."""

import importlib.util
import os
import sys
from pathlib import Path

from hypothesis import settings

# Set before pytest-qgis starts QGIS, so that the tests need no display and open no window.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
# The tests run in parallel, where the threads of OpenBLAS only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ROOT = Path(__file__).resolve().parent.parent

spec = importlib.util.spec_from_file_location("smernik", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)])
sys.modules["smernik"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["smernik"])

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
