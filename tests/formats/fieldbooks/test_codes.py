"""Every reader keeps all of a point's codes."""

import pytest
from smernik.formats.survey_file import read_survey_file
from support.qgis_tools import run

STATION = "110001+00004001 84..10+01000000 85..10+02000000 88..10+00001550"


def shot(number, *words):
    return " ".join([f"110002+{number:08d} 21.322+12345670 22.322+09900000 31..00+00025000", *words])


def codes_in(tmp_path, name, *lines):
    path = tmp_path / name
    path.write_text("\n".join([*lines, ""]), encoding="utf-8")
    return read_survey_file(path).book.observations.code.tolist()


def test_gsi_has_codes_in_several_words(tmp_path):
    words = ("71....+0000PLOT", "72....+0000000B", "73....+00000000", "79....+00BUDOVA")
    assert codes_in(tmp_path, "a.gsi", STATION, shot(1, *words)) == ["PLOT B BUDOVA"]


def test_a_gsi_code_block_holds_for_the_points_after_it_but_for_orientations(tmp_path):
    lines = [
        *(STATION, shot(4002), "410003+0000PLOT 42....+0000000B", shot(1), shot(2), shot(3, "71....+000STROM")),
        *(STATION.replace("4001", "4003"), shot(4002), shot(4001), shot(4, "71....+0000000E")),
        *("410009+000ZED.B", shot(5), shot(6), "410012+00000000", shot(7)),
    ]
    assert codes_in(tmp_path, "a.gsi", *lines) == ["", "PLOT B", "PLOT", "STROM", "", "", "PLOT E", "ZED.B", "ZED", ""]


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [
        ("a.zap", ["1 4001 1.5", "4002 50 1.5 0 100", "-1", "1 25 1.5 10 100 * PLOT B ZED", "/", "-2"], "PLOT B ZED"),
        (
            "a.rw5",
            ["MO,AD0,UN1,SF1,EC0,EO0,AU0", "OC,OP1,N 0,E 0,EL0,--", "SS,OP1,FP2,AR10,ZE90,SD25,--PLOT B,ZED"],
            "PLOT B,ZED",
        ),
        (
            "a.gt7",
            ["GTS-700 v3.0", "UNITS M,G", "STN 1,1.5,", "SS 2,1.5,PLOT,02,ZED", "SD 10.0,100.0,25.0"],
            "PLOT-02 ZED",
        ),
        (
            "a.job",
            ["50=1", "23=3111", "2=1", "3=1.5", "5=2", "4=PLOT", "4=ZED", "7=10.0", "8=100.0", "9=25.0"],
            "PLOT ZED",
        ),
    ],
)
def test_other_books(tmp_path, name, lines, expected):
    assert codes_in(tmp_path, name, *lines)[-1] == expected


@pytest.mark.parametrize("mark", [" ", ";"])
def test_a_list_keeps_the_rest_of_its_line(tmp_path, mark):
    path = tmp_path / "points.txt"
    path.write_text(mark.join(["1", "748500.00", "1104200.00", "300.00", "PLOT B BUDOVA\n"]))
    assert run("import_coordinates", INPUT=str(path)).rows()[0]["code"] == "PLOT B BUDOVA"


def test_a_jobxml_point_with_no_code_has_its_description(tmp_path):
    point = "<Name>2</Name><Description1>PLOT B</Description1><Circle><HorizontalCircle>9</HorizontalCircle></Circle>"
    lines = ["<JOBFile><FieldBook>", f"<PointRecord>{point}</PointRecord>", "</FieldBook></JOBFile>"]
    assert codes_in(tmp_path, "a.jxl", *lines) == ["PLOT B"]
