"""Turns recorded rows into sightings: one for each target of each setup, with faces and sets averaged."""

from __future__ import annotations

import numpy as np

from ..angles import GON, signed, wrap
from ..arrays import (
    Floats,
    Indices,
    Mask,
    Texts,
    first_of_group,
    group_mean,
    number_distinct,
    number_rows,
    take,
    texts,
)
from ..limits import Limits, exceeds
from ..points import PointSet
from ..points.codes import all_codes
from ..points.index import UNKNOWN, note_ambiguous
from ..problems import RowNotes, problem
from ..reading.gate import doubt_pole_heights
from .faces import circle_turns, to_face_one
from .observations import DETAIL, LENGTH_COLUMNS, MEASURED_COLUMNS, ORIENTATION, Observations
from .scale import curvature_and_refraction
from .settings import FieldSettings
from .sightings import Reading, Setups, Sightings, Survey

_ROLES = {"": "", ORIENTATION: ORIENTATION, DETAIL: DETAIL}


@np.errstate(all="ignore")
def reduce_observations(
    recorded: Observations,
    known: PointSet,
    notes: RowNotes,
    settings: FieldSettings,
    *,
    apart: Indices | None = None,
    left_out: Mask | None = None,
) -> Survey:
    """Rows that cannot be used fail in `notes`, and give no sighting.

    Rows are averaged only if they have the same number in `apart`, and the same readings in `left_out`.
    """
    left_out = np.zeros((len(recorded), len(Reading)), dtype=bool) if left_out is None else left_out
    recorded = _without_zero_distances(recorded)
    _screen(recorded, notes)
    doubt_supports(recorded, settings.rules.limits, notes)
    station, target, ids = _number_points(recorded, known, notes)
    notes.fail(station == target, "same_point", id=recorded.station, first="station", second="target")
    rows = np.flatnonzero(~notes.unused)
    table, station, target = recorded.select(rows), station[rows], target[rows]
    setup_of_row = recorded.number_setups()
    setup = number_rows(setup_of_row[rows])
    role = texts([_ROLES[word.lower()] for word in table.role.tolist()])
    first_of_setup = first_of_group(setup, setup.max(initial=-1) + 1)

    pointing = number_rows(setup, target)
    direction, zenith, second = to_face_one(table.direction, table.zenith, pointing, pointing.max(initial=-1) + 1)
    turns = circle_turns(direction, second, pointing, setup)
    notes.remark(rows[turns != 0], "circle_turned", angle=wrap(turns[turns != 0]))
    along, right = np.nan_to_num(table.off_along), np.nan_to_num(table.off_right)
    # The instrument height may stand only in a row that is left out.
    h_station, h_target = _filled_down(recorded.h_station, setup_of_row)[rows], table.h_target
    alike = [pointing, number_distinct(role.tolist())[0], np.nan_to_num(h_target, nan=-1e9), along, right]
    alike += [*(left_out[rows].T if left_out.any() else ()), *(() if apart is None else (apart[rows],))]
    group = number_rows(*alike)
    first = first_of_group(group, count := group.max(initial=-1) + 1)

    # The slope distance is the raw one: an instrument's own horizontal distance may hold a scale already.
    distance = _first_known(table.slope_dist * np.sin(zenith), table.distance)
    level = _first_known(distance, table.grid_dist)
    rise = _first_known(table.slope_dist * np.cos(zenith), level / np.tan(zenith)) + curvature_and_refraction(level)
    setup_h_station = h_station[first_of_setup]
    bare = np.isnan(setup_h_station) & (np.bincount(setup, np.isfinite(h_target), len(first_of_setup)) == 0)
    setup_h_station = np.where(bare, 0.0, setup_h_station)
    lift = np.nan_to_num(h_station) - np.where(bare[setup], 0.0, h_target)
    # With no distance there is no prism: a spire's target height really is 0.
    unwanted = _no_height_wanted(h_station, h_target, setup) & np.isfinite(rise) & (not settings.zero_is_a_height)
    lift[unwanted] = np.nan
    dh = rise + lift

    direction, diff_dir, directions = _averaged(direction - turns, group, count, circular=True)
    zenith, diff_zen, zeniths = _averaged(zenith, group, count)
    _, diff_dist, distances = _averaged(_first_known(table.grid_dist, distance), group, count)
    sightings = Sightings(
        setup[first],
        station[first],
        target[first],
        all_codes(group, table.code, count),
        role[first],
        direction,
        zenith,
        group_mean(group, table.slope_dist, count),
        group_mean(group, distance, count),
        group_mean(group, table.grid_dist, count),
        group_mean(group, dh, count),
        group_mean(group, lift, count),
        h_station[first],
        h_target[first],
        along[first],
        right[first],
        directions,
        zeniths,
        distances,
        diff_dir,
        diff_zen,
        diff_dist,
        settings.precision_of(rows[first]),
    )
    own_notes = _tested(sightings, settings)
    own_notes.remark(unwanted[first], "zero_target_height")
    of_row, second_face = np.full(len(recorded), -1, dtype=np.intp), np.zeros(len(recorded), dtype=bool)
    row_turns = np.zeros(len(recorded))
    of_row[rows], second_face[rows], row_turns[rows] = group, second, turns
    # A doubt about a record must reach the points that are computed from it.
    own_notes.absorb(notes, np.where(notes.warned, of_row, -1))
    names = np.where(
        table.setup[first_of_setup] == "", np.arange(1, len(bare) + 1).astype(str), table.setup[first_of_setup]
    )
    setups = Setups(texts(names.tolist()), station[first_of_setup], setup_h_station)
    warnings = [problem("no_instrument_heights")] if np.isfinite(dh[bare[setup]]).any() else []
    return Survey(
        known, ids, setups, sightings, own_notes, of_row, second_face, row_turns, left_out[rows[first]], warnings
    )


