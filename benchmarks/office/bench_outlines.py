"""Simulated open outlines: is a wrong corner ever ok, and are sound ones quiet? See docs/tasks/constructions.md."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import harness  # noqa: F401  (it loads the plugin)
import numpy as np
from inputs.houses import LENGTH, MIRROR, SIGN, SOUND, TAPE_SIGMA, House, rigid_miss, sound_house, with_mistake
from smernik.core.arrays import texts
from smernik.core.construction.tape import TapedLengths, construct_corners
from smernik.core.fieldwork.scale import ScaleRule
from smernik.core.fieldwork.settings import FieldSettings
from smernik.core.points import PointSet
from smernik.core.precision import Precision
from smernik.core.problems import OK, Problem, RowNotes

KNOWN_COUNTS = (2, 3, 4, 5)
WRONG = 0.3
"""Metres. A corner is wrong if a mistake has moved it so far."""
CLEARLY = 1.5
"""A mistake shows if the rigid fit misses by so many times what 99 % of the sound houses stay under."""
_UNCHECKED = {SIGN: "sign_unchecked", LENGTH: "length_unchecked", MIRROR: "mirror_unchecked"}
_EXPLAINED = {SIGN: "other_sign_fits", LENGTH: "other_length_fits", MIRROR: "mirror_fits"}


@dataclass(frozen=True)
class Corner:
    position: complex
    error: float
    """Its distance from the truth."""
    m_xy: float
    is_ok: bool
    notes: dict[str, Problem]


@dataclass(frozen=True)
class Sound:
    """Percentages, but for the last two."""

    quiet: float
    weak: float
    """Houses warned only because a corner lies far from known corners that are close together."""
    within: float
    """The ok corners within 2.45 m_xy of the truth."""
    worst_ratio: float
    """The largest error of an ok corner, in its m_xy."""
    far_off: int
    """Houses with an ok corner that is over `WRONG` off, and outside 2.45 m_xy."""


@dataclass(frozen=True)
class Spoiled:
    """Numbers of houses."""

    shows: int
    missed: int
    """The mistake shows, and a wrong corner is ok."""
    named: int
    """The mistake shows, and the note names it."""
    hidden: int
    """The mistake does not show, and a wrong corner is ok."""
    silent: int
    """A wrong corner is ok, and its note does not call it unchecked for this mistake."""


def computed(houses: Sequence[House], stated_sigma: float | None) -> list[list[Corner]]:
    """The new corners of each house. With no `stated_sigma`, the precision is the algorithm's default."""
    ids = [texts([f"{number}/{corner}" for corner in range(len(house.truth))]) for number, house in enumerate(houses)]
    known_ids = np.concatenate([names[house.known] for names, house in zip(ids, houses)])
    known = PointSet(known_ids, np.concatenate([house.given for house in houses])[:, ::-1])
    target, lengths = np.concatenate(ids), np.concatenate([house.lengths for house in houses])
    figures = texts([name.split("/")[0] for name in target])
    taped = TapedLengths(figures, target, lengths, 0.01, stated_sigma or 0.005, is_sigma_assumed=not stated_sigma)
    precision = Precision(distance=TAPE_SIGMA) if stated_sigma else Precision()
    result = construct_corners(taped, known, RowNotes(len(target)), FieldSettings(precision, scale=ScaleRule(None)))
    corners: list[list[Corner]] = [[] for _house in houses]
    points, status, problems = result.points, result.points.notes.status(), result.points.notes.problems()
    for row, name in enumerate(points.ids):
        number, corner = map(int, name.split("/"))
        position, notes = complex(points.x[row], points.y[row]), {p.code: p for p in problems.get(row, ())}
        error = abs(position - complex(*houses[number].truth[corner]))
        corners[number].append(Corner(position, error, points.m_xy[row], status[row] == OK, notes))
    return corners


def in_tables(count: int, point_sigma: float, size: int, seed: int) -> Sound:
    """Houses on two known corners, with the default precision, computed `size` at a time."""
    generator = np.random.default_rng(seed)
    houses = [sound_house(generator, 2, point_sigma) for _house in range(count)]
    return _sound([house for start in range(0, count, size) for house in computed(houses[start : start + size], None)])


def _row(name: str, values: Iterable[float]) -> str:
    return f"| {name} | " + " | ".join(f"{round(value, 1):g}" for value in values) + " |"


def _percent(flags: Iterable[bool]) -> float:
    return 100 * float(np.mean(list(flags)))


