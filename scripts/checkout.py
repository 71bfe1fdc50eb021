"""Importing this loads the checkout as the package `smernik`, whatever its folder is called.

Tests, scripts and benchmarks all get the plugin so, and then import from `smernik` as a user's script does.
"""

from __future__ import annotations

import importlib.util
import sys

from package import PLUGIN, ROOT

_spec = importlib.util.spec_from_file_location(PLUGIN, ROOT / "__init__.py")
if _spec is None or _spec.loader is None:
    raise ImportError(f"{ROOT} is not the plugin's folder")
sys.modules[PLUGIN] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules[PLUGIN])
