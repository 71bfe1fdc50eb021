"""Text files, workbooks and coordinate lists."""

from ..catalog import _

SENTENCES = {
    "unreadable_file": _("{path} cannot be read: {reason}. Check the path, and close programs that hold the file."),
    "file_too_large": _("{name} has {size:.1f} MB, and the limit is {limit} MB. Check the file, or split it."),
    "not_text": _("The file is not text. Choose a text export, or save the table as CSV, XLSX or ODS."),
    "damaged_text": _("The file is damaged: line {line} holds zero bytes. Copy or export it again."),
    "wrong_encoding": _(
        "Line {line} is not valid {encoding}. Choose another encoding, or check that the file is whole."
    ),
    "unknown_encoding": _("“{encoding}” is not a known encoding. Write it like utf-8 or windows-1250."),
    "sheet_too_large": _("{name} unpacks to {size:.1f} MB, and the limit is {limit} MB. Save the sheet as CSV."),
    "unreadable_sheet": _("{name} cannot be read as a workbook. Open it, and save it again as XLSX, ODS or CSV."),
}
