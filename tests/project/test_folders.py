"""A newcomer can take in any folder at a glance."""

from collections import Counter
from pathlib import Path

from package import ROOT, shipped_files
from smernik.algorithms.provider import algorithm_classes

DOZEN = 12


def modules():
    tools = (path for folder in ("tests", "scripts", "benchmarks") for path in (ROOT / folder).rglob("*.py"))
    paths = [*shipped_files(), *(path.relative_to(ROOT) for path in tools)]
    return [path for path in paths if path.suffix == ".py" and path.stem != "__init__"]


def test_no_folder_has_more_than_a_dozen_modules():
    counts = Counter(path.parent.as_posix() for path in modules())
    assert {"core", "tests/project", "scripts", "benchmarks"} <= set(counts)
    crowded = {folder: count for folder, count in counts.items() if count > DOZEN}
    assert crowded == {}, "sort these into sub-folders by subject"


def test_a_folder_of_algorithms_lists_nothing_else():
    algorithms = {Path(*kind.__module__.split(".")[1:]).with_suffix(".py") for kind in algorithm_classes()}
    subjects = {path.parent for path in algorithms}
    assert {path for path in modules() if path.parent in subjects} == algorithms, "helpers belong in parts/"
