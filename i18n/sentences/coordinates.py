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
    "empty_list": _("{name} holds no points. Each line needs a point number and two coordinates, with a separator."),
    "no_readable_point": _("No point in {name} could be read. {cause}"),
    "on_line": _("Line {line}: {cause}"),
    "lines_left_out": _("{count} line(s) of {name} could not be read, and are left out."),
    "in_list": _("{name}: {cause}"),
    "bad_coordinate": _("“{value}” stands where a coordinate belongs, and is not a number."),
    "short_line": _("A coordinate is missing. A point needs a number and two coordinates."),
    "bad_height": _("The height “{value}” is not a number, so the point has none."),
    "height_or_code": _("“{value}” is read as a code. If it is a height, write it as a number with a decimal mark."),
    "id_like_coordinate": _("The point number {id} looks like a coordinate. Check that the line has a point number."),
    "shortened_id": _(
        "A spreadsheet has shortened the point number to {id}. Format the column as text, and save the list again."
    ),
    "spaces_in_numbers": _(
        "In “{value}” a space may part thousands or columns. Remove the spaces inside numbers, "
        "or give every coordinate a decimal mark."
    ),
    "column_count": _(
        "It has {count} values under a header of {expected} columns. Part the columns with semicolons, "
        "and keep the empty ones."
    ),
    "not_sjtsk": _(
        "{y:.3f}, {x:.3f} is not in S-JTSK, in any sign or order. Look for a lost digit or a shifted column, "
        "or choose the list's own CRS."
    ),
    "outside_crs": _("{y:.3f}, {x:.3f} lies outside the area of the CRS. Check the numbers and the CRS."),
    "swapped_list": _(
        "{name} lies in the area of {crs} only with its two coordinates swapped, so it is read that way."
    ),
    "local_list": _("The numbers in {name} are too small for S-JTSK. It is read as a local system, with no CRS."),
    "listed_again": _("The same point stands on line {other}."),
    "listed_higher": _("The same point stands on line {other}, with the height {height:m}. Remove one."),
    "listed_elsewhere": _("The same number stands on line {other}, {apart:m} away. Remove or renumber one."),
    "text_among_points": _("{count} line(s) of text among the points of {name} are left out. Line {line}: “{text}”."),
    "other_sheets": _("Only the sheet “{sheet}” of {name} is read. These hold points too: {others}."),
    "text_on_one_line": _("Its text has line breaks or control characters. They are written as spaces."),
    "not_in_encoding": _("Line {line} of the list has “{letter}”, which {encoding} cannot hold. Choose UTF-8."),
    "not_a_text_name": _("The list is written as text, so it cannot be called {name}. End the name with .txt or .csv."),
}
