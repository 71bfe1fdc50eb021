"""Rovers' files from abroad, with PROJ as the independent result. They stand in for those of test_real_rovers.py."""

import re
from pathlib import Path

import numpy as np
import pytest
from pyproj import Transformer
from support.qgis_tools import refusal, run

UTM = "EPSG:25832"
BASE, MARK = (48.1, 9.2, 700.0), (48.125, 9.25, 650.0)
"""Latitude, longitude and the height above the ellipsoid."""
SURVCE = """JB,NMjob,DT05-20-2026,TM08:00:00
MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU0
--Equipment: Maker, Receiver 7, SN:1, FW:2
LS,HR2.1000
GPS,PN1,LA48.073000000,LN9.150000000,EL652.100,--
--HRMS:0.012, VRMS:0.020, STATUS:FIXED, SATS:20, PDOP:1.290
"""


def in_utm(lat, lon, h):
    return pytest.approx((*Transformer.from_crs(4258, UTM).transform(lat, lon), h), abs=0.001)


def yxz(row):
    return row["y"], row["x"], row["z"]


def tags(**values):
    return "".join(f"<{name}>{value}</{name}>" for name, value in values.items())


def jobxml(tmp_path, reduced=None):
    """Points 1 and 2 are both on the mark. The vector runs between antennas 1.5 m and 2.1 m high."""
    geocentric = Transformer.from_crs(4937, 4936).transform
    dx, dy, dz = np.subtract(geocentric(*np.add(MARK, (0, 0, 2.1))), geocentric(*np.add(BASE, (0, 0, 1.5))))

    def placed(lat, lon, h):
        return tags(WGS84=tags(Latitude=lat, Longitude=lon, Height=h))

    vector = tags(SurveyMethod="Fix", AntennaID="pole", ReferenceRecordID="base")
    vector += tags(ECEFDeltas=tags(DeltaX=dx, DeltaY=dy, DeltaZ=dz))
    records = [
        f'<AntennaRecord ID="tripod">{tags(ReducedHeight=1.5)}</AntennaRecord>',
        f'<AntennaRecord ID="pole">{tags(ReducedHeight=2.1)}</AntennaRecord>',
        f'<PointRecord ID="b">{tags(Name="B", SurveyMethod="KeyedIn")}{placed(*BASE)}</PointRecord>',
        f'<ReferenceRecord ID="base">{tags(PointName="B", AntennaID="tripod")}</ReferenceRecord>',
        *(f'<PointRecord ID="{name}">{tags(Name=name)}{vector}</PointRecord>' for name in "12"),
    ]
    reductions = tags(Point=tags(ID=1, Name=1) + placed(*reduced)) if reduced else ""
    path = tmp_path / "job.jxl"
    path.write_text(tags(JOBFile=tags(FieldBook="\n".join(records), Reductions=reductions)))
    return str(path)


def test_survce_gives_the_mark_in_the_chosen_system_and_names_the_operation(tmp_path):
    (path := tmp_path / "job.rw5").write_text(SURVCE)
    result = run("import_gnss", INPUT=str(path), CRS=UTM)
    assert yxz(result.by_id()["1"]) == in_utm(*MARK)
    assert "UTM zone 32N" in result.warnings[0] and "Receiver 7" in result.report
    other_datum = run("import_gnss", INPUT=str(path), CRS="EPSG:23032")
    assert re.search(r"ED50.* Its stated accuracy is [1-9]\d* m", other_datum.warnings[0])
    assert "outside Czechia and Slovakia" in refusal("import_gnss", INPUT=str(path))


@pytest.mark.parametrize("reduced", [None, MARK])
def test_a_trimble_vector_is_added_to_its_base_and_brought_down_to_the_mark(tmp_path, reduced):
    rows = run("import_gnss", INPUT=jobxml(tmp_path, reduced), CRS=UTM).rows()
    assert [(row["id"], row["status"]) for row in rows] == [("1", "ok"), ("2", "ok")]
    assert [yxz(row) for row in rows] == [in_utm(*MARK)] * 2


def test_two_trimble_jobs_pasted_into_one_file_are_refused(tmp_path):
    path = Path(jobxml(tmp_path, MARK))
    path.write_text(path.read_text().replace('ID="2"', 'ID="1" TimeStamp="2026-05-02T10:00:00"'))
    assert "lines 5 and 6 have the same id" in refusal("import_gnss", INPUT=str(path), CRS=UTM)


def test_a_reduction_that_contradicts_its_vector_holds_and_puts_the_bare_vectors_in_doubt(tmp_path):
    higher = (*MARK[:2], MARK[2] + 0.3)
    first, second = run("import_gnss", INPUT=jobxml(tmp_path, higher), CRS=UTM).rows()
    assert yxz(first) == in_utm(*higher) and second["status"] == "warning" and "0.300" in second["note"]
