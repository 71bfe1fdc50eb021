"""A script's way from a field book to points, with the core alone."""

import csv
import math

import numpy as np
from smernik.core.fieldwork.jobs.whole import compute_survey
from smernik.core.points import PointSet
from smernik.formats.fieldbooks.detect import read_field_book
from support.examples import VILLAGE


def test_the_village():
    listed = [line.split() for line in (VILLAGE / "known_points.txt").read_text(encoding="utf-8").splitlines()]
    listed = [row for row in listed if row and row[0].isdigit()]
    values = np.array([row[1:4] for row in listed], dtype=float)
    book = read_field_book((VILLAGE / "village.zap").read_text(encoding="utf-8"))
    job = compute_survey(book.observations, PointSet([row[0] for row in listed], values[:, :2], values[:, 2]))

    with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
        truth = {row["id"]: (float(row["y"]), float(row["x"])) for row in csv.DictReader(file)}
    assert max(math.dist(yx, truth[name]) for name, yx in zip(job.points.id, job.points.yx)) < 0.02
    assert len(job.points) == 309 and not job.point_notes.warned.any()
    (finding,) = job.findings
    assert (finding.cause.value, finding.station, finding.point) == ("reading", "5007", "4005")
    assert book.lines[finding.row] == 388
