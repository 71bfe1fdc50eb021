"""What an office asks of a protocol: PDF/A, a header, and no more pages than it needs."""

import re
from pathlib import Path

import numpy as np
import pytest
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.handing.files import hand_in
from smernik.algorithms.job.stored.contents import BOOK as JOB_BOOK
from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
from smernik.core.arrays import texts
from smernik.core.problems import RowNotes, problem
from smernik.core.table import Field, Kind
from smernik.i18n import describe, language
from smernik.report import Paragraph, Protocol, Table, plain_text
from smernik.report.particulars import parse_particulars
from smernik.report.pdf import render_pdf
from support.examples import VILLAGE
from support.pdf import assert_pdf_a, needs_verapdf, pages_of
from support.qgis_tools import points, run
from support.simulated.handed_in import FIELD_BOOK, LHOTA, PROTOCOL, taped

BOOK, KNOWN = str(VILLAGE / "village.zap"), str(VILLAGE / "known_points.txt")
ID, Y = Field("id", "Point"), Field("y", "Y", Kind.LENGTH)


def printed(tmp_path, *sections):
    (tmp_path / "own.pdf").write_bytes(render_pdf(Protocol("Title", [], sections)))
    return pages_of(tmp_path / "own.pdf")


@pytest.mark.parametrize("code", [1, 2, 3])
def test_the_village_takes_at_most_16_pages_and_its_traverse_3(tmp_path, code):
    village, traverse = tmp_path / "village.pdf", tmp_path / "traverse.PDF"
    run("compute_survey", FIELD_BOOK=BOOK, COORDINATES=KNOWN, REPORT=str(village), REPORT_LANGUAGE=code)
    book, route = run("import_field_book", INPUT=BOOK), "4001 5001 5002 5003 5004 5005 5006 4002".replace(" ", ",")
    run("traverse", POINTS=KNOWN, OBSERVATIONS=book.layer(), ROUTE=route, REPORT=str(traverse), REPORT_LANGUAGE=code)
    assert len(pages_of(village)) <= 16 and len(pages_of(traverse)) <= 3
    assert b"pdfaid" in village.read_bytes()


@pytest.mark.parametrize("prefix", ["", "68142300791"])
def test_every_record_stands_once_in_one_row_with_its_number(tmp_path, prefix):
    known = run("import_coordinates", INPUT=KNOWN, PREFIX=prefix)
    result = run("compute_survey", FIELD_BOOK=BOOK, POINTS=known.layer(), PREFIX=prefix, REPORT=str(tmp_path / "a.pdf"))
    lines = [set(line.split()) for page in pages_of(result["REPORT"]) for line in page.splitlines()]
    records = [line.split() for line in (VILLAGE / "village.zap").read_text("utf-8").splitlines()[8:]]
    records = [words[:5] for words in records if len(words) >= 5 and "." in words[4]]
    assert len(records) > 350
    for number, *values in records:
        wanted = {prefix + number.zfill(4) if prefix else number, *(value for value in values if float(value))}
        assert sum(wanted <= line for line in lines) == 1, wanted


@needs_verapdf
@pytest.mark.parametrize(("option", "code"), [(1, "en"), (2, "cs"), (3, "sk")])
def test_verapdf_passes_a_protocol_and_the_papers_that_a_job_hands_in(tmp_path, option, code):
    report = {"REPORT": str(tmp_path / "a.pdf"), "REPORT_HEADER": "job=Žďár ☐ <1> & ľ", "REPORT_LANGUAGE": option}
    run("compute_survey", FIELD_BOOK=BOOK, COORDINATES=KNOWN, **report)
    files = (JobFile("known.txt", LIST, Path(KNOWN).read_bytes()), JobFile("a.zap", JOB_BOOK, Path(BOOK).read_bytes()))
    with language(code):
        job = Contents(files, steps=(taped("1 2 10"),), particulars=LHOTA)
        hand_in(compute(job), tmp_path / "lhota.gpkg", tmp_path)
    assert_pdf_a([tmp_path / name for name in ("a.pdf", PROTOCOL, FIELD_BOOK)])


