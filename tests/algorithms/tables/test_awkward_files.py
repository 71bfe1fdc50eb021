"""Files that are easily misread: each gives the right numbers, or a message that says what to change."""

import zipfile

import pytest
from smernik.formats.fieldbooks import detect
from support.files import CASES, written
from support.qgis_tools import refusal, run


def test_a_list_with_its_coordinates_behind_other_numbers_is_refused():
    message = refusal("import_coordinates", INPUT=str(CASES / "tables" / "labelled_list.txt"))
    assert "1100020.150 Y 600030.420" in message and "behind other numbers" in message


@pytest.mark.parametrize(
    "line, status",
    [
        ("0002 21 0140 X 120.150 Y 30.420", "failed"),
        ("0002;21;0140;120,150;30,420;291,310", "failed"),
        ("21 10.50 20.50 pin 600030.42 1100020.15", "warning"),
        ("21 10.50 20.50 pin Y=30.42 X=20.15", "warning"),
        ("21 10.50 20.50 291.31 0.012 0.020", "ok"),
        ("21 10 20 291.31 pipe 0.30", "ok"),
    ],
)
def test_a_code_that_holds_coordinates_is_never_ok(tmp_path, line, status):
    first = "1;5,50;6,50;290,10" if ";" in line else "1 5.50 6.50 290.10"
    result = run("import_coordinates", INPUT=str(written(tmp_path / "list.txt", f"{first}\n{line}\n")))
    assert [row["status"] for row in result.rows("RESULTS")] == ["ok", status]


def test_gsi_words_may_be_filled_with_spaces(tmp_path):
    padded = CASES / "books" / "padded.gsi"
    (row,) = run("import_field_book", INPUT=str(padded)).rows()
    assert (row["station"], row["target"], row["slope_dist"], row["h_target"]) == ("4001", "17", 24.1, 1.5)
    assert (row["direction"], row["zenith"], row["status"]) == (pytest.approx(76.2), pytest.approx(96.95), "ok")
    seconds = written(tmp_path / "dms.gsi", padded.read_text().replace("21.322+ 7620000", "21.324+     324"))
    assert run("import_field_book", INPUT=str(seconds)).rows()[0]["direction"] == pytest.approx(0.01)


def test_sections_without_a_header_are_told_which_to_add(tmp_path):
    bare = CASES / "tables" / "bare_sections.txt"
    assert "station, target, length and dh" in refusal("levelling", FIELD_BOOK=str(bare))
    headed = written(tmp_path / "headed.txt", "station target length dh\n" + bare.read_text())
    heights = {row["id"]: row["z"] for row in run("levelling", FIELD_BOOK=str(headed)).rows()}
    assert heights["B"] == pytest.approx(0.3120 - 0.0004 * 210 / 830, abs=0.00005)


def test_a_file_of_no_known_format_is_told_every_format(tmp_path):
    message = refusal("import_field_book", INPUT=str(written(tmp_path / "letter.txt", "Dear colleague,\n")))
    readers = [each for each in vars(detect).values() if hasattr(each, "recognises")]
    assert len(readers) == 11 and all(reader.NAME in message for reader in readers)


@pytest.mark.parametrize("rows, columns, written_out", [(1_048_576, 1024, 1), (1_048_576, 1, 1), (1, 1024, 5000)])
def test_a_sheet_filled_with_one_value_is_refused(tmp_path, rows, columns, written_out):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value="7"/>'
    body = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>' * written_out
    with zipfile.ZipFile(tmp_path / "full.ods", "w") as book:
        book.writestr("content.xml", f"<office:spreadsheet><table:table>{body}</table:table></office:spreadsheet>")
    assert "“7” is repeated" in refusal("import_coordinates", INPUT=str(tmp_path / "full.ods"))


def test_sections_without_a_header_are_told_which_to_add_as_a_table_too():
    assert "station, target, length and dh" in refusal("levelling", INPUT=str(CASES / "tables" / "bare_sections.txt"))


def test_a_rovers_height_above_the_sea_is_bpv(tmp_path):
    rover = written(tmp_path / "rover.csv", "bod;lat;lon;nadmořská výška\n1;50,0;15,0;55,562\n")
    (row,) = run("import_gnss", INPUT=str(rover)).rows()
    assert (row["y"], row["x"], row["z"]) == pytest.approx((703011.898, 1058147.296, 55.562), abs=0.001)
