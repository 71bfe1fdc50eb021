"""A line that cannot be read is retyped or switched off in the panel."""

import shutil

import pytest
from smernik.algorithms.job.stored.step import Step
from support.examples import VILLAGE
from support.simulated.levels import as_gsi, setups
from support.simulated.rovers import MARK, emlid, occupation

SHOT = "3 34.736 2.000 129.2644 98.0820 * plot1"


def spoiled(folder, name, sound, wrong, encoding="utf-8"):
    text = (VILLAGE / name).read_text(encoding="utf-8")
    assert text.count(sound) == 1
    (folder / name).write_bytes(text.replace(sound, wrong).encode(encoding))
    return folder / name


@pytest.fixture
def smudged(surveyor, tmp_path):
    book = spoiled(tmp_path, "village.zap", SHOT, SHOT.replace("129.", "12g."), "cp1250")
    surveyor.drop(book, shutil.copy(VILLAGE / "known_points.txt", tmp_path))
    return surveyor


def test_a_sound_job_has_no_tab_for_what_it_lacks(surveyor):
    surveyor.load_village()
    assert surveyor.tabs == ["Points", "Sightings", "Steps", "Known points", "Corrections", "Files"]
    assert surveyor.panel.tabs.currentWidget() is surveyor.panel.points


def test_a_steps_message_leads_to_its_tab(surveyor):
    surveyor.load_village()
    rows = [{"station": station, "target": f"P{station}", "bearing": "0", "distance": "5"} for station in ("1", "0")]
    sound, failing = (Step("polar_point", (row,)) for row in rows)
    surveyor.menu.desk.change(surveyor.job.contents.with_step(failing).with_step(sound))
    surveyor.settle()
    surveyor.choose_finding("1. Polar point")
    assert surveyor.panel.steps.isVisible() and surveyor.panel.steps.chosen == failing


def test_a_line_of_a_book_is_retyped(smudged, tmp_path):
    unread = smudged.panel.unread
    smudged.choose_finding("line 19")
    assert smudged.panel.tabs.currentWidget() is unread and "12g.2644" in unread.note.text()
    assert [row["text"] for row in smudged.table(unread)] == [
        SHOT.replace("129.", "12g.")
    ] and "3" not in smudged.points
    smudged.type_into("text", SHOT, unread)
    assert smudged.points["3"]["status"] == "ok" and smudged.points["1"]["code"] == "mezník plot1"
    assert not any("line 19" in text for text in smudged.findings) and not unread.note.text()
    assert smudged.job.store.load().files[0].content == (tmp_path / "village.zap").read_bytes()
    (made,) = (
        each
        for each in smudged.job.computation.survey.protocol().sections
        if getattr(each, "title", "") == "Corrections made"
    )
    assert list(made.columns["new"]) == [SHOT]
    smudged.click(smudged.panel.undo)
    assert "3" not in smudged.points


def test_a_retyped_line_and_its_sightings_correction_follow_each_other(smudged, tmp_path):
    smudged.type_into("text", SHOT, smudged.panel.unread)
    smudged.type_into("target", "999", target="3")
    book = tmp_path / "village.zap"
    book.write_bytes(b";again\n" + book.read_bytes())
    smudged.answer(book, "Replace the earlier one")
    assert "999" in smudged.points and {each.line for each in smudged.job.contents.corrections} == {20}
    smudged.type_into("text", "3 ???", smudged.panel.unread)
    assert (
        "999" not in smudged.points
        and "2" in smudged.points
        and any("not applied" in text for text in smudged.findings)
    )
    smudged.type_into("text", SHOT, smudged.panel.unread)
    assert "999" in smudged.points and not smudged.job.contents.set_aside


def test_a_line_is_switched_off(smudged):
    smudged.untick(smudged.panel.unread)
    assert not any("line 19" in text for text in smudged.findings) and "3" not in smudged.points
    outcome = smudged.job.computation.survey.computed[1]
    assert outcome.notes.skipped[outcome.file_lines == 19].tolist() == [True]


