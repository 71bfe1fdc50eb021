"""Tables as people save them, and the ways that they reach an algorithm."""

import zipfile
from dataclasses import dataclass
from html import escape
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsVectorLayer

CASES = Path(__file__).resolve().parents[1] / "cases"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_FORMATS = ["General", "[h]:mm:ss.0", "d\\.mmm", "mm:ss.0", "d.m.yyyy h:mm", '0.000" m"']


@dataclass
class Formatted:
    """A number in a workbook, with one of `_FORMATS`."""

    value: float
    form: str


def xlsx(path, **sheets):
    """Written by hand, so that the reader is not tested against itself or against GDAL's habits."""

    def cell(value, name):
        if isinstance(value, str):
            return f'<c r="{name}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        number, style = (value.value, _FORMATS.index(value.form)) if isinstance(value, Formatted) else (value, 0)
        return f'<c r="{name}" s="{style}"><v>{number:.17g}</v></c>'

    def sheet(rows):
        lines = (
            f'<row r="{line}">'
            + "".join(cell(value, f"{chr(65 + place)}{line}") for place, value in enumerate(row) if value is not None)
            + "</row>"
            for line, row in enumerate(rows, 1)
            if row
        )
        return f"<worksheet {_MAIN}><sheetData>{''.join(lines)}</sheetData></worksheet>"

    numbered = list(enumerate(sheets, 1))
    listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    links = "".join(
        f'<Relationship Id="r{n}" Type="{_LINKS}/worksheet" Target="worksheets/sheet{n}.xml"/>' for n, _ in numbered
    )
    codes = "".join(f'<numFmt numFmtId="{164 + n}" formatCode="{escape(code)}"/>' for n, code in enumerate(_FORMATS))
    styles = "".join(f'<xf numFmtId="{164 + n}"/>' for n in range(len(_FORMATS)))
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("[Content_Types].xml", f'<Types><Override PartName="/xl/a.xml" ContentType="{kind}"/></Types>')
        book.writestr("xl/workbook.xml", f'<workbook {_MAIN} xmlns:r="{_LINKS}"><sheets>{listed}</sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        book.writestr(
            "xl/styles.xml", f"<styleSheet><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"
        )
        for number, name in numbered:
            book.writestr(f"xl/worksheets/sheet{number}.xml", sheet(sheets[name]))
    return path


def ods(path, rows):
    """Each cell is the XML of its attributes, and its text."""
    cells = (
        "".join(f"<table:table-cell {own}><text:p>{text}</text:p></table:table-cell>" for own, text in row)
        for row in rows
    )
    filler = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(f"<table:table-row>{row}{filler}</table:table-row>" for row in cells)
    body += f'<table:table-row table:number-rows-repeated="1048000">{filler}</table:table-row>'
    with zipfile.ZipFile(path, "w") as book:
        book.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="a">{body}</table:table></office:spreadsheet>'
        )
    return path


def written(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def by_path(path, _context):
    return str(path)


def dropped_on_qgis(path, _context):
    return QgsVectorLayer(str(path), Path(path).stem, "ogr")


def as_delimited_text(path, _context):
    """With the defaults of QGIS's dialog, whatever the file's own separator and encoding are."""
    if Path(path).suffix in (".xlsx", ".ods"):
        return dropped_on_qgis(path, _context)
    return QgsVectorLayer(f"{Path(path).as_uri()}?type=csv&geomType=none", Path(path).stem, "delimitedtext")


def all_selected(path, context):
    layer = dropped_on_qgis(path, context)
    context.temporaryLayerStore().addMapLayer(layer)
    layer.selectAll()
    return QgsProcessingFeatureSourceDefinition(layer.id(), True)


ROUTES = (by_path, dropped_on_qgis, as_delimited_text, all_selected)


def given(route, **paths):
    """Parameters for `run`, with each file coming by `route`. One that QGIS cannot load comes by its path."""
    context = QgsProcessingContext()
    loads = {name: route is as_delimited_text or QgsVectorLayer(str(path)).isValid() for name, path in paths.items()}
    return {
        "context": context,
        **{name: (route if loads[name] else by_path)(path, context) for name, path in paths.items()},
    }