def _is_only_weak(house: list[Corner]) -> bool:
    warned = [corner for corner in house if not corner.is_ok]
    causes = {
        code for corner in warned for code in corner.notes if not code.endswith(("unchecked", "loose_end", "assumed"))
    }
    return "long_lever" in causes and causes <= {"long_lever", "mean_error_too_large"}


def _is_named(house: House, corners: list[Corner], code: str) -> bool:
    note = corners[0].notes.get(code) if corners else None
    return note is not None and ("ids" not in note.values or f"/{house.wrong_side}," in note.values["ids"] + ",")


def measure(
    count: int, point_sigma: float, stated_sigma: float | None, seed: int
) -> tuple[dict[str, Sound], dict[str, Spoiled]]:
    """`count` houses for each number of known corners. Each house is also spoiled by each kind of mistake."""
    generator = np.random.default_rng(seed)
    houses = [sound_house(generator, known, point_sigma) for known in KNOWN_COUNTS for _house in range(count)]
    sound = computed(houses, stated_sigma)
    groups = {str(known): sound[place * count : (place + 1) * count] for place, known in enumerate(KNOWN_COUNTS)}
    sound_miss = np.quantile(np.reshape([rigid_miss(house) for house in houses], (-1, count)), 0.99, axis=1)
    spoiled = {}
    for case in (SIGN, LENGTH, MIRROR):
        wrong = [with_mistake(house, case, generator) for house in houses]
        shows = np.array([rigid_miss(house) for house in wrong]) > CLEARLY * np.repeat(sound_miss, count)
        found = computed(wrong, stated_sigma)
        passed = [
            [corner for corner, true in zip(*both) if corner.is_ok and abs(corner.position - true.position) > WRONG]
            for both in zip(found, sound)
        ]
        has_passed = np.array([bool(corners) for corners in passed])
        named = np.array([_is_named(house, corners, _EXPLAINED[case]) for house, corners in zip(wrong, found)])
        silent = sum(any(_UNCHECKED[case] not in corner.notes for corner in corners) for corners in passed)
        missed, hidden = int((shows & has_passed).sum()), int((~shows & has_passed).sum())
        spoiled[case] = Spoiled(int(shows.sum()), missed, int((shows & named).sum()), hidden, silent)
    return {name: _sound(group) for name, group in {**groups, SOUND: sound}.items()}, spoiled


def _sound(houses: list[list[Corner]]) -> Sound:
    ratios = [corner.error / corner.m_xy for house in houses for corner in house if corner.is_ok]
    return Sound(
        quiet=_percent(bool(house) and all(corner.is_ok for corner in house) for house in houses),
        weak=_percent(map(_is_only_weak, houses)),
        within=_percent(ratio <= 2.45 for ratio in ratios),
        worst_ratio=max(ratios),
        far_off=sum(any(c.is_ok and c.error > max(WRONG, 2.45 * c.m_xy) for c in house) for house in houses),
    )


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of houses")
    parser.add_argument("--seed", type=int, default=100, help="the checks were tuned on seeds under 100")
    parser.add_argument("--point-sigma", type=float, default=0.03, help="the true error of a known corner, in metres")
    options, met = parser.parse_known_args()[0], True
    count = max(round(1000 * options.scale), 100)
    sound_headings = " | Quiet, % | Weak, % | Within 2.45 m_xy, % | Worst, m_xy | Far off |\n" + "|---" * 6 + "|"
    for stated in (options.point_sigma, None):
        sound, spoiled = measure(count, options.point_sigma, stated, options.seed)
        print(f"\nWith the {'true' if stated else 'default'} precision stated\n")
        print("| Known corners" + sound_headings)
        for name, each in sound.items():
            print(_row(name, vars(each).values()))
        print("\n| Mistake | Shows | Shows, yet ok | Named | Hidden | Ok with no note |\n" + "|---" * 6 + "|")
        for name, counts in spoiled.items():
            print(_row(name, vars(counts).values()))
        met &= not any(counts.missed or counts.silent for counts in spoiled.values())
        met &= sound[SOUND].quiet + sound[SOUND].weak >= 95
    print("\nOn two known corners, with the default precision\n\n| True error, houses in a table" + sound_headings)
    for sigma, size in product((0.005, options.point_sigma), (1, 10, count)):
        print(_row(f"{sigma:g} m, {size}", vars(in_tables(count, sigma, size, options.seed)).values()))
    sys.exit(int(not met))


if __name__ == "__main__":
    main()
