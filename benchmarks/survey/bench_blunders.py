"""How often the search names a planted blunder, and how often a wrong point passes. See docs/methods/mistakes.md."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import harness  # noqa: F401  (it loads the plugin)
import numpy as np
from inputs.blunders import SHAPES, Reliability, Simulated, wrong_number, wrong_reading
from smernik.core.arrays import Indices
from smernik.core.network.adjustment import Adjustment, Options, adjust
from smernik.core.network.model import Network
from smernik.core.problems import OK, SurveyError

READINGS = {"reading, 1–2 MDE": (1, 2), "reading, 2–10 MDE": (2, 10), "reading, gross": (10, math.inf)}
NUMBER, TWO, CLEAN, OPTIMISTIC = "point number", "two blunders", "clean", "clean, sigmas / 3"
CASES = (*READINGS, NUMBER, TWO, CLEAN, OPTIMISTIC)
AIMED_AT = (*list(READINGS)[1:], NUMBER)
"""An error of one MDE escapes one test in five by definition, so the aim of 95 % starts at two."""
_RUNS = dict(zip(CASES, (15, 15, 8, 8, 3, 15, 15)))
"""Networks of each shape. Gross errors cost ten times as much to search for, and two of them far more."""


@dataclass(frozen=True)
class Planted:
    simulated: Simulated
    network: Network
    blunders: list[Indices]
    detectable: bool
    allowed: bool


@dataclass(frozen=True)
class Outcome:
    detectable: bool
    allowed: bool
    named: bool
    """The first left out is the planted one. Of two, both are left out. Of none, nothing is."""
    sound_left_out: bool
    refused: bool
    wrong_with_search: bool
    wrong_without: bool


def plant(shape: str, case: str, seed: int) -> Planted:
    rng = np.random.default_rng([list(SHAPES).index(shape), CASES.index(case), seed])
    simulated = SHAPES[shape](rng)
    network, reliability = simulated.network, Reliability(simulated)
    blunders = []
    if case in READINGS or case == TWO:
        network, rows = wrong_reading(rng, network, reliability, *READINGS.get(case, (2, math.inf)))
        blunders.append(rows)
    if case == NUMBER or (case == TWO and seed % 2):
        network, rows = wrong_number(rng, network, simulated.sightings)
        blunders.append(rows)
    elif case == TWO:
        network, rows = wrong_reading(rng, network, reliability, 2, math.inf)
        blunders.append(rows)
    elif case == OPTIMISTIC:
        network = replace(network, measurements=replace(network.measurements, sigma=network.measurements.sigma / 3))
    detectable = not blunders or reliability.detects(np.unique(np.concatenate(blunders)))
    return Planted(simulated, network, blunders, detectable, detectable and all(map(reliability.allows, blunders)))


def adjusted(network: Network, leave_out_from: float) -> Adjustment | None:
    try:
        return adjust(network, options=Options(leave_out_from=leave_out_from))
    except SurveyError:
        return None


def silently_wrong(planted: Planted, result: Adjustment | None) -> Indices:
    """The points with the status ok that are off by over five of their stated deviations, and over 2 cm."""
    if result is None:
        return np.zeros(0, dtype=np.intp)
    limit = np.maximum(5 * np.sqrt(np.abs(np.einsum("nii->ni", result.covariance))), 0.02)
    far = (np.abs(result.coordinates - planted.simulated.truth) > limit).any(axis=1)
    return np.flatnonzero(far & (result.point_notes.status() == OK))


def outcome(shape: str, case: str, seed: int) -> Outcome:
    planted = plant(shape, case, seed)
    searched, plain = adjusted(planted.network, 0.0), adjusted(planted.network, math.inf)
    left_out = searched.left_out.tolist() if searched else []
    blunders = [set(rows.tolist()) for rows in planted.blunders]
    if blunders:
        named = all(rows & set(left_out[:1] if len(blunders) == 1 else left_out) for rows in blunders)
    else:
        named = searched is not None and not left_out
    wrong = (len(silently_wrong(planted, result)) > 0 for result in (searched, plain))
    sound_left_out = bool(set(left_out).difference(*blunders))
    return Outcome(planted.detectable, planted.allowed, named, sound_left_out, searched is None, *wrong)


def _share(flags: Iterable[bool]) -> str:
    flags = list(flags)
    return f"{100 * sum(flags) / len(flags):.1f} % of {len(flags)}" if flags else "–"


def _print_row(name: str, outcomes: Sequence[Outcome]) -> None:
    detectable = [own for own in outcomes if own.detectable]
    cells = (
        name,
        _share(own.named for own in outcomes if own.allowed),
        _share(own.named for own in outcomes),
        sum(own.sound_left_out for own in outcomes),
        sum(own.refused for own in outcomes),
        len(detectable),
        sum(own.wrong_with_search for own in detectable),
        sum(own.wrong_without for own in detectable),
    )
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of networks")
    parser.add_argument("--match", default="", help="only the cases or shapes whose name holds this text")
    parser.add_argument("--first-seed", type=int, default=0)
    for speed_option in ("--repeat", "--kind"):
        parser.add_argument(speed_option, help="--repeat is ignored; --kind and --profile choose nothing here")
    parser.add_argument("--profile", action="store_true")
    options = parser.parse_args()
    chosen = [(case, shape) for case in CASES for shape in SHAPES if options.match in f"{case}, {shape}"]
    if options.kind or options.profile or not chosen:
        print("bench_blunders.py: no check is chosen.")
        return
    seeds = {case: range(max(1, round(runs * options.scale))) for case, runs in _RUNS.items()}
    heading = ["Case", "Right, where redundancy allows", "Right, all", "A sound one left out", "Refused"]
    heading += ["Detectable", "Silently wrong, search on", "Silently wrong, search off"]
    print(f"\n| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    outcomes = {
        (case, shape): [outcome(shape, case, options.first_seed + seed) for seed in seeds[case]]
        for case, shape in chosen
    }

    def among(cases: Iterable[str], shapes: Iterable[str]) -> list[Outcome]:
        return [own for case in cases for shape in shapes for own in outcomes.get((case, shape), [])]

    groups = {case: among([case], SHAPES) for case in CASES}
    groups |= {f"one blunder from 2 MDE: {shape}": among(AIMED_AT, [shape]) for shape in SHAPES}
    aimed_at = groups["**one blunder from 2 MDE**"] = among(AIMED_AT, SHAPES)
    for name, group in groups.items():
        if group:
            _print_row(name, group)
    named = [own.named for own in aimed_at if own.allowed]
    wrong = any(own.detectable and (own.wrong_with_search or own.wrong_without) for own in aimed_at)
    met = sum(named) >= 0.95 * len(named) and not wrong
    verdict = "met" if met else "**missed**"
    print(f"\nTarget for one blunder from 2 MDE: 95 % where redundancy allows, and none silently wrong: {verdict}")
    sys.exit(int(not met))


if __name__ == "__main__":
    main()
