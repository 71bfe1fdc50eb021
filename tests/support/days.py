"""Days as they come from the instrument, with their simulated truth."""

import csv
import math

from package import ROOT
from support.examples import VILLAGE

DAYS = ROOT / "tests" / "cases" / "days"
MONDAY, KNOWN = DAYS / "monday.zap", DAYS / "monday_known.txt"


def truth_of_the_day():
    rows = (line.split() for line in (DAYS / "day_truth.txt").read_text(encoding="utf-8").splitlines())
    return {name: tuple(map(float, place)) for name, *place in rows}


def truth_of_the_village():
    with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
        return {row["id"]: (float(row["y"]), float(row["x"])) for row in csv.DictReader(file)}


def worst_miss(points, truth):
    """In the plane, of rows that have `id`, `y` and `x`."""
    return max(math.dist((point["y"], point["x"]), truth[point["id"]][:2]) for point in points)


def not_ok(points):
    return {point["id"] for point in points if point["status"] != "ok"}
