"""Walks the elements of a file, checks their structure, and collects what they say."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ...core.network.model import Measured
from ...core.problems import Problem, SurveyError, problem
from ..markup import new_parser, parse, xml_text
from .covariance import Covariances
from .grammar import ANGULAR_DEFAULTS, ATTRIBUTES, AXES, CHILDREN, KINDS, LEFT_HANDED, POSITION, SETS, VECTOR
from .points import PointList
from .rows import Rows, check_attributes
from .values import Attributes, choice, number, number_between, shown

_OBSERVATIONS = {
    parent: {name: int(KINDS[name]) for name in children if name in KINDS} for parent, children in CHILDREN.items()
}
_WITH_TEXT = ("description", "cov-mat")


class ObservationSet(NamedTuple):
    first_row: int
    station: int
    from_dh: float
    section: int


class Document:
    def __init__(self) -> None:
        self.axes_xy, self.mirrored = "ne", False
        self.sigma_apr, self.confidence, self.tolerance_mm, self.a_priori = 10.0, 0.95, 1000.0, False
        self.descriptions: list[str] = []
        self.points, self.rows, self.covariances = PointList(), Rows(), Covariances()
        self.sets: list[ObservationSet] = []
        self.angular_defaults: list[list[float]] = []
        """For each <points-observations>, by kind of measurement."""
        self.distance_defaults: list[list[float]] = []
        """For each <points-observations>: a, b and c."""
        self.rows_before_sigma_apr = 0
        self.warnings: dict[str, Problem] = {}
        """The first of each kind."""
        self._parser = new_parser()
        self._open = [""]
        self._text: list[str] = []
        self._has_network = False
        self._matrix: tuple[Attributes, int] | None = None
        """The attributes and line of the open set's <cov-mat>."""

    def read(self, data: bytes, progress: Callable[[float], None]) -> None:
        parser, opened, text, rows = self._parser, self._open, self._text, self.rows
        add_kind, add_line, add_attributes = rows.kinds.append, rows.lines.append, rows.attributes.append
        expected: dict[str, int] = {}
        in_observation = False

        # Nearly every element is an observation, so these two do the least they can for one.
        def start(name: str, attributes: Attributes) -> None:
            nonlocal expected, in_observation
            if in_observation:
                raise self._misplaced(name, opened[-1])
            if text:
                self._check_text()
            if name in expected:
                add_kind(expected[name])
                add_line(parser.CurrentLineNumber)
                add_attributes(attributes)
                in_observation = True
            else:
                self._start(name, attributes, parser.CurrentLineNumber)
                expected = _OBSERVATIONS.get(name, {})
            opened.append(name)

        def end(name: str) -> None:
            nonlocal expected, in_observation
            opened.pop()
            if in_observation:
                in_observation = False
            else:
                self._end(name)
                expected = {}

        def characters(piece: str) -> None:
            if not piece.isspace() or opened[-1] in _WITH_TEXT:
                text.append(piece)

        def after_piece(share: float) -> None:
            rows.convert()
            progress(share)

        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, characters
        try:
            if not (source := xml_text(data)).strip():
                raise SurveyError("gama_empty")
            parse(parser, source, "gama-local", after_piece)
        finally:
            # The handlers and the parser refer to each other, which would keep the file's text in memory.
            parser.StartElementHandler = parser.EndElementHandler = parser.CharacterDataHandler = None
        if not self._has_network:
            raise SurveyError("gama_empty")

    def _start(self, name: str, attributes: Attributes, line: int) -> None:
        parent = self._open[-1]
        if name not in CHILDREN.get(parent, ()):
            raise self._misplaced(name, parent)
        if self._matrix:
            raise SurveyError("gama_after_cov", line=line, element=name)
        if name == "parameters":
            self._parameters(attributes, line)
        elif not ATTRIBUTES[name].issuperset(attributes):
            check_attributes(name, attributes, line)
        if name == "point":
            self.points.declare(attributes, line)
            if parent == "coordinates":
                self._observed_point(attributes, line)
        elif name in SETS:
            from_dh = number_between(attributes, "from_dh", line, 0.0, -math.inf, math.inf)
            station = self.rows.names[attributes.get("from", "")]
            self.sets.append(ObservationSet(len(self.rows), station, from_dh, len(self.angular_defaults) - 1))
        elif name == "vec":
            self._vector(attributes, line)
        elif name == "cov-mat":
            self._matrix = attributes, line
        elif name == "points-observations":
            self._defaults(attributes, line)
        elif name == "network":
            self._network(attributes, line)

    def _end(self, name: str) -> None:
        if name in _WITH_TEXT:
            text = "".join(self._text)
            self._text.clear()
            if self._matrix:
                attributes, line = self._matrix
                self.covariances.add(attributes, text, range(self.sets[-1].first_row, len(self.rows)), line)
            else:
                self.descriptions.append(text.strip())
        elif self._text:
            self._check_text()
        if name in SETS:
            self._matrix = None

    def _check_text(self) -> None:
        """Stray text is often an observation that lost its `<`."""
        if self._open[-1] not in _WITH_TEXT:
            text = shown(" ".join("".join(self._text).split()))
            raise SurveyError("gama_stray_text", line=self._parser.CurrentLineNumber, text=text)

    def _misplaced(self, name: str, parent: str) -> SurveyError:
        if not parent:
            return SurveyError("gama_other_xml", element=shown(name))
        return SurveyError("gama_misplaced", line=self._parser.CurrentLineNumber, element=shown(name), parent=parent)

    def _warn(self, warning: Problem) -> None:
        self.warnings.setdefault(warning.code, warning)

    def _network(self, attributes: Attributes, line: int) -> None:
        if self._has_network:
            raise SurveyError("gama_two_networks", line=line)
        self._has_network = True
        self.axes_xy = choice(attributes, "axes-xy", line, "ne", AXES)
        angles = choice(attributes, "angles", line, "left-handed", ("left-handed", "right-handed"))
        self.mirrored = (self.axes_xy in LEFT_HANDED) != (angles == "left-handed")

    def _parameters(self, attributes: Attributes, line: int) -> None:
        sigma_apr = number_between(attributes, "sigma-apr", line, self.sigma_apr, 0, math.inf)
        if sigma_apr != self.sigma_apr:
            self.sigma_apr, self.rows_before_sigma_apr = sigma_apr, len(self.rows)
        self.confidence = number_between(attributes, "conf-pr", line, self.confidence, 0, 1)
        self.tolerance_mm = number_between(attributes, "tol-abs", line, self.tolerance_mm, 0, math.inf)
        if "sigma-act" in attributes:
            self.a_priori = choice(attributes, "sigma-act", line, "", ("aposteriori", "apriori")) == "apriori"
        if "latitude" in attributes or "ellipsoid" in attributes:
            self._warn(problem("gama_ellipsoid_ignored", line=line))
        if unknown := [name for name in attributes if name not in ATTRIBUTES["parameters"]]:
            self._warn(problem("gama_unknown_parameter", line=line, names=shown(", ".join(unknown))))

    def _defaults(self, attributes: Attributes, line: int) -> None:
        angular = [math.nan] * len(Measured)
        for name, kind in ANGULAR_DEFAULTS.items():
            angular[kind] = number_between(attributes, name, line, math.nan, -math.inf, math.inf)
        written = attributes.get("distance-stdev", "")
        terms = [number(term) for term in written.split()]
        if len(terms) > 3 or any(map(math.isnan, terms)):
            raise SurveyError("gama_distance_stdev", line=line, value=shown(written))
        self.angular_defaults.append(angular)
        self.distance_defaults.append(terms + [math.nan, 0.0, 1.0][len(terms) :])

    def _observed_point(self, attributes: Attributes, line: int) -> None:
        if attributes.keys().isdisjoint(POSITION):
            raise SurveyError("gama_nothing_observed", line=line, id=shown(attributes["id"]))
        for name, kind in POSITION.items():
            if name in attributes:
                self.rows.add(kind, line, {"from": attributes["id"], "to": attributes["id"], "val": attributes[name]})

    def _vector(self, attributes: Attributes, line: int) -> None:
        station, target = attributes.get("from", ""), attributes.get("to", "")
        for name, kind in VECTOR.items():
            self.rows.add(kind, line, {"from": station, "to": target, "val": attributes.get(name, "")})
        if number(attributes.get("from_dh", "0")) != number(attributes.get("to_dh", "0")):
            self._warn(problem("gama_vector_heights", line=line))