def test_the_header_has_the_particulars_and_a_place_to_sign(tmp_path):
    header = "Zakázka: Lhota <b>; k.ú.=681423 Lhota; ZPMZ=791; date=1. 3. 2027; Objednatel=Obec; system=WGS 84"
    given = {"POINTS": points(), "INPUT": [{"station": "12", "target": "1", "bearing": 0.0, "distance": 5.0}]}
    (page,) = pages_of(run("polar_point", **given, REPORT=str(tmp_path / "a.pdf"), REPORT_HEADER=header)["REPORT"])
    text = " ".join(page.split())
    assert "Job Lhota <b> Date 1. 3. 2027 Cadastral unit 681423 Lhota Survey record 791 Surveyor Instrument" in text
    assert "Objednatel Obec Signature and stamp" in text and "EPSG:5514" in text and "WGS" not in text
    assert text.index("New points") < text.index("Given points")
    assert "Lhota &lt;b&gt;" in run("polar_point", **given, REPORT_HEADER=header).report


def test_particulars_on_lines_may_hold_semicolons_and_a_bare_text_names_the_job():
    with language("en"):
        assert parse_particulars("job=a; b\r\nPrístroj = TS06\n") == {"job": "a; b", "instrument": "TS06"}
        assert parse_particulars("Lhota") == {"job": "Lhota"}


def test_a_remark_common_to_many_rows_stands_once():
    notes, cause = RowNotes(6), problem("no_position")
    notes.warn([0, 1, 2], "no_id")
    notes.warn([2, 3, 4], "may_be_off", off=np.array([0.1, 0.2, 0.3]), cause=cause)
    notes.warn([5], "tolerance_not_reached")
    table = Table("T", [ID], {"id": texts(list("ABCDEF"))}, notes)
    text = plain_text(Protocol("", [], [table, table]))
    assert [text.count(describe(each)) for each in (problem("no_id"), cause)] == [1, 1]
    assert f"[1] {describe(problem('no_id'))}" in text and text.count("warning [1]") == 6
    assert text.count("It may be 0.200 m off. [2]") == 2 and text.count("Raise") == 2


def test_only_the_limits_that_were_applied_are_listed():
    def listed(*more):
        rows = [{"station": "12", "target": "38", "direction": 0.0}, *more]
        report = run("polar_survey", POINTS=points(), OBSERVATIONS=rows, SCALE=1).report
        return re.sub("<.*?>", " ", report[report.index("Limits used") :])

    shot = {"station": "12", "target": "1", "direction": 5.0, "distance": 10.0}
    once, twice = listed(shot), listed(shot, {**shot, "direction": 5.001, "h_target": 2.0})
    assert "quality code 3" in once and "u_p" in twice
    assert not [
        word for word in ("u_p", "minor control", "distance to an orientation", "repeated", "Δp ≤ 1") if word in once
    ]


def test_a_long_table_repeats_its_header_and_loses_no_row(qgis_app, tmp_path):
    table = Table("Many", [ID, Y], {"id": texts([f"P{row}" for row in range(300)]), "y": np.arange(300.0)})
    pages = printed(tmp_path, table)
    assert re.findall(r"P(\d+) +(\d+)\.000", "".join(pages)) == [(str(row),) * 2 for row in range(300)]
    assert all(
        "[m]" in page and f"{number}/{len(pages)}" in page.replace(" ", "") for number, page in enumerate(pages, 1)
    )


def test_a_text_longer_than_a_line_or_a_page_is_printed_whole(qgis_app, tmp_path):
    table = Table("T", [ID, Y], {"id": texts(["w" * 3000 + "\udcff\x01"]), "y": np.ones(1)})
    text = "".join(printed(tmp_path, Paragraph("ř " * 20_000, warning=True), table))
    assert (text.count("ř"), text.count("w")) == (20_000, 3000)