def doubt_supports(recorded: Observations, limits: Limits, notes: RowNotes) -> None:
    """Warns of an instrument or a target that stands higher than anything could hold it."""
    on_prism = np.isfinite([getattr(recorded, name) for name in LENGTH_COLUMNS]).any(axis=0)
    doubt_pole_heights(recorded.h_station, recorded.h_target, on_prism, limits, notes)


def _without_zero_distances(recorded: Observations) -> Observations:
    """Beside another measured value, 0 means that no distance was measured, as it does in a field book."""
    lengths = {name: getattr(recorded, name) for name in LENGTH_COLUMNS}
    has_more = np.isfinite(recorded.direction) | np.any([column > 0 for column in lengths.values()], axis=0)
    kept = {name: np.where(has_more & (column == 0), np.nan, column) for name, column in lengths.items()}
    return Observations(**(recorded.columns() | kept))


def _screen(recorded: Observations, notes: RowNotes) -> None:
    for name in ("station", "target"):
        notes.fail(getattr(recorded, name) == "", "empty_value", column=name)
    notes.fail(
        np.array([word.lower() not in _ROLES for word in recorded.role.tolist()]), "bad_role", value=recorded.role
    )
    for name in LENGTH_COLUMNS:
        lengths = getattr(recorded, name)
        notes.fail(lengths <= 0, "distance_not_positive", column=name, value=lengths)
    notes.fail(np.isnan([getattr(recorded, name) for name in MEASURED_COLUMNS]).all(axis=0), "nothing_measured")
    notes.fail(np.abs(np.sin(recorded.zenith)) < 1e-9, "vertical_sight", zenith=recorded.zenith)


def _number_points(recorded: Observations, known: PointSet, notes: RowNotes) -> tuple[Indices, Indices, Texts]:
    named = np.column_stack([recorded.station, recorded.target])
    named[notes.skipped] = ""
    found = known.index.find(named.ravel()).reshape(-1, 2)
    new = found == UNKNOWN
    for ids, positions in zip(named.T, found.T):
        note_ambiguous(positions, ids, notes)
        known.screen(positions, notes)
    numbers, new_ids = number_distinct(named[new].tolist())
    found[new] = len(known) + numbers
    return found[:, 0], found[:, 1], np.concatenate([known.ids, texts(new_ids)])


def _first_known(preferred: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(preferred), otherwise, preferred)


def _filled_down(h_station: Floats, setup: Indices) -> Floats:
    """An instrument height holds until the setup gives another. Its first one holds from the start."""
    order = np.argsort(setup, kind="stable")
    heights, setups = h_station[order], setup[order]
    given = np.flatnonzero(np.isfinite(heights))
    latest = np.maximum.accumulate(np.where(np.isfinite(heights), np.arange(len(heights)), 0))
    initial = take(heights[given], first_of_group(setups[given], setup.max(initial=-1) + 1))
    filled = np.empty(len(heights))
    filled[order] = _first_known(np.where(setups[latest] == setups, heights[latest], np.nan), initial[setups])
    return filled


def _no_height_wanted(h_station: Floats, h_target: Floats, setup: Indices) -> Mask:
    """A target height of 0, unless every height in the setup is 0."""
    real = np.bincount(setup, (np.nan_to_num(h_target) != 0) | (np.nan_to_num(h_station) != 0))
    return (h_target == 0) & (real[setup] > 0)


def _averaged(values: Floats, group: Indices, count: int, *, circular: bool = False) -> tuple[Floats, Floats, Indices]:
    """The mean of each group, the range of its values, and their number."""
    given = np.isfinite(values)
    values, group = values[given], group[given]
    first = take(values, first_of_group(group, count))
    offsets = signed(values - first[group]) if circular else values - first[group]
    readings = np.bincount(group, minlength=count)
    repeats = readings[group] > 1
    low, high = np.full((2, count), np.nan)
    np.fmin.at(low, group[repeats], offsets[repeats])
    np.fmax.at(high, group[repeats], offsets[repeats])
    mean = first + group_mean(group, offsets, count)
    return wrap(mean) if circular else mean, high - low, readings


def _tested(sightings: Sightings, settings: FieldSettings) -> RowNotes:
    notes = RowNotes(len(sightings))
    length = _first_known(sightings.grid_dist, sightings.distance)
    notes.warn(np.isfinite(sightings.slope_dist) & np.isnan(length), "slope_without_zenith")
    if np.isfinite([sightings.diff_dir, sightings.diff_zen, sightings.diff_dist]).any():
        angular = (
            settings.rules.at(
                "repeated_angle",
                np.nan_to_num(length, nan=np.inf),
                tested=np.fmax(sightings.diff_dir, sightings.diff_zen),
            )
            * GON
        )
        linear = settings.rules.at("repeated_distance", length, tested=sightings.diff_dist)
        notes.warn(
            exceeds(sightings.diff_dir, angular), "directions_differ", difference=sightings.diff_dir, limit=angular
        )
        notes.warn(exceeds(sightings.diff_zen, angular), "zeniths_differ", difference=sightings.diff_zen, limit=angular)
        notes.warn(
            exceeds(sightings.diff_dist, linear), "distances_differ", difference=sightings.diff_dist, limit=linear
        )
    return notes
