"""Heights, the plane, local parts and clusters take turns until none of them places a point.

With no placed point, the largest connected part starts a local system. Without angles, that may be the mirror image of
the ground. Errors grow slowly: to 4 m in a simulated grid of 316 × 316 points 100 m apart, measured to 1 mgon and 3 mm
and known only at its corners.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...plane import from_complex, to_complex
from ...problems import Problem
from ..model import CONSTRAINED, FIXED, FREE, HEIGHT, NEEDS, PART_OF_AXIS, PLANE, Measured, Measurements, Network
from .causes import explain
from .clusters import Clusters, components, missing_parts, start_tetrahedron
from .heights import Slopes
from .links import Links, group_median, of_kind
from .plane.frame import Frame
from .plane.mirrors import grow_through_mirrors
from .plane.parts import Parts
from .plane.single import Grade

_ATTEMPTS = 3


class Approximation(NamedTuple):
    coordinates: Floats
    """(n, 3). The given ones are unchanged, and a part that could not be placed is NaN."""
    causes: dict[tuple[int, int], Problem]
    """By (point, part), for every free or constrained part that is NaN."""
    local: bool
    """No point had a position, or none had a height, so the system is an arbitrary one."""


def approximate(network: Network, used: Mask, progress: Callable[[float], None] = lambda _share: None) -> Approximation:
    """Returns approximate `coordinates` for the points that are to be adjusted and have none. `adjust` calls it itself.

    `network` is in metres and radians, with NaN for a coordinate that is missing. `used` is a mask of the measurements
    that may be used. `progress` is called with the share that is done, from 0 to 1. A position or height that cannot
    be found stays NaN, and `causes` says why.

    Point 1 lies 25 m from 501, at a bearing of 100 gon:

    >>> import numpy as np
    >>> from smernik.core.angles import GON
    >>> from smernik.core.network.approximation import approximate
    >>> from smernik.core.network.model import FIXED, FREE, UNUSED, Measured, Measurements, Network
    >>> kinds = [Measured.AZIMUTH, Measured.DISTANCE]
    >>> measured = Measurements.of(kinds, station=0, target=1, value=[100 * GON, 25], sigma=[0.001 * GON, 0.002])
    >>> coordinates = np.array([[100, 100, np.nan], [np.nan, np.nan, np.nan]])
    >>> roles = np.array([[FIXED, UNUSED], [FREE, UNUSED]])  # of each point's position, and of its height
    >>> network = Network(np.array(["501", "1"], dtype=object), coordinates, roles, measured)
    >>> approximate(network, used=np.array([True, True])).coordinates[1].round(3).tolist()
    [125.0, 100.0, nan]
    """
    coordinates = np.array(network.coordinates, dtype=float)
    missing = missing_parts(np.where(np.isfinite(coordinates), coordinates, np.nan))
    adjusted = np.isin(network.roles, (FREE, CONSTRAINED))
    wanted = adjusted & missing
    if not wanted.any():
        return Approximation(coordinates, {}, False)

    active = adjusted | ((network.roles == FIXED) & ~missing)
    measurements = _usable(network.measurements, used, active)
    levelled = _levelled(network.measurements.select(np.flatnonzero(used)), active)
    measurements = Measurements.joined([measurements, _usable(levelled, np.ones(len(levelled), dtype=bool), active)])
    work = np.where((active & ~missing)[:, PART_OF_AXIS], coordinates, np.nan)
    search, local = _best_search(measurements, work, wanted, network.roles == CONSTRAINED, progress)

    work = search.coordinates
    placed = ~missing_parts(work)
    filled = (wanted & placed)[:, PART_OF_AXIS] & ~np.isfinite(coordinates)
    coordinates[filled] = work[filled]
    causes = explain(network.ids, measurements, wanted, placed, search.parts, search.verdicts)
    progress(1.0)
    return Approximation(coordinates, causes, local)


def _best_search(
    measurements: Measurements, given: Floats, wanted: Mask, constrained: Mask, progress: Callable[[float], None]
) -> tuple[_Search, bool]:
    """A blunder that no spare measurement stopped bends all that follows. The next search comes to that place last."""
    late: set[int] = set()
    best = None
    for attempt in range(_ATTEMPTS):
        search = _Search(measurements, given.copy(), wanted, progress, len(given) if attempt else 0)
        links = search.main.links
        links.late = set(late)
        # The last one does not trust the orientation of a known station to carry the whole network.
        search.parts_first = attempt == _ATTEMPTS - 1
        local = search.run(constrained)
        misses = search.main.gross_misses() if links.conflict else 0
        score = misses + 5 * search.left()
        if best is None or score < best[0]:
            best = score, search, local
        is_refused = any(point not in search.main.at for point in links.conflict)
        if misses <= 2 and not is_refused:
            break
        late.update(links.conflict)
    return best[1:] if best else (search, local)


def _usable(measurements: Measurements, used: Mask, active: Mask) -> Measurements:
    blocked = (~active[measurements.ends] & NEEDS[measurements.kind][:, None]).any(axis=(1, 2))
    to_itself = (measurements.ends[:, 1:] == measurements.station[:, None]).any(axis=1)
    sound = np.isfinite(measurements.value + measurements.sigma) & (~to_itself | (measurements.kind >= Measured.Y))
    return measurements.select(np.flatnonzero(used & ~blocked & sound))


def _levelled(measurements: Measurements, active: Mask) -> Measurements:
    """Horizontal distances from the slope ones that cannot be adjusted, as a point of theirs has no role in height."""
    idle = measurements.select(np.flatnonzero(~active[measurements.ends, HEIGHT].all(axis=1)))
    slopes, zeniths = of_kind(idle, Measured.SLOPE_DISTANCE), of_kind(idle, Measured.ZENITH)
    zenith_of = dict(zip(zip(zeniths.station.tolist(), zeniths.target.tolist()), zeniths.value.tolist()))
    zenith = [zenith_of.get(ends, np.nan) for ends in zip(slopes.station.tolist(), slopes.target.tolist())]
    return Measurements.of(
        Measured.DISTANCE, slopes.station, slopes.target, slopes.value * np.sin(zenith), slopes.sigma
    )


class _Search:
    """Fills `coordinates` in place."""

    def __init__(
        self,
        measurements: Measurements,
        coordinates: Floats,
        wanted: Mask,
        progress: Callable[[float], None],
        reported: int,
    ) -> None:
        self.measurements, self.coordinates, self.wanted = measurements, coordinates, wanted
        self.slopes = Slopes(measurements)
        planar = measurements if wanted[:, PLANE].any() else measurements.select(np.arange(0))
        self.main = Frame(Links(len(coordinates), planar))
        self.parts, self.parts_first = Parts(self.main), False
        self.verdicts: dict[tuple[int, int], Grade] = {}
        self._progress, self._reported = progress, reported
        self.main.report = self._report

    def _report(self, placed: int) -> None:
        self._reported = max(self._reported, placed)
        self._progress(self._reported / len(self.coordinates))

    def left(self) -> int:
        return int((self.wanted & missing_parts(self.coordinates)).sum())

    def run(self, constrained: Mask) -> bool:
        """Whether a local system was started."""
        coordinates, clusters = self.coordinates, None
        self._take_observed()
        measured = np.zeros(self.wanted.shape, dtype=bool)
        for part in (PLANE, HEIGHT):
            measured[self.measurements.ends[NEEDS[self.measurements.kind, part]], part] = True
        constrained = constrained & measured
        is_local = missing_parts(coordinates).all(axis=0) & constrained.any(axis=0)
        is_slope = (self.measurements.kind == Measured.SLOPE_DISTANCE) & (self.measurements.lift == 0)
        if is_local.all() and is_slope.all():
            start_tetrahedron(self.measurements, coordinates)
        if is_local[HEIGHT] and np.isnan(coordinates[:, 2]).all():
            self._start_heights(constrained[:, HEIGHT])
        if (self.measurements.kind == Measured.AZIMUTH).any() or (self.measurements.kind == Measured.DY).any():
            self.main.orient_by_azimuths()
        while True:
            left = self.left()
            self._report(len(self.main.at))
            self.slopes.carry(coordinates, by_coordinates=False)
            if self.wanted[:, PLANE].any():
                self._place_in_plane(constrained[:, PLANE] & is_local[PLANE])
            self.slopes.carry(coordinates)
            if self.left() == left or not self._has_new_lengths():
                if not self.left():
                    break
                left = self.left()
                clusters = clusters or Clusters(self.measurements, coordinates)
                clusters.solve()
                self.verdicts = clusters.verdicts
                if self.left() == left:
                    break
        return bool((is_local & ~missing_parts(coordinates).all(axis=0)).any())

    def _has_new_lengths(self) -> bool:
        ends = self.slopes.reduce(self.coordinates[:, 2], self.main.links)
        self.main.wake(ends)
        return any(point not in self.main.at for point in ends)

    def _take_observed(self) -> None:
        for axis, kind in enumerate((Measured.Y, Measured.X, Measured.Z)):
            own = of_kind(self.measurements, kind)
            column = self.coordinates[:, axis]
            column[:] = np.where(np.isnan(column), group_median(own.target, own.value, len(column)), column)

    def _start_heights(self, constrained: Mask) -> None:
        """A constrained point of the largest connected group gets the height 0."""
        ends = self.measurements.ends[NEEDS[self.measurements.kind, HEIGHT]]
        label = components(len(constrained), ends[:, 0], ends[:, 1])
        self.coordinates[(np.bincount(label)[label] * constrained).argmax(), 2] = 0.0

    def _place_in_plane(self, local_datum: Mask) -> None:
        main, plane = self.main, self.coordinates[:, :2]
        self._has_new_lengths()
        known = np.flatnonzero(np.isfinite(plane).all(axis=1))
        positions = zip(known.tolist(), to_complex(plane[known]).tolist())
        main.adopt({point: position for point, position in positions if point not in main.at}, given=True)
        if self.parts_first:
            self.parts.place()
        grow_through_mirrors(main)
        self.parts.place()
        if not main.at and self.parts.start_local_system(set(np.flatnonzero(local_datum).tolist())):
            self.parts.place()
        points = list(main.at)
        plane[points] = from_complex(np.array(list(main.at.values()), dtype=complex))
