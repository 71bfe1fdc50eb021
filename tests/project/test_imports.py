"""Imports point one way, and the plugin needs only numpy and QGIS."""

import ast
import sys
from pathlib import Path

import pytest
from package import ROOT, shipped_files

MAY_IMPORT = {
    "core": set(),
    "formats": {"core"},
    "i18n": {"core"},
    "report": {"core", "i18n"},
    "layers": {"core", "i18n", "formats"},
    "algorithms": {"core", "i18n", "formats", "report", "layers"},
    "ui": {"core", "i18n", "formats", "report", "layers", "algorithms"},
    "plugin": {"core", "i18n", "formats", "report", "layers", "algorithms", "ui"},
    "__init__": {"plugin"},
}
WITH_QGIS = {"layers", "algorithms", "ui", "plugin"}

pytestmark = pytest.mark.skipif(sys.version_info < (3, 10), reason="needs sys.stdlib_module_names")


def imports(path, source):
    """Pairs of (whether it is the plugin's own, top-level name), also from inside functions."""
    for node in ast.walk(ast.parse(source, feature_version=(3, 9))):
        if isinstance(node, ast.Import):
            yield from ((False, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield False, node.module.split(".")[0]
        elif isinstance(node, ast.ImportFrom):
            base = [*path.parts[: -node.level], *(node.module.split(".") if node.module else [])]
            yield from ((True, [*base, alias.name][0]) for alias in node.names)


def forbidden(path, source):
    part = path.with_suffix("").parts[0]
    inside = MAY_IMPORT[part] | {part}
    with_qgis = part in WITH_QGIS or path.parts[:2] == ("report", "pdf")
    outside = {"numpy", *sys.stdlib_module_names, *(("qgis", "osgeo", "processing") if with_qgis else ())}
    return {name for own, name in imports(path, source) if name not in (inside if own else outside)}


def test_imports_point_one_way():
    sources = [path for path in shipped_files() if path.suffix == ".py" and path.parts[0] not in ("examples", "docs")]
    found = {str(path): forbidden(path, (ROOT / path).read_text(encoding="utf-8")) for path in sources}
    assert "core/angles.py" in found
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("path", "source", "names"),
    [
        ("core/classical/a.py", "from ..plane import bearing\nfrom . import b\nimport math, numpy", set()),
        ("core/classical/a.py", "from ...i18n.catalog import tr", {"i18n"}),
        ("core/a.py", "def f():\n    from qgis.core import QgsPoint", {"qgis"}),
        ("layers/__init__.py", "from .. import algorithms", {"algorithms"}),
        ("ui/a.py", "import scipy.linalg, PyQt5\nfrom smernik.core import plane", {"scipy", "PyQt5", "smernik"}),
    ],
)
def test_the_rule_sees_a_wrong_import(path, source, names):
    assert forbidden(Path(path), source) == names
