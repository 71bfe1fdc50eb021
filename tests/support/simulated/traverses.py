"""Simulated traverses of every kind."""

import numpy as np
from smernik.core.fieldwork.reduction import reduce_observations
from smernik.core.fieldwork.scale import ScaleRule
from smernik.core.fieldwork.settings import FieldSettings
from smernik.core.fieldwork.traverse.survey import traverse_survey
from smernik.core.problems import RowNotes
from support.simulated.survey import noisy, observations, point_set, setup

KINDS = {
    "both": "both_oriented",
    "start": "one_oriented",
    "end": "one_oriented",
    "neither": "not_oriented",
    "closed": "closed",
    "open": "open",
}
KNOWN = ("A", "B", "OA", "OB", "OC")


def simulated(kind, random, new=4, bend=0.9, scale=lambda _point: 1.0):
    """The truth, the route and the rows without errors. Sides are 60 to 200 m, and turn by up to `bend` radians."""
    turns = random.uniform(-bend, bend, new + 1)
    if kind == "closed":
        turns = turns / 4 + 2 * np.pi / (new + 1)
    heading = random.uniform(0, 2 * np.pi) + np.cumsum(turns)
    sides = random.uniform(60, 200, new + 1)
    steps = np.column_stack([sides * np.sin(heading), sides * np.cos(heading), random.uniform(-6, 6, new + 1)])
    places = np.array([483000.91, 1231696.05, 500.0]) + np.vstack([np.zeros(3), np.cumsum(steps, axis=0)])
    route = ["A", *(str(501 + number) for number in range(new)), "B"]
    truth = dict(zip(route, map(tuple, places.tolist())))
    for name, station in (("OA", "A"), ("OB", "B"), ("OC", "A")):
        angle, reach = random.uniform(0, 2 * np.pi), random.uniform(300, 700)
        truth[name] = tuple(np.add(truth[station], [reach * np.sin(angle), reach * np.cos(angle), 10]).tolist())
    route = {"closed": [*route[:-1], "A"], "open": route[:-1]}.get(kind, route)
    sights = {station: [] for station in route}
    sights["A"] += ["OA", "OC"] if kind not in ("end", "neither") else []
    for start, end in zip(route, route[1:]):
        sights[start].append(end)
        sights[end].append(start)
    if kind in ("both", "end"):
        sights["B"].append("OB")
    if kind == "open":
        del sights[route[-1]]
    rows = []
    for station, targets in sights.items():
        rows += setup(truth, station, targets, random.uniform(0, 400), scale=scale(truth[station]))
    return truth, route, rows


def computed(truth, rows, route="", known=KNOWN, rules=None, **options):
    settings = FieldSettings(scale=ScaleRule(fixed=1.0), **({"rules": rules} if rules else {}))
    survey = reduce_observations(observations(rows), point_set(truth, known), RowNotes(len(rows)), settings)
    return traverse_survey(survey, settings, route, **options)


def spoil_angle(rows, station, ahead, gon):
    for row in rows:
        if (row["station"], row["target"]) == (station, ahead):
            row["direction"] = (row["direction"] + gon) % 400


def spoil_side(rows, ends, metres):
    """Both ways alike, so that only the misclosure shows it."""
    for row in rows:
        if {row["station"], row["target"]} == set(ends):
            row["slope_dist"] += metres


def blunder_hits(kind, is_angle, trials, seed=1, bend=0.9):
    """Of the traverses that fail on one blunder: their number, how often it is named first, and how often at all."""
    random, failed, first, listed = np.random.default_rng(seed), 0, 0, 0
    for _ in range(trials):
        truth, route, rows = simulated(kind, random, int(random.integers(3, 9)), bend)
        rows, sign = noisy(rows, random), random.choice([-1, 1])
        truth = {key: np.add(value, [*random.normal(0, 0.01, 2), 0]) for key, value in truth.items()}
        if is_angle:
            place = random.integers(1, len(route) - 1)
            spoil_angle(rows, route[place], route[place + 1], sign * 10 ** random.uniform(-1, 2))
            wrong = route[place]
        else:
            place = random.integers(len(route) - 1)
            spoil_side(rows, route[place : place + 2], sign * 10 ** random.uniform(-0.2, 1.3))
            wrong = "–".join(route[place : place + 2])
        result = computed(truth, rows, ",".join(route))
        problems = result.verdicts[0].problems
        if any(one.code in ("angular_misclosure", "position_misclosure") for one in problems):
            alternatives = [name for one in problems for name in one.values.get("names", "").split(", ")]
            failed += 1
            first += result.traverses["suspect"][0] == wrong
            listed += wrong in (result.traverses["suspect"][0], *alternatives)
    return failed, first, listed
