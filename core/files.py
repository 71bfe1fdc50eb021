"""How much any reader takes, and how it reports its progress."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .problems import SurveyError

MEGABYTE = 1_000_000
LARGEST_FILE = 200 * MEGABYTE
LONGEST_LINE = MEGABYTE
_BYTES_A_ROW = 1200
"""What a run takes for each row of its input, with a temporary layer as its output. See docs/benchmarks.md."""
_ASSUMED_MEMORY = 6000 * MEGABYTE
"""Where the system does not say how much is free."""

Progress = Callable[[float], None]
"""Takes the share that is done, and raises when the user has cancelled."""


def unwatched(_share: float) -> None:
    """The progress of work that nobody watches."""


def check_size(path: Path) -> None:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise SurveyError("unreadable_file", path=str(path), reason=error.strerror) from None
    if size > LARGEST_FILE:
        raise SurveyError("file_too_large", name=path.name, size=size / MEGABYTE, limit=LARGEST_FILE // MEGABYTE)


def check_fits(name: str, rows: int, bytes_a_row: int = _BYTES_A_ROW) -> None:
    """QGIS dies with the user's unsaved work when memory runs out, so a run that would do that is not started."""
    needed = rows * bytes_a_row
    if needed > 50 * MEGABYTE and needed > (free := free_memory()):
        raise SurveyError("too_many_rows", name=name, rows=rows, needed=needed / MEGABYTE, free=free / MEGABYTE)


def free_memory() -> int:
    """Bytes that this process can still take: the least of the machine's, its container's and its own limit."""
    available, own_limit = _stated("/proc/meminfo", "MemAvailable:"), _stated("/proc/self/limits", "Max address space")
    if available is None:
        with suppress(AttributeError, ValueError, OSError):
            return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4
        return _ASSUMED_MEMORY
    free = [1024 * available]
    if own_limit is not None:
        free.append(own_limit - 1024 * (_stated("/proc/self/status", "VmSize:") or 0))
    if (container := _stated("/sys/fs/cgroup/memory.max", "")) is not None:
        free.append(container - (_stated("/sys/fs/cgroup/memory.stat", "anon ") or 0))
    return max(min(free), 0)


def _stated(path: str, label: str) -> int | None:
    """The number after a label in one of Linux's status files."""
    with suppress(OSError):
        if found := re.search(rf"^{label}\s*(\d+)", Path(path).read_text(), re.MULTILINE):
            return int(found[1])
    return None
