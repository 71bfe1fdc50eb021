"""A VFK file in a job."""

import pytest
from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
from support.maps.vfk import ORIGIN, OWNER, full, two_parcels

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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "iso8859-2", "utf-16"])
def test_the_map_is_kept_line_for_line_and_no_owner_is(surveyor, tmp_path, encoding):
    owners = [
        *('&HJMENO;"Tajemná Jana"', "&HOPSUB;ID T255;PRIJMENI T100", f'&DOPSUB;"2";"Nová¤\r\n{OWNER}¤\r\n\r\n{OWNER}"'),
        *("&BVLA;ID N30;POPIS T100", f'&DVLA;1;"{OWNER}"', f'{OWNER}";1', "&BNOVY;JMENO T9", f'&DNOVY;"{OWNER}"'),
    ]
    text = two_parcels().text().replace("&BPAR", "\r\n".join([*owners, "&BPAR"])).replace(';"a;', ';"a¤\r\n;')
    (tmp_path / "map.vfk").write_bytes(text.encode(encoding))
    surveyor.drop(tmp_path / "map.vfk")
    kept = surveyor.job.contents.files[0].content.decode("utf-8-sig" if "utf" in encoding else encoding)
    assert "Tajemn" not in kept and b"Tajemn" not in surveyor.job.path.read_bytes()
    assert kept[kept.index("&BPAR") :] == text[text.index("&BPAR") :] and "&DKATUZE" in kept
    line = int(next(row["file_line"] for row in surveyor.table(surveyor.panel.known) if row["id"] == full(3)))
    assert text.split("\r\n")[line - 1].startswith("&DSOBR") and ";7910003;" in text.split("\r\n")[line - 1]


def test_the_given_points_keep_their_quality_codes_and_descriptions(surveyor, tmp_path):
    layer = QgsVectorLayer(
        "Point?crs=EPSG:5514&field=id:string&field=quality:string&field=code:string", "old", "memory"
    )
    feature = QgsFeature(layer.fields())
    feature.setAttributes(["77", "8", "stone; old"])
    feature.setGeometry(QgsGeometry.fromWkt("Point(-745100 -1045100)"))
    layer.dataProvider().addFeatures([feature])
    surveyor.drop(two_parcels().save(tmp_path))
    surveyor.menu.desk.add_layer(layer)
    surveyor.settle()
    assert [surveyor.points[name]["acc_class"] for name in (full(2), full(3), "77")] == ["4", "6", "8"]
    assert surveyor.points["77"]["code"] == "stone; old"


def test_the_list_that_an_older_job_has_made_of_a_vfk_still_serves(qgis_app):
    listed = f"id;y;x;quality\r\n{full(1)};745000.05;1044999.9;3\r\n".encode()
    assert compute(Contents((JobFile("map.vfk", LIST, listed),))).points.yx.tolist() == [[745000.05, 1044999.9]]
