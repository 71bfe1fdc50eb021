"""QGIS's own batch dialog, in a process of its own: Processing's settings and tasks would outlive the test."""

import os
import subprocess
import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingContext, QgsProject, QgsVectorLayer
from qgis.PyQt.QtTest import QTest

TESTS = Path(__file__).resolve().parents[1]
TABLES = ["cp1250_ids.csv", "extra_cell.csv", "title_row.xlsx"]


def test_a_batch_with_its_optional_outputs_left_blank(qgis_app, tmp_path):
    environment = os.environ | {"QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "profile")}
    done = subprocess.run(
        [sys.executable, __file__, tmp_path], env=environment, capture_output=True, text=True, check=False, timeout=120
    )
    assert done.stdout.endswith("2 layers loaded\n"), done.stderr
    assert sorted(path.name for path in tmp_path.glob("*.gpkg")) == ["0.gpkg", "2.gpkg"]
    assert [feature["id"] for feature in QgsVectorLayer(str(tmp_path / "0.gpkg")).getFeatures()] == ["Věž", "Kříž"]


def run_batch(folder):
    from processing.core.ProcessingConfig import ProcessingConfig
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from support.examples import EXAMPLES
    from support.files import CASES
    from support.qgis_tools import algorithm

    ProcessingConfig.initialize()
    dialog = BatchAlgorithmDialog(algorithm("polar_point"))
    panel = dialog.mainWidget()
    while panel.batchRowCount() < len(TABLES):
        panel.addRow()
    for row, name in enumerate(TABLES):
        values = {"POINTS": EXAMPLES / "classical" / "points.csv", "INPUT": CASES / "tables" / name}
        for key, path in values.items():
            panel.wrappers[row][panel.parameter_to_column[key]].setParameterValue(str(path), QgsProcessingContext())
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        output.setValue(str(folder / f"{row}.gpkg"))
    panel.checkLoadLayersOnCompletion.setChecked(True)
    dialog.runButton().click()
    # Newer releases run the rows as tasks.
    while dialog.cancelButton().isEnabled():
        QTest.qWait(20)
    print(QgsProject.instance().count(), "layers loaded", flush=True)
    os._exit(0)


if __name__ == "__main__":
    application = QgsApplication([], True)
    application.initQgis()
    sys.path[:1] = [
        str(TESTS),
        str(TESTS.parent / "scripts"),
        str(Path(QgsApplication.pkgDataPath()) / "python" / "plugins"),
    ]
    import checkout  # noqa: F401  (it loads the plugin)

    run_batch(Path(sys.argv[1]))
