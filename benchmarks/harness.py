"""Measures cases side by side and prints Markdown tables. A bench_*.py file lists its checks and calls `main`.

Every measurement is a fresh process, so that peak memory is its own and no cache is warm from another.
Once this module is imported, so can `smernik` be.
"""

from __future__ import annotations

import argparse
import cProfile
import json
import os
import pstats
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Union

sys.path.append(str(Path(__file__).resolve().parents[1] / "scripts"))
import checkout  # noqa: F401

ROOT = Path(__file__).resolve().parents[1]
Case = Callable[[int, Path], Callable[[], object]]
"""Takes the number of rows and the folder with the inputs, sets up, and returns the function that is timed.

That function returns a short account of what it made. The two sides of a comparison must give the same one.
"""
Inputs = Callable[[int, Path], None]
"""Writes the inputs for a number of rows into a folder. It runs in a process of its own, and is not measured."""


@dataclass(frozen=True)
class Comparison:
    """`subject` takes at most `ratio` times as long as `baseline`, and `memory_ratio` times its memory."""

    name: str
    rows: int
    inputs: Inputs
    subject: Case
    baseline: Case
    baseline_name: str
    ratio: float
    memory_ratio: float | None = None


@dataclass(frozen=True)
class Growth:
    """A row costs at most `ratio` times as much as at a tenth of `rows`, and the process stays under `megabytes`."""

    name: str
    rows: int
    inputs: Inputs
    subject: Case
    ratio: float = 1.3
    megabytes: float = 2000


@dataclass(frozen=True)
class Latency:
    """The timed function returns the longest time between two looks at the cancel button: at most `seconds`."""

    name: str
    rows: int
    inputs: Inputs
    subject: Case
    seconds: float = 1.0


Check = Union[Comparison, Growth, Latency]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    made: str


