"""One traverse, computed and tested against its limits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...angles import GON
from ...arrays import Floats, Mask
from ...limits import exceeds
from ...plane import COINCIDENT, distance, length
from ...problems import Problem, SurveyError, problem
from ..settings import FieldSettings, Rules
from ..sightings import Survey
from .blunders import Suspect, suspects
from .closure import Closure, Distribution, Figure, close, heights
from .measurements import Legs, Readings, values
from .route import Route

BOTH_ENDS, ONE_END, NO_ORIENTATION, CLOSED, OPEN = "both_oriented", "one_oriented", "not_oriented", "closed", "open"
_ALTERNATIVES_NAMED = 4


@dataclass(frozen=True)
class Traverse:
    legs: Legs
    figure: Figure
    closure: Closure
    z: Floats
    height_gap: float

    @property
    def kind(self) -> str:
        if self.figure.is_open:
            return OPEN
        if self.legs.route[0] == self.legs.route[-1]:
            return CLOSED
        return (NO_ORIENTATION, ONE_END, BOTH_ENDS)[sum(self.figure.oriented)]

    @property
    def new(self) -> slice:
        """The places of the new points in the route."""
        return slice(1, None if self.figure.is_open else -1)


def solve(readings: Readings, route: Route, distribution: Distribution) -> Traverse:
    legs = readings.along(route)
    start, end = readings.known_yx[[route[0], route[-1]]]
    is_ring = bool(legs.closing.parts and legs.angles[0].parts)
    figure = Figure(start, end, values(legs.angles), values(legs.sides), is_ring)
    if not any(figure.oriented) and not distance(start, end) > COINCIDENT:
        raise SurveyError("traverse_not_oriented", id=readings.survey.ids[route[0]])
    z, height_gap = heights(readings.known_z[route[0]], readings.known_z[route[-1]], values(legs.rises), figure.sides)
    return Traverse(legs, figure, close(figure, distribution), z, height_gap)


def misclosures(traverse: Traverse, rules: Rules) -> tuple[dict[str, float], list[Problem]]:
    """Each beside its limit, under the names of the output's fields; and those that are over it."""
    problems = []
    figure, closure, height = traverse.figure, traverse.closure, traverse.height_gap
    total, position = float(figure.sides.sum()), float(length(closure.gap))
    count = int(np.isfinite(figure.angles).sum()) - figure.is_ring
    angular_limit = position_limit = height_limit = np.nan
    if np.isfinite(closure.angular):
        angular_limit = float(rules.at("traverse_angular", count)) * GON
    if np.isfinite(position):
        position_limit = float(rules.at("traverse_position", total))
        position_limit = float(rules.at("gross_difference")) if np.isnan(position_limit) else position_limit
    if np.isfinite(height):
        height_limit = float(rules.at("traverse_height", total))
    if exceeds(abs(closure.angular), angular_limit):
        problems.append(problem("angular_misclosure", misclosure=closure.angular, limit=angular_limit))
    if exceeds(position, position_limit):
        problems.append(problem("position_misclosure", misclosure=position, limit=position_limit))
    if exceeds(abs(height), height_limit):
        problems.append(problem("height_misclosure", misclosure=height, limit=height_limit))
    summary = {
        "angles": count,
        "length": total,
        "mis_angle": closure.angular,
        "angle_lim": angular_limit,
        "mis_y": closure.gap[0],
        "mis_x": closure.gap[1],
        "mis_pos": position,
        "pos_lim": position_limit,
        "mis_z": height,
        "z_lim": height_limit,
    }
    return summary, problems


class Verdict:
    """`summary` has the misclosures and limits; `problems` those that hold for all the points."""

    def __init__(self, traverse: Traverse, survey: Survey, settings: FieldSettings, tick: Callable[[], None]) -> None:
        self.traverse, self.ids = traverse, survey.ids[traverse.legs.route]
        self.summary, self.problems = misclosures(traverse, settings.rules)
        self._test_geometry(settings.rules)
        unsteady = self._test_repeats(settings.rules)
        self.suspect: Suspect | None = None
        if self._fails(traverse.closure):
            self._blame(settings, unsteady, tick)

    def _test_geometry(self, rules: Rules) -> None:
        figure, total = self.traverse.figure, self.summary["length"]
        limit = float(rules.at("open_traverse_length" if figure.is_open else "traverse_length"))
        self.summary["length_lim"] = limit
        if exceeds(total, limit):
            self.problems.append(problem("traverse_too_long", length=total, limit=limit))
        if figure.is_open:
            breaks, most = len(figure.sides) - 1, float(rules.at("open_traverse_breaks"))
            if exceeds(breaks, most):
                self.problems.append(problem("too_many_breaks", count=breaks, limit=most))

    def _test_repeats(self, rules: Rules) -> Mask:
        """Compares the two ways of each side, and the setups of each station. Marks the doubtful angles and sides."""
        legs, sides, ids = self.traverse.legs, self.traverse.figure.sides, self.ids
        shorter = np.minimum(np.r_[sides[0], sides], np.r_[sides, sides[-1]])
        past = []
        for measured, key, reach, unit, code in (
            (legs.angles, "repeated_angle", shorter, GON, "angles_differ"),
            (legs.sides, "repeated_distance", sides, 1.0, "two_way_distances_differ"),
            (legs.rises, "height_difference", sides, 1.0, "two_way_heights_differ"),
        ):
            spread = np.array([one.spread for one in measured])
            limit = rules.at(key, reach) * unit if np.isfinite(spread).any() else spread
            past.append(exceeds(spread, limit))
            for place in np.flatnonzero(past[-1]).tolist():
                ends = {"first": ids[place], "second": ids[min(place + 1, len(sides))]}
                self.problems.append(problem(code, **ends, difference=spread[place], limit=limit[place]))
        return np.r_[past[0], past[1]]

    def _fails(self, closure: Closure) -> bool:
        limits = self.summary
        return bool(
            exceeds(abs(closure.angular), limits["angle_lim"]) | exceeds(length(closure.gap), limits["pos_lim"])
        )

    def _blame(self, settings: FieldSettings, unsteady: Mask, tick: Callable[[], None]) -> None:
        figure, ids = self.traverse.figure, self.ids
        if not any(figure.oriented):
            self.problems.append(problem("blunder_cannot_be_found"))
            return
        found = [
            one for one in suspects(figure, settings.precision, unsteady, tick) if not self._fails(close(one.mended))
        ]
        if not found:
            self.problems.append(problem("no_single_blunder"))
            return
        self.suspect = best = found[0]
        if not best.is_angle:
            ends = {"first": ids[best.place], "second": ids[best.place + 1]}
            self.problems.append(problem("suspect_side", **ends, error=best.error))
        elif best.place in (0, len(figure.sides)) and not figure.is_ring:
            self.problems.append(problem("suspect_orientation", id=ids[best.place], error=best.error))
        else:
            self.problems.append(problem("suspect_angle", id=ids[best.place], error=best.error))
        alternatives = found[1:]
        for is_angle, code in ((True, "alternative_angles"), (False, "alternative_sides")):
            names = [self.name_of(alternative) for alternative in alternatives if alternative.is_angle == is_angle]
            if names:
                more = ["…"] if len(names) > _ALTERNATIVES_NAMED else []
                self.problems.append(problem(code, names=", ".join(names[:_ALTERNATIVES_NAMED] + more)))

    def name_of(self, suspect: Suspect) -> str:
        return "–".join(self.ids[suspect.place : suspect.place + (1 if suspect.is_angle else 2)])
