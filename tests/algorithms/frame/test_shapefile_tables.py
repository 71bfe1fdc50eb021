"""A table that is saved as a Shapefile has no .shp."""

import pytest
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject
from support.qgis_tools import points, run

ROWS = [
    {"station": "160", "target": "64", "direction": 0.0},
    {"station": "160", "target": "P", "direction": 63.30265, "grid_dist": 1944.811},
]


def test_the_next_step_reads_it(tmp_path):
    reduced = run("reduce_observations", OBSERVATIONS=ROWS, OUTPUT=str(tmp_path / "reduced.shp"))["OUTPUT"]
    (point,) = run("polar_survey", POINTS=points(), OBSERVATIONS=reduced).rows()
    assert (point["y"], point["x"]) == pytest.approx((483000.91, 1231696.05), abs=1e-3)


def test_qgis_is_told_to_load_the_file_that_exists(tmp_path):
    loaded = QgsProcessingOutputLayerDefinition(str(tmp_path / "reduced.shp"), QgsProject.instance())
    result = run("reduce_observations", OBSERVATIONS=ROWS, OUTPUT=loaded)
    assert list(result.context.layersToLoadOnCompletion()) == [result["OUTPUT"]]
    assert len(result.rows()) == 2
