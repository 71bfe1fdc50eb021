import csv
import math
import re

import numpy as np
import pytest
import simulate_village
from simulate_village import BLUNDER_STATION, FOLDER, SPIRE
from support.qgis_tools import run

DECIMAL = re.compile(r"\d+\.(\d+)")


def truth():
    rows = csv.DictReader((FOLDER / "truth.csv").read_text(encoding="utf-8").splitlines())
    return {row["id"]: {**row, **{axis: float(row[axis]) for axis in "yxz"}} for row in rows}


def polar_survey(folder):
    known = run("import_coordinates", INPUT=str(folder / "known_points.txt"))
    book = run("import_field_book", INPUT=str(folder / "village.zap"))
    assert known["FAILED"] == book["FAILED"] == 0
    return run("polar_survey", POINTS=known.layer(), OBSERVATIONS=book.layer())


def misses(result):
    """How far each point is from the truth, in position and in height."""
    true = truth()
    return {
        name: (math.hypot(row["y"] - true[name]["y"], row["x"] - true[name]["x"]), abs(row["z"] - true[name]["z"]))
        for name, row in result.by_id().items()
    }


@pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.iterdir() if path.suffix != ".md"))
def test_the_files_are_what_the_script_writes(name, tmp_path):
    simulate_village.write(tmp_path)
    kept, fresh = ((folder / name).read_text(encoding="utf-8") for folder in (FOLDER, tmp_path))
    assert DECIMAL.sub("#", kept) == DECIMAL.sub("#", fresh)
    for old, new in zip(DECIMAL.finditer(kept), DECIMAL.finditer(fresh)):
        assert float(old[0]) == pytest.approx(float(new[0]), abs=1.01 * 10 ** -len(old[1]))


def test_the_known_points_are_the_truth():
    known, true = run("import_coordinates", INPUT=str(FOLDER / "known_points.txt")).by_id(), truth()
    assert list(known) == list(simulate_village.KNOWN)
    for name, row in known.items():
        assert [row[axis] for axis in "yxz"] == pytest.approx([true[name][axis] for axis in "yxz"], abs=1e-6)


def test_the_polar_method_comes_near_the_truth_except_from_the_station_with_the_blunder():
    result, true = polar_survey(FOLDER), truth()
    found, errors = result.by_id(), misses(result)
    assert set(true) - set(found) == {*simulate_village.KNOWN, SPIRE}
    assert all(row["code"] == true[name]["code"] for name, row in found.items())

    details = [row for row in result.rows("RESULTS") if row["used_as"] == "detail"]
    spoilt = {BLUNDER_STATION, *(row["target"] for row in details if row["station"] == BLUNDER_STATION)}
    sound = np.array([error for name, error in errors.items() if name not in spoilt])
    assert len(sound) > 290 and (sound.max(axis=0) < (0.02, 0.01)).all()
    assert 0.03 < max(errors[name][0] for name in spoilt) < 0.2


def test_without_noise_and_blunder_only_the_rounding_is_left(tmp_path, monkeypatch):
    for name in ("ANGLE_NOISE", "DISTANCE_NOISE", "DISTANCE_PPM", "BLUNDER"):
        monkeypatch.setattr(simulate_village, name, 0.0)
    simulate_village.write(tmp_path)
    assert np.max(list(misses(polar_survey(tmp_path)).values())) < 0.002
