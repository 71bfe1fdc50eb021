import math
import re
from html.parser import HTMLParser

import numpy as np
import pytest
from smernik.core.angles import DEGREE, GON, AngleUnit
from smernik.core.arrays import texts
from smernik.core.limits import DEFAULTS
from smernik.core.problems import RowNotes
from smernik.core.table import Field, Kind
from smernik.i18n import language, limit_name, source_name, status_name
from smernik.report import Facts, Heading, LimitsUsed, Marks, Paragraph, Protocol, Sketch, Table, plain_text, render
from smernik.report.cells import format_cells

ID, Y = Field("id", "Point", Kind.TEXT), Field("y", "y", Kind.LENGTH)


class Page(HTMLParser):
    """The tags of a rendered page, and the cell texts of its tables."""

    def __init__(self, *sections, **options):
        super().__init__()
        self.html = render(Protocol("Title", [], sections, **options))
        self.tags, self.tables, self.in_cell = [], [], False
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.tables[-1][-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag not in ("td", "th")

    def handle_data(self, data):
        if self.in_cell:
            self.tables[-1][-1][-1] += data


def points(count, notes=None):
    return Table("Points", [ID, Y], {"id": np.arange(1, count + 1), "y": np.ones(count)}, notes)


@pytest.mark.parametrize(
    ("kind", "value", "gon", "degrees"),
    [
        (Kind.DIRECTION, 399.999996 * GON, "0.0000", "0.00000"),
        (Kind.DIRECTION, 399.99996 * GON, "0.0000", "359.99996"),
        (Kind.DIRECTION, -100 * GON, "300.0000", "270.00000"),
        (Kind.DIRECTION, -1e-17, "0.0000", "0.00000"),
        (Kind.DIRECTION, 337.75565 * GON, "337.7557", "303.98009"),
        (Kind.ANGLE, 360 * DEGREE, "400.0000", "360.00000"),
        (Kind.ANGLE, -1e-12, "0.0000", "0.00000"),
    ],
)
def test_angles(kind, value, gon, degrees):
    units = AngleUnit.GON, AngleUnit.DEGREES
    assert [format_cells(Field("a", "a", kind), [value], unit)[0] for unit in units] == [gon, degrees]


def test_ddd_mmss_carries_into_minutes_and_the_full_circle():
    degrees = np.array([56 + 58 / 60 + 20.6 / 3600, 10 + 59.96 / 3600, 360 - 0.04 / 3600, -0.5])
    cells = format_cells(Field("a", "a", Kind.DIRECTION), degrees * DEGREE, AngleUnit.DMS)
    assert cells == ["56.58206", "10.01000", "0.00000", "359.30000"]


@pytest.mark.parametrize(
    ("kind", "digits", "values", "expected"),
    [
        (Kind.LENGTH, None, [-0.0004, math.nan, -math.inf], ["0.000", "", "-∞"]),
        (Kind.LENGTH, 2, [1131890.525, -0.125], ["1131890.53", "-0.13"]),
        (Kind.AREA, None, [2.5], ["3"]),
        (Kind.INTEGER, None, [3.0, math.nan], ["3", ""]),
        (Kind.INTEGER, None, [2**53 + 1], ["9007199254740993"]),
        (Kind.NUMBER, None, texts([None, "", 1]), ["", "", "1.00"]),
        (Kind.TEXT, None, ["007", None, math.nan], ["007", "", ""]),
    ],
)
def test_other_cells(kind, digits, values, expected):
    assert format_cells(Field("a", "a", kind, digits), values, AngleUnit.GON) == expected


def test_headers_carry_units_and_limits_and_empty_columns_go():
    fields = [ID, Y, Field("angle", "Angle", Kind.ANGLE), Field("area", "Area", Kind.AREA)]
    columns = {"id": texts([""]), "y": np.array([np.nan]), "angle": np.array([90 * DEGREE]), "area": np.array([7.0])}
    page = Page(Table("T", fields, columns, limits={"angle": "27–153°"}), angle_unit=AngleUnit.DEGREES)
    assert page.tables == [[["Angle[°]27–153°", "Area[m²]"], ["90.00000", "7"]]]


def test_empty_sections_are_left_out():
    page = Page(points(0), Facts("Facts", [(Y, math.nan)]), LimitsUsed([]), Sketch(None, None, title="Sketch"))
    assert "h2" not in page.tags and not page.tables


def test_a_note_stands_under_its_row():
    notes = RowNotes(3)
    notes.fail([1], "distance_not_positive", column="d", value=-2.0)
    page = Page(points(3, notes))
    _, first, failed, (note,), last = page.tables[0]
    assert (first[-1], failed[-1], last[0]) == (status_name("ok"), "× " + status_name("failed"), "3")
    assert "greater than zero" in note and 'class="note" colspan="3"' in page.html
    assert page.html.count("<tbody") == page.html.count("</tbody>") == 3


@pytest.mark.parametrize(("keys", "first_header"), [([ID], "Point"), ([], "Row")])
def test_a_wide_table_is_split_and_loses_nothing(keys, first_header):
    fields = [Field(f"{axis}{index}", f"{axis}{index}", Kind.LENGTH) for index in range(10) for axis in "yx"]
    columns = {"id": texts(["1"]), **{item.name: np.array([1231696.05]) for item in fields}}
    parts = Page(Table("T", keys + fields, columns)).tables
    assert len(parts) == 2  # five pairs of S-JTSK coordinates fit beside a key
    assert all((header[0], row[0], header[1][0]) == (first_header, "1", "y") for header, row in parts)
    assert [cell for header, _ in parts for cell in header[1:]] == [f"{item.label}[m]" for item in fields]


@pytest.mark.parametrize(("stations", "repeated"), [("AB", 1), ("AA", 2)])
def test_long_ids_are_repeated_as_far_as_they_tell_rows_apart(stations, repeated):
    fields = [ID, Field("to", "To"), *[Y] * 16]
    ids = texts(["610844000140000000" + station for station in stations])
    columns = {"id": ids, "to": texts(["6108440001400000001", "6108440001400000002"]), "y": np.full(2, 483000.91)}
    header = Page(Table("T", fields, columns)).tables[-1][0]
    assert header.index("y[m]") == repeated


def test_past_the_cap_failures_come_before_warnings():
    notes = RowNotes(1_000_000)
    notes.warn(np.arange(500, 510), "tolerance_not_reached")
    notes.fail([999_999], "tolerance_not_reached")
    page = Page(points(1_000_000, notes), max_rows=3)
    rows = [row[0] for row in page.tables[0][1:] if len(row) > 1 or row == ["…"]]
    assert rows == ["1", "2", "3", "…", "501", "502", "1000000"]
    assert "999994 of 1000000" in page.html and "failed: 0, with a warning: 8" in page.html
    assert "REPORT_ROWS" in page.html and "REPORT_ROWS" not in Page(points(3), max_rows=3).html


def test_rows_left_out_are_never_formatted():
    table = Table("T", [Y], {"y": texts([1.0, "not a number"])})
    assert Page(table, max_rows=1).tables[0][1:] == [["1.000"]]


def test_facts_and_limits():
    limit = DEFAULTS["intersection_angle"]
    page = Page(Facts("F", [(Y, 1.0005), (ID, "A")]), LimitsUsed([limit, limit]))
    assert page.tables[0] == [["y", "1.001", "m", ""], ["Point", "A"]]
    assert page.tables[1][1:] == [[limit_name(limit.key), "30–170 gon", source_name(limit.source)]]
    assert "does not certify legal compliance" in page.html


def test_users_text_stays_text():
    odd = '<i a="b">{x}&\udcff'
    notes = RowNotes(1)
    notes.warn([0], "distance_not_positive", column=odd, value=0.0)
    field = Field("id", odd)
    sections = [
        Heading(odd),
        Paragraph(odd, warning=True),
        Facts(odd, [(field, odd)]),
        Table(odd, [field], {"id": texts([odd])}, notes, {"id": odd}, odd),
        Sketch(Marks(texts([odd]), np.zeros((1, 2))), None, title=odd),
    ]
    html = render(Protocol(odd, [(odd, odd)], sections))
    assert b"<i " not in html.encode()
    assert html.count("&lt;i a=&quot;b&quot;&gt;{x}&amp;") == 18


def test_the_page_stands_alone_and_names_its_language():
    with language("sk"):
        html = Page(points(1), Sketch(Marks(texts(["A"]), np.zeros((1, 2))), None)).html
    assert '<html lang="sk">' in html and '<meta charset="utf-8">' in html
    assert not re.search(r"<script|<link|src=|href=|url\(|@import", html)


def test_plain_text_is_aligned():
    table = Table("Points", [ID, Y], {"id": texts(["A", "two\nlines"]), "y": np.array([1.0, 483000.91])})
    sketch = Sketch(Marks(texts(["A"]), np.zeros((1, 2))), None, title="Sketch")
    text = plain_text(Protocol("Job", [("CRS", "S-JTSK")], [table, sketch, Paragraph("Check", warning=True)]))
    assert text.splitlines() == [
        "Job",
        "===",
        "CRS  S-JTSK",
        "",
        "Points",
        "------",
        "Point               y",
        "                  [m]",
        "A               1.000",
        "two lines  483000.910",
        "",
        "! Check",
    ]


def test_plain_text_keeps_notes_and_the_cap():
    notes = RowNotes(5)
    notes.fail([4], "tolerance_not_reached")
    *_, gap, row, note, footer = plain_text(Protocol("Job", [], [points(5, notes)], max_rows=2)).splitlines()
    assert gap == "…" and row.split() == ["5", "1.000", status_name("failed")]
    assert "Raise “Angular tolerance”" in note and "2 of 5" in footer
