"""A total station's job that holds its keyed-in points and the controller's results."""

import math

import pytest
from support.qgis_tools import run

KEYED = {"A": (1000.0, 5000.0), "B": (1000.0, 5080.0)}
SHOT = {"1": (1030.0, 5040.0), "2": (976.0, 5007.0), "3": (1012.0, 4995.0)}
"""East and north, in a local system."""


def computed(tmp_path, off):
    """The instrument stands on A, with its circle turned by 20°. The controller has point 2 `off` to the east."""

    def grid(east, north):
        return f"<North>{north}</North><East>{east}</East>"

    records = [
        f"<Name>{name}</Name><SurveyMethod>KeyedIn</SurveyMethod><Grid>{grid(*KEYED[name])}</Grid>" for name in KEYED
    ]
    for name, (east, north) in {"B": KEYED["B"], **SHOT}.items():
        across, along = east - 1000, north - 5000
        records.append(
            f"<Name>{name}</Name><StationID>s</StationID><Circle><VerticalCircle>90</VerticalCircle>"
            f"<HorizontalCircle>{(math.degrees(math.atan2(across, along)) + 20) % 360:.5f}</HorizontalCircle>"
            f"<EDMDistance>{math.hypot(across, along):.4f}</EDMDistance></Circle>"
            f"<ComputedGrid>{grid(east + off * (name == '2'), north)}</ComputedGrid>"
        )
    (tmp_path / "job.jxl").write_text(
        '<JOBFile><FieldBook><StationRecord ID="s"><StationName>A</StationName></StationRecord>\n'
        + "".join(f"<PointRecord>{record}</PointRecord>\n" for record in records)
        + "</FieldBook></JOBFile>\n"
    )
    return run("compute_survey", FIELD_BOOK=str(tmp_path / "job.jxl"))


@pytest.mark.parametrize(("off", "status"), [(0.02, "ok"), (0.5, "warning")])
def test_the_points_come_from_the_keyed_ones_and_the_controllers_only_check_them(tmp_path, off, status):
    result = computed(tmp_path, off)
    found = result.by_id()
    assert {name: row["status"] for name, row in found.items()} == {"1": "ok", "2": status, "3": "ok"}
    assert all((found[name]["y"], found[name]["x"]) == pytest.approx(SHOT[name], abs=0.001) for name in SHOT)
    assert "2 point(s) in the field book" in result.log and f"{off:.3f} m" in result.log