@pytest.mark.parametrize("garbled", ["STN C,1.x,", "STM C,1.5,"])
def test_the_sightings_of_a_station_that_is_switched_off_do_not_pass_to_the_one_before(surveyor, tmp_path, garbled):
    (tmp_path / "known.txt").write_text("A 1000.00 5000.00\nB 1000.00 5100.00\nC 1100.00 5000.00\n")
    lines = ["STN A,1.5,", "SS B,1.5,", "HD 0.0000,100.000,0.000", "SS 1,1.5,", "HD 100.0000,10.000,0.000"]
    lines += [garbled, "SS A,1.5,", "HD 0.0000,100.000,0.000", "SS 2,1.5,", "HD 100.0000,10.000,0.000"]
    (tmp_path / "book.gt7").write_text("\n".join(["GTS-700 v3.0", "UNITS M,G", *lines, ""]))
    surveyor.drop(tmp_path / "book.gt7", tmp_path / "known.txt")
    before = {name: (row["y"], row["status"]) for name, row in surveyor.points.items()}
    surveyor.untick(surveyor.panel.unread, file_line="8")
    assert {name: (row["y"], row["status"]) for name, row in surveyor.points.items()} == before
    assert before.get("2", (0, "failed"))[1] != "ok"
    surveyor.untick(surveyor.panel.unread, file_line="8")
    surveyor.type_into("text", "STN C,1.5,", surveyor.panel.unread, file_line="8")
    assert (surveyor.points["2"]["y"], surveyor.points["2"]["x"]) == pytest.approx((1100, 5010))


def test_a_line_of_a_list_is_retyped_or_switched_off(surveyor, tmp_path):
    (tmp_path / "site.txt").write_text("A 1000.00 5000.00\nB 11o0.00 5000.00\nC 1000.00 5100.00\nD 1.00 2.00\n")
    surveyor.drop(tmp_path / "site.txt")
    surveyor.choose_finding("11o0.00")
    assert surveyor.panel.tabs.currentWidget() is surveyor.panel.unread
    surveyor.untick(surveyor.panel.unread)
    assert not any("site.txt:" in text for text in surveyor.findings) and "B" not in surveyor.points
    surveyor.type_into("text", "B 1100.00 5000.00", surveyor.panel.unread)
    assert surveyor.points["B"]["y"] == 1100 and len(surveyor.job.contents.corrections) == 1


def test_a_line_of_a_rover_is_retyped(surveyor, tmp_path):
    sound = occupation("2", dy=20)
    surveyor.drop(
        emlid(tmp_path / "rtk.csv", occupation("1"), sound.replace(",,,,,1", ",,,,,l"), occupation("3", dy=5))
    )
    assert "2" not in surveyor.points
    surveyor.type_into("text", sound, surveyor.panel.unread)
    assert surveyor.points["2"]["y"] == pytest.approx(MARK[0] + 20, abs=0.001)


def test_a_line_of_a_level_is_retyped(surveyor, tmp_path):
    lines = as_gsi(setups(("A", 300.0), ("1", 300.5), ("2", 301.25), ("K", 302.0)), 300.0).splitlines()
    (tmp_path / "level.gsi").write_text("\n".join([*lines[:6], lines[6][:-3] + "#?!", *lines[7:], ""]))
    surveyor.drop(tmp_path / "level.gsi")
    surveyor.untick(surveyor.panel.unread, file_line="7")
    status = {row[0]: row[3] for row in surveyor.listed(surveyor.panel.heights)}
    assert status["K"] != status["1"], "a lost reading must break the line, and leave the rest with no benchmark"
    surveyor.click(surveyor.panel.undo)
    surveyor.type_into("text", lines[6], surveyor.panel.unread, file_line="7")
    assert {row[0]: row[1] for row in surveyor.listed(surveyor.panel.heights)}["K"] == "302.0000"
