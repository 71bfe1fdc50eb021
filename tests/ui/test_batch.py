"""QGIS's own batch dialog."""

import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingContext, QgsProject, QgsVectorLayer
from support.files import CASES, EXAMPLES
from support.qgis_tools import algorithm


def test_a_batch_with_its_optional_outputs_left_blank(qgis_iface, qgis_app, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(QgsApplication.pkgDataPath()) / "python" / "plugins")
    from processing.core.ProcessingConfig import ProcessingConfig
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    ProcessingConfig.initialize()
    for name, module in sys.modules.items():
        if name.startswith("processing.") and getattr(module, "iface", False):
            monkeypatch.setattr(module, "iface", None)
    dialog = BatchAlgorithmDialog(algorithm("polar_point"))
    panel, tables = dialog.mainWidget(), ["cp1250_ids.csv", "extra_cell.csv", "title_row.xlsx"]
    while panel.batchRowCount() < len(tables):
        panel.addRow()
    for row, name in enumerate(tables):
        values = {"POINTS": str(EXAMPLES / "classical" / "points.csv"), "INPUT": str(CASES / "tables" / name)}
        for key, value in values.items():
            panel.wrappers[row][panel.parameter_to_column[key]].setParameterValue(value, QgsProcessingContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(tmp_path / f"{row}.gpkg")
        )
    panel.checkLoadLayersOnCompletion.setChecked(True)
    QgsProject.instance().clear()
    dialog.runAlgorithm()
    while not dialog.runButton().isEnabled():
        qgis_app.processEvents()

    assert sorted(path.name for path in tmp_path.glob("*.gpkg")) == ["0.gpkg", "2.gpkg"]
    assert [feature["id"] for feature in QgsVectorLayer(str(tmp_path / "0.gpkg")).getFeatures()] == ["Věž", "Kříž"]
    assert QgsProject.instance().count() == 2
    QgsProject.instance().clear()