def main(checks: Sequence[Check]) -> None:
    """Ends with status 1 if a target is missed."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of rows")
    parser.add_argument("--repeat", type=int, default=3, help="runs of each measurement; the best counts")
    parser.add_argument("--match", default="", help="only the checks whose name holds this text")
    parser.add_argument("--kind", choices=("comparison", "growth", "latency"), help="only the checks of this kind")
    parser.add_argument("--profile", action="store_true", help="print each subject's profile, and measure nothing")
    parser.add_argument("--worker", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.worker:
        index, part, rows, folder = options.worker
        _work(checks[int(index)], part, int(rows), Path(folder))
        return

    chosen = [
        (index, check)
        for index, check in enumerate(checks)
        if options.match in check.name and options.kind in (None, type(check).__name__.lower())
    ]
    if not chosen:
        print(f"{Path(sys.argv[0]).name}: no check is chosen.")
    missed, heading = False, None
    for index, check in chosen:
        rows = max(min(10, check.rows), round(check.rows * options.scale))
        if options.profile:
            with tempfile.TemporaryDirectory(prefix="smernik-bench-") as folder:
                _spawn(index, "inputs", rows, folder)
                print(f"\n{check.name}, {rows:,} rows\n{_spawn(index, 'profile', rows, folder)}")
            continue
        if heading != _HEADINGS[type(check)]:
            heading = _HEADINGS[type(check)]
            print(f"\n| {' | '.join(heading)} |\n{'|---' * len(heading)}|", flush=True)
        if isinstance(check, Comparison):
            cells, met = _compare(index, check, rows, options.repeat)
        elif isinstance(check, Growth):
            cells, met = _grow(index, check, rows, options.repeat)
        else:
            cells, met = _wait(index, check, rows, options.repeat)
        print(f"| {' | '.join([check.name, f'{rows:,}', *cells, 'met' if met else '**missed**'])} |", flush=True)
        missed |= not met
    sys.exit(int(missed))


_HEADINGS = {
    Comparison: ("Case", "Rows", "Smernik, s", "Baseline", "Baseline, s", "Ratio", "Peaks, MB", "Target", "Verdict"),
    Growth: ("Case", "Rows", "A tenth, s", "All, s", "Growth a row", "Peak, MB", "Target", "Verdict"),
    Latency: ("Case", "Rows", "Whole run, s", "Longest wait for Cancel, s", "Target", "Verdict"),
}


def _compare(index: int, check: Comparison, rows: int, repeat: int) -> tuple[list[str], bool]:
    runs = _measure(index, [("subject", rows), ("baseline", rows)] * repeat)
    if len({run.made for run in runs}) > 1:
        sys.exit(f"{check.name}: the two sides made different things:\n{runs[0].made}\n{runs[1].made}")
    ours, theirs = (min(run.seconds for run in runs[side::2]) for side in (0, 1))
    our_peak, their_peak = (max(run.megabytes for run in runs[side::2]) for side in (0, 1))
    target = f"≤ {check.ratio:.2g}" + (f", memory ≤ {check.memory_ratio:.2g}" if check.memory_ratio else "")
    cells = [
        f"{ours:.2f}",
        check.baseline_name,
        f"{theirs:.2f}",
        f"{ours / theirs:.3g}",
        f"{our_peak:.0f} / {their_peak:.0f}",
    ]
    lean = check.memory_ratio is None or our_peak <= check.memory_ratio * their_peak
    return [*cells, target], lean and ours <= check.ratio * theirs


def _grow(index: int, check: Growth, rows: int, repeat: int) -> tuple[list[str], bool]:
    runs = _measure(index, [("subject", rows // 10), ("subject", rows)] * repeat)
    small, large = runs[::2], runs[1::2]
    tenth, whole = (min(run.seconds for run in runs) for runs in (small, large))
    growth, peak = (whole / rows) / (tenth / (rows // 10)), max(run.megabytes for run in large)
    cells = [f"{tenth:.2f}", f"{whole:.2f}", f"{growth:.2f}", f"{peak:.0f}"]
    return [*cells, f"≤ {check.ratio:g}, < {check.megabytes:g} MB"], growth <= check.ratio and peak < check.megabytes


def _wait(index: int, check: Latency, rows: int, repeat: int) -> tuple[list[str], bool]:
    best = min(_measure(index, [("subject", rows)] * repeat), key=lambda run: float(run.made))
    return [f"{best.seconds:.2f}", f"{float(best.made):.2f}", f"≤ {check.seconds:g} s"], float(
        best.made
    ) <= check.seconds


def _measure(index: int, runs: Sequence[tuple[str, int]]) -> list[Measurement]:
    """Each run is a part and its rows. Callers interleave them, so that a slow spell of the machine falls on all."""
    with ExitStack() as stack:
        folders = {
            rows: stack.enter_context(tempfile.TemporaryDirectory(prefix="smernik-bench-"))
            for rows in {rows for _, rows in runs}
        }
        for rows, folder in folders.items():
            _spawn(index, "inputs", rows, folder)
        return [
            Measurement(**json.loads(_spawn(index, part, rows, folders[rows]).splitlines()[-1])) for part, rows in runs
        ]


def _spawn(index: int, part: str, rows: int, folder: str) -> str:
    command = [sys.executable, sys.argv[0], "--worker", str(index), part, str(rows), folder]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} ended with code {done.returncode}:\n{done.stderr}")
    return done.stdout


def _work(check: Check, part: str, rows: int, folder: Path) -> None:
    if part == "inputs":
        check.inputs(rows, folder)
    elif part == "profile":
        profiler = cProfile.Profile()
        profiler.runcall(check.subject(rows, folder))
        pstats.Stats(profiler).strip_dirs().sort_stats("tottime").print_stats(20)
    else:
        timed = getattr(check, part)(rows, folder)
        start = time.perf_counter()
        made = timed()
        seconds = time.perf_counter() - start
        peaks = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        megabytes = max(peaks) * 1024 / 1e6  # Linux counts in KiB
        print(json.dumps({"seconds": seconds, "megabytes": megabytes, "made": str(made)}))
    # Taking down QGIS and a million features is slow, and no part of the measurement.
    sys.stdout.flush()
    os._exit(0)
