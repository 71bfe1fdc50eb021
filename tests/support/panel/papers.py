"""A small plan in a job, and the labels of its papers and layouts."""

from pathlib import Path

from qgis.core import QgsLayoutItemLabel, QgsLayoutPoint
from smernik.algorithms.frame.layouts.items import key_of, label_of
from smernik.algorithms.job.engine.papers import paper_makers, step_paper
from smernik.algorithms.job.stored.contents import LIST, JobFile
from smernik.algorithms.job.stored.step import Step
from smernik.formats.vfk.map_only import map_only
from support.jobs import computed
from support.maps.cadastre import RECORD, MadeUp, X, Y, box


def two_parcels(code=3):
    made = MadeUp(code).parcel("10/1", box(0, 0, 40, 20), area=800).parcel("11", box(0, 20, 40, 30), area=400)
    return made.reserve("10/2", "11/1")


def job_files(export, measured):
    rows = [f"{name};{Y + y};{X + x}" for name, (y, x) in measured.items()]
    listed = [JobFile("measured.csv", LIST, "\n".join(["id;y;x", *rows]).encode())] * bool(rows)
    return (JobFile("export.vfk", LIST, map_only(Path(export).read_bytes())), *listed)


def plan_step(typed="1 2", parcels=(), **parameters):
    rows = tuple({"parcel": number, "y": f"{Y + y}", "x": f"{X + x}", **more} for number, (y, x), more in parcels)
    return Step("geometric_plan", rows, {"TYPED_BOUNDARIES": typed, "RECORD": RECORD, **parameters})


def papers(export, measured, *steps, books=()):
    """Of the first step."""
    job = computed((*job_files(export, measured), *books), *steps)
    assert job.steps[0].computed, job.steps[0].messages
    return {part: step_paper(job, job.steps[0], part) for part in paper_makers(job.steps[0])}


def labels(paper):
    return {label.key: label for page in paper.pages for label in page.labels}


def items(layout):
    return {key_of(item): item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)}


def place_of(layout, key):
    return label_of(items(layout)[key])[1].at


def drag(layout, key, right, down):
    item = items(layout)[key]
    item.beginCommand("Move")
    item.attemptMove(QgsLayoutPoint(item.positionWithUnits().x() + right, item.positionWithUnits().y() + down))
    item.endCommand()
