"""Variants of one figure as arrays whose first axis is the variant, and their equations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from ....angles import signed
from ....arrays import Floats, Indices, Mask, Matrices, take, transposed
from ....plane import from_complex, to_complex, unit_vector
from ..figure import DIRECTION, DISTANCE, Figure
from .allowances import known_sigmas, row_variances

ARM = 100.0
"""Metres. An orientation is solved for as an arc of this radius, so that all unknowns are lengths."""
_TAPED_HEIGHT, _NONE = 0.002, 1e-4
"""Metres: the sigma of an instrument height, and that of an unknown which a variant does not have. The first is a
tape's reading; the second is just small enough to hold its unknown at 0."""
_SHORTEST_SIGHT = 0.5
"""Metres. A direction counts across its sight, and would have no weight on a length of 0."""
_NEAR_THE_RAY = 0.2
"""Radians. Within it an angle and its sine differ by under 1 %, so the two ways of moving a point meet."""


@dataclass
class Stack:
    """A variant may have one point and one circle more than the figure. Its unknowns are, in this order: the
    coordinates of its points, its circles, and a constant of its distances."""

    points: Indices
    circles: Indices
    """Their numbers in the figure, or -1 for the spare one where it is idle."""
    station: Indices
    target: Indices
    circle: Indices
    """Of each row, as positions in those two."""
    values: Floats
    has_constant: Mask
    given: Floats
    prior_sigmas: Floats
    """(variants, grades, unknowns): infinite where nothing is known."""
    places: Floats
    shifts: Floats
    constant: Floats

    def select(self, variants: Indices) -> Stack:
        return Stack(*(getattr(self, each.name)[variants] for each in fields(self)))

    def move(self, variants: Indices, step: Floats) -> None:
        coordinates, is_plane = self.places[0].size, self.places.shape[2] == 2
        self.places[variants] += step[:, :coordinates].reshape(len(step), *self.places.shape[1:])
        self.shifts[variants] += step[:, coordinates:-1] / (ARM if is_plane else 1.0)
        self.constant[variants] += step[:, -1]

    def sight_vectors(self) -> Floats:
        variant = np.arange(len(self.points))[:, None]
        return self.places[variant, self.target] - self.places[variant, self.station]


@dataclass(frozen=True)
class Equations:
    """All in metres: a direction counts across its sight."""

    design: Matrices
    """(variants, equations, unknowns + 1). The last column is what was measured less what is computed."""
    variances: Floats
    """(grades, variants, equations): infinite for what does not count."""
    offsets: Floats
    """(variants, unknowns): what is given less what is taken."""


def stacked(figure: Figure, variants: Sequence[Figure], approximations: Floats) -> Stack:
    """`approximations` are those of the survey's points."""
    count, axes, variant = len(variants), figure.given.shape[1], np.arange(len(variants))[:, None]
    ends = np.array([(own.station, own.target) for own in variants])
    points, places_of_ends = _numbered(figure.points, ends.reshape(count, -1))
    circles, circle = _numbered(np.unique(figure.circle), np.array([own.circle for own in variants]))
    listed = np.where(points < len(figure.given), points, -1).ravel()
    given = take(figure.given, listed).reshape(count, -1, axes)
    for number, variant_figure in enumerate(variants):
        if variant_figure.given is not figure.given:
            given[number] = take(variant_figure.given, listed.reshape(count, -1)[number])
    places = np.where(np.isnan(given), take(approximations, listed).reshape(given.shape), given)
    for point, place in figure.held_loosely.items():
        given[points == point] = places[points == point] = place
    for number, own in enumerate(variants):
        for point in own.set_aside:
            given[number, points[number] == point] = np.nan

    of_points = np.where(np.isnan(given[:, None, :, 0]), np.inf, known_sigmas(figure, points).swapaxes(0, 1))
    has_constant = np.array([each.has_constant for each in variants])
    of_others = np.full((count, circles.shape[1] + 1), _TAPED_HEIGHT)
    of_others[variant, circle] = np.where([own.is_free for own in variants], np.inf, _TAPED_HEIGHT)
    of_others[:, -1] = np.where(has_constant.any(axis=1), np.inf, _NONE)
    sigmas = np.dstack([of_points.repeat(axes, axis=2), of_others[:, None].repeat(of_points.shape[1], axis=1)])
    station, target = np.split(places_of_ends, 2, axis=1)
    values, unturned = np.array([own.values for own in variants]), (np.zeros(circles.shape), np.zeros(count))
    by_row = station, target, circle, values, has_constant
    stack = Stack(points, circles, *by_row, given, sigmas, _scattered(places), *unturned)
    if figure.is_plane:
        _start_in_plane(stack)
    return stack


def _numbered(usual: Indices, used: Indices) -> tuple[Indices, Indices]:
    """For each variant: `usual` and the one other number that it uses; and the position there of each that it uses."""
    place = np.searchsorted(usual, used).clip(max=len(usual) - 1)
    is_other = usual[place] != used
    spare = np.where(is_other, used, -1).max(axis=1)
    return np.column_stack([np.tile(usual, (len(used), 1)), spare]), np.where(is_other, len(usual), place)


