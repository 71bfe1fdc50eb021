"""Follows docs/tutorial.md, and finds each number that it gets in the text."""

import math
import re

import pytest
from package import ROOT
from qgis.core import QgsFeatureRequest, QgsProject
from smernik.ui.example import SURVEY, example_points
from support.qgis_tools import run

TEXT = " ".join((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").split())


@pytest.fixture
def survey(qgis_app):
    return run("compute_survey", **SURVEY)


def test_the_survey_and_its_blunder(survey):
    quoted = re.findall(r"`((?:Rows|village.zap, line).*?)`", TEXT)
    assert len(quoted) == 2 and all(sentence in survey.log for sentence in quoted)
    for name, output in (("Computed points", "OUTPUT"), ("Bearing lines", "LINES"), ("Error ellipses", "ELLIPSES")):
        assert f"*{name} – Compute survey* | {survey.layer(output).featureCount()} |" in TEXT
    assert f"enlarged {survey.rows('ELLIPSES')[0]['scale']:g}×" in TEXT
    assert "| 5007 | {y:.4f} | {x:.4f} | {m_xy:.4f} |".format(**survey.by_id()["5007"]) in TEXT
    for heading in ("Findings", "Adjusted points"):
        assert f"*{heading}*" in TEXT and f">{heading}<" in survey.report


def test_the_resection(user, survey):
    station = survey.by_id()["5007"]
    user.choose_layer(user.panel.known, example_points(QgsProject.instance()))
    typed = re.search(r"\| (4005) \| (\d+) \| (\d+) \| (\S+) \| (\S+) \| (\d+) \|", TEXT).groups()
    user.task("resection", **dict(zip(("point_a", "point_b", "point_c", "angle_ab", "angle_bc", "target"), typed)))
    miss = math.dist(user.point, (station["y"], station["x"]))
    assert "Y {:.3f}, X {:.3f}, which is {:.2f} m".format(*user.point, miss) in TEXT
    user.fill(angle_ab=re.search(r"\*Angle A→B\* to ([\d.]+)\. ", TEXT)[1])
    miss = math.dist(user.point, (station["y"], station["x"]))
    assert "Y {:.3f}, X {:.3f}, {:.0f} mm from".format(*user.point, 1000 * miss) in TEXT


def test_the_stake_out(survey):
    points = survey.layer()
    points.selectByExpression(re.search(r"`(id IN .*?)`", TEXT)[1])
    marks = points.materialize(QgsFeatureRequest(points.selectedFeatureIds()))
    sheet = run("stake_out", POINTS=points, TARGETS=marks, STATION="5002", REF="5003")
    assert len(sheet.rows("RESULTS")) == 3
    for row in sheet.rows("RESULTS"):
        assert "| {target} | {angle:.4f} | {distance:.3f} | {chainage:.3f} | {offset:.3f} |".format(**row) in TEXT
    assert re.search(r"distance to 5003 is (\S+) m", TEXT)[1] in sheet.report


def test_the_coordinate_list(survey, tmp_path):
    run("export_coordinates", POINTS=survey.layer(), OUTPUT=str(tmp_path / "village.txt"))
    lines = (tmp_path / "village.txt").read_text(encoding="utf-8").splitlines()
    assert f"has {len(lines)} lines, and starts: ```text {' '.join(' '.join(lines[:2]).split())} ```" in TEXT
