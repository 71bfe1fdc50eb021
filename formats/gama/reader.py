"""Reads a gama-local file into a network. See docs/files/gama-files.md.

Where Gama's manual is silent, a file means what it means to gama-local 2.33:

- Within one <point>, `fix` wins over `adj`. A point with no role is not used.
- An <azimuth> counts from north, wherever the axes point. A zenith angle over 200 gon is of the second face.
- A <dh> with no `stdev` has `sigma-apr` × √`dist` mm, with `dist` in km.
- `distance-stdev="a b c"` is a + b·D^c mm, with D in km. Defaults hold within their <points-observations>.
- A <cov-mat> wins over `stdev` and the defaults.
- Observed <coordinates> also replace the point's own, even those of a fixed point.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.angles import DEGREE, FULL, GON, wrap
from ...core.arrays import Floats, Indices, Mask, Texts, number_rows, texts
from ...core.network.model import IS_ANGULAR, Measured, Measurements, Network
from ...core.problems import Problem, RowNotes, SurveyError, problem
from .document import Document
from .grammar import ARCSECOND, CC, MILLIMETRE, north_bearing
from .rows import Written
from .values import LARGEST, listed

_LENGTHS = (Measured.DISTANCE, Measured.SLOPE_DISTANCE)


@dataclass(frozen=True)
class GamaFile:
    network: Network
    """Failed measurements keep their rows, also in correlated blocks. Their value or sigma may be NaN."""
    description: str
    sigma_apr: float
    confidence: float
    a_priori: bool
    tolerance: float
    """In metres."""
    axes_xy: str
    mirrored: bool
    """The network's y is the negative of the file's, so that angles turn from +X towards +Y."""
    lines: Indices
    notes: RowNotes
    warnings: list[Problem]
    in_degrees: bool


def read_gama(data: bytes, progress: Callable[[float], None] = lambda _share: None) -> GamaFile:
    """Returns the `network` of a gama-local file, with the file's parameters and the `notes` on its measurements.

    `data` are the file's bytes. The network is in metres and radians, also where the file has gon, cc or millimetres.
    `progress` is called with the share that is done, from 0 to 1. A bad measurement fails in `notes`, so pass those on
    to `adjust`. Raises `SurveyError` for a file that cannot be read.

    >>> from smernik.formats.gama.reader import read_gama
    >>> gama = read_gama(b'''<gama-local><network><points-observations>
    ...     <point id="501" z="200" fix="z"/> <point id="1" adj="z"/>
    ...     <height-differences><dh from="501" to="1" val="1.5" stdev="2"/></height-differences>
    ... </points-observations></network></gama-local>''')
    >>> measured = gama.network.measurements
    >>> gama.network.ids.tolist(), measured.value.tolist(), measured.sigma.round(3).tolist()
    (['501', '1'], [1.5], [0.002])
    """
    document = Document()
    document.read(data, progress)
    written = document.rows.columns()
    progress(1.0)
    kind = written.kind
    sets = np.array(document.sets, dtype=float).reshape(-1, 4)
    own_set = np.searchsorted(sets[:, 0], np.arange(len(kind)), side="right") - 1
    ids, coordinates, roles, positions = document.points.table(list(document.rows.names), lambda: progress(1.0))
    progress(1.0)
    set_station = positions[sets[:, 1].astype(np.intp)][own_set]
    station, target, back = _ends(written, positions, set_station)

    value = written.value * np.where(IS_ANGULAR[kind], np.where(written.in_degrees, DEGREE, GON), 1.0)
    is_y = np.isin(kind, (Measured.Y, Measured.DY)) & document.mirrored
    second_face = (kind == Measured.ZENITH) & (value > FULL / 2) & (value < FULL)
    value[is_y] *= -1
    value[second_face] = FULL - value[second_face]
    azimuth = (kind == Measured.AZIMUTH) & ~np.isnan(value)
    value[azimuth] = wrap(value[azimuth] + north_bearing(document.axes_xy, document.mirrored))
    if document.mirrored:
        coordinates[:, 0] = 0.0 - coordinates[:, 0]

    unit = np.where(IS_ANGULAR[kind], np.where(written.in_degrees, ARCSECOND, CC), MILLIMETRE)
    sigma, correlated = document.covariances.split(np.where(is_y | second_face, -unit, unit))
    by_length = np.isnan(sigma) & np.isnan(written.stdev) & ~np.isnan(written.dist)
    sigma = np.where(np.isnan(sigma), _deviations(document, written, sets[own_set, 3].astype(np.intp)) * unit, sigma)

    lift = np.where(np.isnan(written.from_dh), sets[own_set, 2], written.from_dh) - np.nan_to_num(written.to_dh)
    lift[~np.isin(kind, (Measured.SLOPE_DISTANCE, Measured.ZENITH))] = 0.0
    direction = kind == Measured.DIRECTION
    circle = np.full(len(kind), -1, dtype=np.intp)
    circle[direction] = number_rows(own_set[direction], station[direction])
    measurements = Measurements(kind, station, target, value, sigma, back, circle, lift)

    warnings = [*document.warnings.values(), *document.points.warnings()]
    if garbled := [name for name in ids if "\ufffd" in name]:
        warnings.append(problem("gama_garbled_ids", ids=listed(garbled)))
    if by_length[: document.rows_before_sigma_apr].any():
        warnings.append(problem("gama_late_sigma"))
    if is_y.any() and any(0 < is_y[rows].sum() < len(rows) for rows, _ in correlated):
        warnings.append(problem("gama_mirrored_covariances"))
    return GamaFile(
        Network(ids, coordinates, roles, measurements, correlated),
        description="\n".join(filter(None, document.descriptions)),
        sigma_apr=document.sigma_apr,
        confidence=document.confidence,
        a_priori=document.a_priori,
        tolerance=document.tolerance_mm * MILLIMETRE,
        axes_xy=document.axes_xy,
        mirrored=document.mirrored,
        lines=written.line,
        notes=_notes(document, measurements, ids, direction & (set_station >= 0) & (station != set_station)),
        warnings=warnings,
        in_degrees=bool(2 * written.in_degrees.sum() > IS_ANGULAR[kind].sum()),
    )


def _ends(written: Written, positions: Indices, set_station: Indices) -> tuple[Indices, Indices, Indices]:
    station, target, back = positions[written.station], positions[written.target], positions[written.back]
    station = np.where(station < 0, set_station, station)
    angle = written.kind == Measured.ANGLE
    absent = {"from": station < 0, "to": ~angle & (target < 0), "bs": angle & (back < 0), "fs": target < 0}
    for name, rows in absent.items():
        if rows.any():
            raise SurveyError("gama_missing_attribute", line=int(written.line[rows][0]), name=name)
    return station, target, back


def _deviations(document: Document, written: Written, section: Indices) -> Floats:
    """In the file's units: each row's own, or else the default of its section."""
    default = np.array(document.angular_defaults).reshape(-1, len(Measured))[section, written.kind]
    length, levelled = np.isin(written.kind, _LENGTHS), written.kind == Measured.HEIGHT_DIFFERENCE
    a, b, c = np.array(document.distance_defaults).reshape(-1, 3)[section[length]].T
    with np.errstate(all="ignore"):
        default[length] = a + b * (written.value[length] / 1000) ** c
    default[levelled] = document.sigma_apr * np.sqrt(np.maximum(written.dist[levelled], 0))
    return np.where(np.isnan(written.stdev), default, written.stdev)


def _notes(document: Document, measured: Measurements, ids: Texts, other_station: Mask) -> RowNotes:
    notes = RowNotes(len(measured))
    kind, value, station = measured.kind, measured.value, measured.station
    for name, rows, written in document.rows.unreadable:
        notes.fail(rows, "gama_unreadable", name=name, value=texts(written))
    itself = np.flatnonzero((kind < Measured.Y) & ((station == measured.target) | (station == measured.back)))
    notes.fail(itself, "gama_to_itself", id=ids[station[itself]])
    notes.fail(other_station, "gama_other_station")
    notes.fail(np.isin(kind, _LENGTHS) & (value <= 0), "gama_bad_distance", value=value)
    notes.fail((kind == Measured.ZENITH) & ((value <= 0) | (value >= FULL)), "gama_bad_zenith", value=value)
    notes.fail(np.isnan(measured.sigma), "gama_no_stdev")
    notes.fail((measured.sigma < 1 / LARGEST) | (measured.sigma > LARGEST), "gama_bad_stdev")
    return notes
