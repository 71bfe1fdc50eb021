"""A VFK file in a job."""

import pytest
from support.vfk import ORIGIN, OWNER, full, two_parcels

BOOK = """station;target;direction;distance
791-11;791-12;100;10
791-11;791-14;0;5
791-11;1;200;3
"""


def test_a_dropped_vfk_gives_the_known_points_and_leaves_its_owners_out(surveyor, tmp_path):
    path = two_parcels().save(tmp_path)
    (tmp_path / "book.csv").write_text(BOOK)
    surveyor.drop(path, tmp_path / "book.csv")
    # The projection shortens the 3 m by 0.3 mm.
    assert (surveyor.points["1"]["y"], surveyor.points["1"]["x"]) == pytest.approx(
        (ORIGIN[0] + 5, ORIGIN[1] + 2.0003), abs=1e-4
    )
    assert surveyor.points[full(1)]["y"] == 745000.05
    assert not list(tmp_path.rglob("*.db"))
    assert not any(OWNER.encode() in file.content for file in surveyor.job.contents.files)


def test_a_cut_off_vfk_is_refused(surveyor, tmp_path):
    surveyor.drop(two_parcels().save(tmp_path, edit=lambda text: text[:-40]))
    assert "is cut off" in surveyor.sees


def test_a_damaged_point_of_a_dropped_vfk_is_named(surveyor, tmp_path):
    surveyor.drop(two_parcels().save(tmp_path, edit=lambda text: text.replace("745000.05", "745x00.05")))
    assert "745x00.05" in surveyor.sees
