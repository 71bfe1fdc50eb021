"""A level's file in a job."""

import pytest
from qgis.core import QgsVectorLayer
from smernik.algorithms.job.handing.files import hand_in
from support.pdf import pages_of
from support.qgis_tools import rows_of, run
from support.simulated.levels import as_dini, as_gsi, setups


def test_a_dropped_levels_file_joins_the_heights_and_is_handed_in(surveyor, tmp_path):
    surveyor.load_village()
    trigonometric = surveyor.points["5001"]["z"]
    levelled = trigonometric + 0.008
    line = setups(("4001", 395.71), ("1", 396.5), ("5001", levelled), ("2", 398.0), ("4007", 399.0))
    (tmp_path / "level.dat").write_text(as_dini(line, 395.71))
    surveyor.drop(tmp_path / "level.dat")
    assert trigonometric + 0.002 < surveyor.points["5001"]["z"] < levelled
    protocol, _drawing, _listed = hand_in(surveyor.job.computation, surveyor.job.path, tmp_path)
    assert "4001 – 5001 – 4007" in " ".join(pages_of(protocol))


LINE = (("A", 300.0), ("1", 300.5), ("K", 301.25), ("2", 302.0), ("B", 301.6))


def heights(surveyor):
    """As the job's file has them."""
    return {row["id"]: row for row in rows_of(QgsVectorLayer(f"{surveyor.job.path}|layername=heights", "", "ogr"))}


def drop_line(surveyor, line, listed="A 300.000\nB 301.600\n", write=as_dini):
    (surveyor.folder / "level.dat").write_text(write(line, 300.0))
    (surveyor.folder / "marks.txt").write_text(listed, encoding="utf-8")
    surveyor.drop(surveyor.folder / "level.dat", *[surveyor.folder / "marks.txt"] * bool(listed))


@pytest.mark.parametrize(
    ("listed", "height"),
    [
        ("", 301.25),
        ("A 310.000\nB 311.600\n", 311.25),
        ("A 310.000\n", 311.25),
        ("# Bpv\nA;310,000\nB;311,600;\n", 311.25),
        ("A 310.000 church\nB 311.600 bridge\n", 311.25),
        ("Číslo bodu;Výška\nA;310,000\nB;311,600\n", 311.25),
        ("A 748000.00 1104000.00 310.000\nB 311.600\nC 312.100\n", 311.25),
    ],
)
def test_a_level_alone_is_a_job(surveyor, tmp_path, listed, height):
    drop_line(surveyor, setups(*LINE), listed)
    survey = surveyor.job.computation.survey
    assert heights(surveyor)["K"]["z"] == pytest.approx(height, abs=1e-4) and not (survey.failure or survey.warnings)
    assert ["K", f"{height:.4f}"] in [row[:2] for row in surveyor.listed(surveyor.panel.heights)]
    assert "Sightings" not in surveyor.tabs and "Unread lines" not in surveyor.tabs
    assert survey.protocol().title == "Levelling" and surveyor.panel.tabs.currentWidget() is surveyor.panel.levelling
    assert f"{height:.4f}" in " ".join(pages_of(hand_in(surveyor.job.computation, surveyor.job.path, tmp_path)[0]))


def test_a_smudged_benchmark_is_an_unread_line(surveyor):
    drop_line(surveyor, setups(*LINE), "A 300.000\nB 3o1.600\nC 305.120\n")
    surveyor.type_into("text", "B 301.600", surveyor.panel.unread, file_line="2")
    assert len(surveyor.job.computation.survey.levelling.closures) == 1 and surveyor.findings == []


def test_a_listed_point_gets_its_levelled_height_but_not_from_a_running_number(surveyor):
    listed = "A 748000.00 1104000.00 300.000\nB 748100.00 1104000.00 301.600\n"
    drop_line(surveyor, setups(*LINE), listed + "K 748050.00 1104000.00\n1 748010.00 1104050.00\n")
    assert surveyor.points["K"]["z"] == pytest.approx(301.25) and surveyor.points["1"]["z"] is None


def test_a_point_that_is_only_levelled_is_among_the_heights_of_a_survey(surveyor, tmp_path):
    surveyor.load_village()
    (tmp_path / "level.dat").write_text(as_dini(setups(("4001", 395.71), ("sill", 396.5), ("4007", 399.0)), 395.71))
    surveyor.drop(tmp_path / "level.dat")
    assert (heights(surveyor)["sill"]["z"], heights(surveyor)["sill"]["status"]) == (pytest.approx(396.5), "ok")


