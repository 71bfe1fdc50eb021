"""Tables for the classical tasks, measured from true points without the code under test."""

import numpy as np
from smernik.core.arrays import texts
from smernik.core.classical.chain import solve_rows
from smernik.core.classical.hansen import HANSEN
from smernik.core.classical.intersection import BY_ANGLES, BY_BEARINGS, BY_DISTANCES
from smernik.core.classical.iterative import iterative_figure
from smernik.core.classical.polar import POLAR
from smernik.core.classical.resection import RESECTION
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes

GON = np.pi / 200
_RAYS = {"angle_a": "point_a ref_a target", "angle_b": "point_b ref_b target"}
TASKS = {
    # The figure, and the points between which each value is measured: three for an angle, two for a distance.
    "polar": (POLAR, {"angle": "station ref target", "distance": "station target"}),
    "bearings": (BY_BEARINGS, _RAYS),
    "iterative": (iterative_figure(10.0, 1e-6 * GON), _RAYS),
    "angles": (BY_ANGLES, {"angle_a": "point_a point_b target", "angle_b": "point_b point_a target"}),
    "distances": (BY_DISTANCES, {"dist_a": "point_a target", "dist_b": "point_b target"}),
    "resection": (RESECTION, {"angle_ab": "target point_a point_b", "angle_bc": "target point_b point_c"}),
    "hansen": (
        HANSEN,
        {
            "angle_1": "target_p point_a point_b",
            "angle_2": "target_p target_q point_a",
            "angle_3": "target_q point_b target_p",
            "angle_4": "target_q point_a point_b",
        },
    ),
}


def roles_of(task):
    """The given roles, then the new ones: the order in which the tests write a row."""
    figure = TASKS[task][0]
    return (*figure.given, *figure.new)


def clockwise(at, start, end):
    """Where `start` is NaN, the bearing."""
    zero, aim = (np.arctan2((to - at)[..., 0], (to - at)[..., 1]) for to in (start, end))
    return (aim - np.nan_to_num(zero)) % (2 * np.pi)


def measure(task, at):
    """Exact values from arrays of true positions by role."""
    values = {}
    for name, roles in TASKS[task][1].items():
        ends = [at[role] for role in roles.split()]
        values[name] = clockwise(*ends) if len(ends) == 3 else np.linalg.norm(ends[1] - ends[0], axis=1)
    if task in ("angles", "distances"):
        values["side"] = np.where(clockwise(at["point_a"], at["point_b"], at["target"]) < np.pi, 1.0, -1.0)
    if task == "angles":
        values |= {name: np.minimum(values[name], 2 * np.pi - values[name]) for name in ("angle_a", "angle_b")}
    return values


def table(task, truth, rows):
    """Columns for rows such as "A - P", where "-" is an empty id."""
    cells = [["" if cell == "-" else cell for cell in row.split()] for row in rows]
    ids = {role: texts([row[place] for row in cells]) for place, role in enumerate(roles_of(task))}
    at = {
        role: np.array([truth.get(name, (np.nan, np.nan)) for name in names], dtype=float).reshape(-1, 2)
        for role, names in ids.items()
    }
    return ids | measure(task, at)


def run(task, known, columns):
    notes = RowNotes(len(next(iter(columns.values()))))
    return solve_rows(TASKS[task][0], PointSet(list(known), list(known.values())), columns, notes), notes


def run_rows(task, known, rows, **values):
    """With the values typed in: angles in gon."""
    columns = table(task, {}, rows)
    for name, value in values.items():
        columns[name] = np.array(value, dtype=float).reshape(len(rows)) * (GON if "angle" in name else 1)
    return run(task, known, columns)


def noisy_copies(task, known, new, rows, copies, seed=1):
    """The table `copies` times over, with 1 mgon and 3 mm + 2 ppm of noise. A repeated reading repeats its error."""
    exact, random, errors = table(task, known | new, rows), np.random.default_rng(seed), {}
    columns = {name: np.tile(column, copies) for name, column in exact.items()}
    for role in roles_of(task):
        columns[role] = texts([f"{name}.{n}" if name in new else name for n in range(copies) for name in exact[role]])
    for name, roles in TASKS[task][1].items():
        for row in range(len(rows)):
            key = tuple(exact[role][row] for role in roles.split())
            sigma = 0.001 * GON if len(key) == 3 else 0.003 + 2e-6 * exact[name][row]
            columns[name][row :: len(rows)] += errors.setdefault(key, random.normal(0, sigma, copies))
    return columns


def codes(notes):
    found = notes.problems()
    return [[problem.code for problem in found.get(row, [])] for row in range(len(notes))]


def positions(solved):
    return dict(zip(solved.points.ids, solved.points.yx))
