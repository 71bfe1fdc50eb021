"""Seeded networks as gama-local files."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

FILE, SPOILED_FILE = "network.gkf", "spoiled.gkf"
_GON = math.pi / 200


def write_grid(count: int, folder: Path, *, approximations: bool, blunders: int = 0) -> None:
    """A square of points about 100 m apart, fixed at its corners. Each sights its four neighbours.

    With `blunders`, a second file has so many distances 5 m too long.
    """
    side, random = round(math.sqrt(count)), np.random.default_rng(1)
    row, column = np.divmod(np.arange(side * side), side)
    yx = 100.0 * np.column_stack([row, column]) + random.uniform(-15, 15, (side * side, 2))
    steps = ((0, 1), (1, 0), (0, -1), (-1, 0))
    sights = {
        r * side + c: [(r + dr) * side + c + dc for dr, dc in steps if 0 <= r + dr < side and 0 <= c + dc < side]
        for r, c in zip(row.tolist(), column.tolist())
    }
    _write(folder, yx, {0, side - 1, side * (side - 1), side * side - 1}, sights, approximations)
    if blunders:
        lines = (folder / FILE).read_text(encoding="utf-8").split("\n")
        distances = [number for number, line in enumerate(lines) if line.startswith("<distance")]
        for number in random.choice(distances, blunders, replace=False):
            start, value, end = lines[number].rsplit('"', 2)
            lines[number] = f'{start}"{float(value) + 5:.4f}"{end}'
        (folder / SPOILED_FILE).write_text("\n".join(lines), encoding="utf-8")


def write_star(count: int, folder: Path) -> None:
    """A free station on three known points, with `count` detail points."""
    yx = np.vstack([[0.0, 0.0], np.random.default_rng(1).uniform(-300, 300, (count + 3, 2))])
    _write(folder, yx, {1, 2, 3}, {0: range(1, len(yx))}, False)


def _write(
    folder: Path,
    local: np.typing.NDArray[np.float64],
    fixed: set[int],
    sights: Mapping[int, Sequence[int]],
    approximations: bool,
) -> None:
    random, yx = np.random.default_rng(2), (local + (700_000, 1_050_000)).tolist()

    def lines() -> Iterable[str]:
        yield '<?xml version="1.0"?>\n<gama-local><network axes-xy="sw"><parameters sigma-apr="1"/>'
        yield '<points-observations direction-stdev="10" distance-stdev="3">'
        for point, (y, x) in enumerate(yx):
            if point in fixed:
                yield f'<point id="{point}" y="{y:.4f}" x="{x:.4f}" fix="xy"/>'
            else:
                place = f'y="{y:.1f}" x="{x:.1f}"' if approximations else ""
                yield f'<point id="{point}" {place} adj="xy"/>'
        for station, targets in sights.items():
            zero = random.uniform(0, 400)
            yield f'<obs from="{station}">'
            for target in targets:
                dy, dx = yx[target][0] - yx[station][0], yx[target][1] - yx[station][1]
                direction = (math.atan2(dy, dx) / _GON - zero + random.normal(0, 0.001)) % 400
                yield f'<direction to="{target}" val="{direction:.5f}"/>'
                yield f'<distance to="{target}" val="{math.hypot(dy, dx) + random.normal(0, 0.003):.4f}"/>'
            yield "</obs>"
        yield "</points-observations></network></gama-local>"

    (folder / FILE).write_text("\n".join(lines()), encoding="utf-8")
