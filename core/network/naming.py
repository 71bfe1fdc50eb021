"""Measurements, points and motions as parts of a sentence."""

from __future__ import annotations

from collections.abc import Sequence

from ..problems import Problem, problem
from .model import IS_ANGULAR, Measured, Network
from .solver.datum import HEIGHT_SHIFT, ROTATION, SCALE, SHIFT, TILT

KIND_NAMES = {
    Measured.DIRECTION: problem("kind_direction"),
    Measured.ANGLE: problem("kind_angle"),
    Measured.AZIMUTH: problem("kind_azimuth"),
    Measured.DISTANCE: problem("kind_distance"),
    Measured.SLOPE_DISTANCE: problem("kind_slope_distance"),
    Measured.ZENITH: problem("kind_zenith"),
    Measured.HEIGHT_DIFFERENCE: problem("kind_height_difference"),
    **{kind: problem("kind_vector", axis=kind.name[1].lower()) for kind in (Measured.DY, Measured.DX, Measured.DZ)},
    **{kind: problem("kind_coordinate", axis=kind.name.lower()) for kind in (Measured.Y, Measured.X, Measured.Z)},
}
MOTIONS = {
    SHIFT: problem("free_to_shift"),
    ROTATION: problem("free_to_turn"),
    SCALE: problem("free_to_stretch"),
    HEIGHT_SHIFT: problem("free_to_rise"),
    TILT: problem("free_to_tilt"),
}


def measurement_name(network: Network, row: int) -> Problem:
    measured, ids = network.measurements, network.ids
    station, target, back = (int(ends[row]) for ends in (measured.station, measured.target, measured.back))
    points = f"{ids[station]} → {ids[target]}" if station != target else ids[target]
    points = points if back < 0 else f"{ids[back]} – {ids[station]} – {ids[target]}"
    return problem("measurement", kind=KIND_NAMES[Measured(measured.kind[row])], points=points)


def amount(network: Network, row: int, value: float) -> Problem:
    if IS_ANGULAR[network.measurements.kind[row]]:
        return problem("angle_amount", value=value)
    return problem("length_amount", value=value)


def joined(parts: Sequence[Problem], sentences: bool = False) -> Problem:
    if len(parts) == 1:
        return parts[0]
    rest = joined(parts[1:], sentences)
    if sentences:
        return problem("two_sentences", first=parts[0], rest=rest)
    return problem("two_items", first=parts[0], rest=rest)
