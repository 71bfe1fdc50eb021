"""The plugin keeps to spellings that QGIS 3.22 accepts, and Qt 6 and QGIS 4 keep."""

import pytest
from package import ROOT, shipped_files
from support.qt6 import offences

IMPORTS = """\
from qgis.core import Qgis, QgsProcessing, QgsWkbTypes as Wkb
from qgis.gui import QgsVertexMarker
from qgis.PyQt import QtWidgets
from qgis.PyQt.QtCore import Qt, QVariant
"""


def test_the_plugin_has_no_spelling_that_qt6_refuses():
    found = [
        f"{path}:{line}: {offence}"
        for path in shipped_files()
        if path.suffix == ".py"
        for line, offence in offences((ROOT / path).read_text(encoding="utf-8"))
    ]
    assert not found, "\n".join(found)


def test_no_resources_are_compiled():
    assert [path for path in shipped_files() if path.suffix in (".qrc", ".rcc")] == []


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("Qt.AlignLeft", "scope, AlignmentFlag"),
        ("Qt.red", "scope, GlobalColor"),
        ("QtWidgets.QDialog.Accepted", "scope, DialogCode"),
        ("Qgis.Warning", "scope, MessageLevel"),
        ("QgsVertexMarker.ICON_X", "scope, IconType"),
        ("Wkb.Point", "needs its scope"),
        ("QgsProcessing.TypeVector", "needs its scope"),
        ("box = QtWidgets.QMessageBox; box.Yes", "scope, StandardButton"),
        ("import qgis.core; qgis.core.Qgis.Info", "scope, MessageLevel"),
        ("self.table.NoEditTriggers", "class and scope"),
        ("Qt.AlignmentFlag.Horizontl", "does not exist"),
        ("Qt.MouseButton.MidButton", "MiddleButton"),
        ("dialog.exec_()", "use exec"),
        ("self.fontMetrics().width('a')", "horizontalAdvance"),
        ("box.activated[str].connect(f)", "signal for text"),
        ("from qgis.PyQt.QtCore import QRegExp", "QRegularExpression"),
        ("from qgis.core import *", "hides"),
        ("from PyQt5.QtCore import QObject", "cannot be imported"),
        ("import sip", "cannot be imported"),
        ("from . import resources", "cannot be imported"),
        ("from .icons_rc import data", "cannot be imported"),
        ("QIcon(':/plugins/smernik/a.svg')", "compiled resource"),
    ],
)
def test_an_old_spelling_is_found(code, message):
    ((line, offence),) = offences(IMPORTS + code)
    assert line == 5
    assert message in offence


@pytest.mark.parametrize(
    "code",
    [
        "Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop",
        "QtWidgets.QDialog.DialogCode.Accepted",
        "Wkb.Type.Point",
        "types = QgsProcessing.SourceType; types.TypeVector",
        "count, kinds = 1, Wkb.GeometryType; kinds.PolygonGeometry",
        "QVariant.Double",
        "from qgis.PyQt import sip",
        "Kind.TEXT, dialog.exec(), widget.width()",
    ],
)
def test_a_portable_spelling_passes(code):
    assert offences(IMPORTS + code) == []