def _scattered(places: Floats) -> Floats:
    """A point with no approximation starts near the others, and on none of them."""
    placed = places[0][np.isfinite(places[0]).all(axis=1)]
    centre = np.median(placed, axis=0) if len(placed) else np.zeros(places.shape[2])
    # Steps of the golden angle, 2.4, never bring two to one place. Any usual sight would do as the radius.
    return np.where(
        np.isnan(places),
        centre + from_complex(30 * np.exp(2.4j * np.arange(places.shape[1])))[:, : len(centre)],
        places,
    )


def _start_in_plane(stack: Stack) -> None:
    """If each setup may have a scale of its own, a polar sighting is linear in complex numbers, and needs no start.

    That keeps a gross mistake in the approximations from leading a variant astray.
    """
    (count, size), variant = stack.points.shape, np.arange(len(stack.points))[:, None]
    row, origin = np.arange(stack.station.shape[1]), to_complex(stack.places[:, :1])
    direction, length = stack.values[..., DIRECTION], stack.values[..., DISTANCE]
    vectors, turns = to_complex(stack.sight_vectors()), np.zeros(stack.circles.shape, dtype=complex)
    np.add.at(turns, (variant, stack.circle), np.nan_to_num(vectors * np.exp(-1j * direction)))
    turns = np.exp(1j * np.angle(turns))
    unit = np.where(np.isnan(direction), np.exp(1j * np.angle(vectors / turns[variant, stack.circle])), 0)
    polar = np.where(np.isnan(length), np.abs(vectors), length) * (unit + np.nan_to_num(np.exp(1j * direction)))

    design = np.zeros((count, len(row), size + turns.shape[1]), dtype=complex)
    design[variant, row, stack.target] += 1
    design[variant, row, stack.station] -= 1
    design[variant, row, size + stack.circle] = -polar / ARM
    # A sighting with one reading takes the other from the approximations, so it only breaks ties.
    weights = np.array([0.0, 1e-4, 1.0])[np.isfinite(stack.values).sum(axis=2)]
    normal = transposed(design.conj() * weights[..., None]) @ design
    holds = np.hstack([np.where(np.isnan(stack.given[..., 0]), 1e-9, 1.0), np.full(turns.shape, 1e-9)])
    normal[:, np.arange(holds.shape[1]), np.arange(holds.shape[1])] += holds
    solved = np.linalg.solve(normal, (holds * np.hstack([to_complex(stack.places) - origin, ARM * turns]))[..., None])
    stack.places, stack.shifts = from_complex(solved[:, :size, 0] + origin), np.angle(solved[:, size:, 0])


def equations(figure: Figure, stack: Stack) -> Equations:
    (count, rows, axes), variant = stack.values.shape, np.arange(len(stack.points))[:, None]
    row, first_circle = np.arange(rows), stack.places[0].size
    vectors, shifts = stack.sight_vectors(), stack.shifts[variant, stack.circle]
    design = np.zeros((count, rows, axes, stack.prior_sigmas.shape[2] + 1))
    sigmas = np.tile(figure.sigmas, (count, 1, 1))
    if figure.is_plane:
        reach, length = np.hypot(vectors[..., 0], vectors[..., 1]), stack.values[..., DISTANCE]
        along = vectors / np.maximum(reach, 1e-6)[..., None]
        arm = np.maximum(np.where(np.isnan(length), reach, length), _SHORTEST_SIGHT)
        across = along[..., ::-1] * (1.0, -1.0) * (arm / np.maximum(reach, arm / 10))[..., None]
        gradient = np.stack([across, along], axis=2)
        turned = signed(stack.values[..., DIRECTION] + shifts - np.arctan2(vectors[..., 0], vectors[..., 1]))
        # Far from its ray, a point of an intersection is drawn straight onto it. Turning would overshoot.
        astray = np.isnan(length) & (np.abs(turned) > _NEAR_THE_RAY) & (np.abs(turned) < np.pi - _NEAR_THE_RAY)
        gradient[astray, DIRECTION] = unit_vector((stack.values[..., DIRECTION] + shifts)[astray] + np.pi / 2)
        turned = np.where(astray, np.sin(turned), turned)
        design[..., -1] = np.dstack([turned * arm, length - reach - stack.constant[:, None] * stack.has_constant])
        design[variant, row, DIRECTION, first_circle + stack.circle] = -arm / ARM
        design[:, :, DISTANCE, -2] = stack.has_constant
        sigmas[..., DIRECTION] *= arm
    else:
        gradient = np.ones((count, rows, 1, 1))
        design[..., -1] = stack.values - vectors - shifts[..., None]
        design[variant, row, 0, first_circle + stack.circle] = 1.0
    for axis in range(axes):
        design[variant, row, :, axes * stack.target + axis] += gradient[..., axis]
        design[variant, row, :, axes * stack.station + axis] -= gradient[..., axis]

    unused = np.isnan(stack.values)
    design[unused, -1] = 0.0
    variances = np.where(unused, np.inf, row_variances(figure, sigmas)).reshape(-1, count, rows * axes)
    offsets = np.hstack([(stack.given - stack.places).reshape(count, -1), -stack.shifts, -stack.constant[:, None]])
    offsets[np.isinf(stack.prior_sigmas[:, 0])] = 0.0
    return Equations(design.reshape(count, rows * axes, -1), variances, offsets)