@pytest.mark.parametrize("write", [as_dini, as_gsi])
def test_a_finding_leads_to_its_readings_and_one_is_corrected(surveyor, write):
    sound, wrong = setups(*LINE), setups(*LINE, errors={2: 0.1})
    drop_line(surveyor, wrong, write=write)
    assert heights(surveyor)["K"]["status"] == "warning"
    surveyor.choose_finding("level.dat, line")
    assert surveyor.panel.tabs.currentWidget() is surveyor.panel.levelling
    surveyor.type_into("back", str(sound[2][1]), surveyor.panel.levelling, point="K", back=f"{wrong[2][1]:.4f}")
    assert (heights(surveyor)["K"]["z"], heights(surveyor)["K"]["status"]) == (pytest.approx(301.25), "ok")
    assert surveyor.findings == []
    assert "Corrections made" in [
        getattr(each, "title", "") for each in surveyor.job.computation.survey.protocol().sections
    ]


def test_a_turning_point_is_renumbered_in_both_its_readings_and_keeps_that_in_a_new_file(surveyor):
    drop_line(surveyor, setups(*LINE))
    surveyor.type_into("point", "M", surveyor.panel.levelling, point="K")
    assert len(surveyor.job.contents.corrections) == 2
    path = surveyor.folder / "level.dat"
    path.write_text(as_dini(setups(("A", 300.0), ("Z", 300.2)), 300.0) + path.read_text())
    surveyor.answer(path, "Replace the earlier one")
    assert heights(surveyor)["M"]["z"] == pytest.approx(301.25) and "K" not in heights(surveyor)


def test_a_reading_that_is_switched_off_breaks_its_line(surveyor):
    line = setups(*LINE, errors={1: 0.1})
    drop_line(surveyor, line)
    surveyor.untick(surveyor.panel.levelling, point="1", back=f"{line[1][1]:.4f}")
    assert [heights(surveyor)[name]["z"] for name in "1K"] == pytest.approx([300.5, 301.25])


def test_a_setup_that_was_measured_twice_is_switched_off_once(surveyor):
    line = setups(*LINE)
    drop_line(surveyor, [*line[:2], ("1", 1.9, "K", 1.1, 50.0), *line[2:]], write=as_gsi)
    surveyor.untick(surveyor.panel.levelling, back="1.9000")
    surveyor.untick(surveyor.panel.levelling, fore="1.1000")
    assert (heights(surveyor)["K"]["z"], heights(surveyor)["K"]["status"]) == (pytest.approx(301.25), "ok")
    assert surveyor.findings == []


def test_a_section_of_a_table_is_corrected(surveyor, tmp_path):
    (tmp_path / "marks.txt").write_text("A 300.000\nB 301.600\n")
    (tmp_path / "sections.csv").write_text("station;target;level_dh;level_len\nA;K;1.35;100\nX;B;0.35;100\n")
    surveyor.drop(tmp_path / "sections.csv", tmp_path / "marks.txt")
    surveyor.type_into("level_from", "K", surveyor.panel.levelling, point="B")
    surveyor.type_into("level_dh", "1,25", surveyor.panel.levelling, point="K")
    assert (heights(surveyor)["K"]["z"], heights(surveyor)["K"]["status"]) == (pytest.approx(301.25), "ok")


def test_the_end_point_and_the_kind_of_levelling_are_settings(surveyor):
    def set_to(**values):
        surveyor.in_dialog(
            surveyor.panel.settings, lambda dialog: (dialog.levelling.show_values(values), dialog.accept())
        )
        surveyor.settle()
        return surveyor.job.computation.survey

    drop_line(surveyor, setups(*LINE[:-1], ("3", 301.6), errors={0: 0.005}))
    assert not surveyor.job.computation.survey.levelling.closures
    survey = set_to(END_POINTS="B")
    assert [abs(each.misclosure) for each in survey.levelling.closures] == pytest.approx(
        [0.005]
    ) and not survey.findings
    assert len(set_to(LEVEL_CLASS=5).findings) == 1
    assert "2 names of ends" in set_to(END_POINTS="B, C").failure


def test_a_list_of_benchmarks_serves_beside_sightings_and_a_model_takes_the_corrections(surveyor, tmp_path):
    surveyor.load_village()
    sound = setups(("A", 395.0), ("5001", height := surveyor.points["5001"]["z"] + 0.008), ("B", 396.0))
    drop_line(surveyor, [sound[0], ("5001", sound[1][1] + 1, *sound[1][2:])], "A 395.000\nB 396.000\n")
    surveyor.type_into("back", str(sound[1][1]), surveyor.panel.levelling, point="5001", fore="")
    in_job = surveyor.points["5001"]["z"]
    # The adjustment leaves it between the trigonometric height and the levelled one.
    assert height - 0.006 < in_job < height and not surveyor.job.computation.survey.warnings
    paths = {"FIELD_BOOK": "village.zap", "MORE_BOOKS": "level.dat", "COORDINATES": "known_points.txt"}
    files = {name: str(tmp_path / file) for name, file in (paths | {"MORE_LISTS": "marks.txt"}).items()}
    corrections = f"{surveyor.job.path}|layername=corrections"
    result = run("compute_survey", **files, **surveyor.job.contents.parameters(), CORRECTIONS=corrections)
    assert result.by_id()["5001"]["z"] == in_job
