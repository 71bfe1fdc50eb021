"""Points, columns, parameters and outputs, as every algorithm meets them."""

from ..catalog import _

SENTENCES = {
    "not_xml": _("Line {line}, column {column} is not valid XML: {reason:reason}. Correct the file there."),
    "xml_cut_off": _("The file ends at line {line}, before </{root}>. It may be cut off: copy it again."),
    "xml_too_deep": _("At line {line} the elements are nested deeper than in any instrument's file."),
    "xml_entity": _("Line {line} has the entity “{name}”. Entities are not read: write the text itself."),
    "unknown_point": _("There is no point {id}. Check the number, or add the point to the known points."),
    "ambiguous_zeros": _("{id} matches several points that differ only in leading zeros. Write the number in full."),
    "unusable_point": _("Point {id} cannot be used. {cause}"),
    "no_position": _("It has no position. Give it a geometry."),
    "no_id": _("The point has no number. Give it one."),
    "two_positions": _("It stands twice, in places {apart:m} apart. Remove or renumber one."),
    "several_parts": _("Its geometry is a multipoint of {count} points. Split it into single points."),
    "two_heights": _("These points stand twice with different heights, so they are used without one: {ids}."),
    "doubtful_point": _("Point {id} is in doubt. {cause}"),
    "missing_file": _("{parameter:setting} is {path}, which is not a file. Check the path."),
    "unknown_crs": _("{parameter:setting} is “{value}”, which is not a known CRS. Write it like EPSG:5514."),
    "empty_value": _("{column:column} is empty. Fill it in."),
    "not_a_number": _("{column:column} is “{value}”, which is not a number."),
    "not_an_angle": _(
        "{column:column} is “{value}”, which is not an angle. Write a decimal number. Where the angle unit is "
        "degrees, 45°12'34\" and 45-12-34 are read too."
    ),
    "beyond_circle": _(
        "{column:column} is {angle:angle}, more than a full circle. Check the value and the angle unit."
    ),
    "missing_column": _(
        "{layer} has no column {column:column}. Its columns are: {columns}. Rename one, or choose it in "
        "{parameter:setting}."
    ),
    "unknown_column": _("{layer} has no column {column}, which {parameter:setting} names. Its columns are: {columns}."),
    "unreadable_layer": _("The layer in {parameter:setting} cannot be opened. Check its path."),
    "empty_layer": _("{layer} has no rows. Check its selection and filter."),
    "not_points": _("{layer} is not a point layer, and has no columns y and x."),
    "bad_precision": _(
        "“Standard deviation of an angle or direction” (SIGMA_ANGLE) must be greater than zero, and so must “Standard "
        "deviation of a distance” (SIGMA_DISTANCE) or “Standard deviation of a distance, proportional part” "
        "(SIGMA_PPM). None may be negative."
    ),
    "bad_number_parameter": _("“{label}” ({parameter}) is “{value}”, which is not a number."),
    "number_too_small": _("“{label}” ({parameter}) is {value:g}, and must be at least {limit:g}."),
    "number_too_large": _("“{label}” ({parameter}) is {value:g}, and must be at most {limit:g}."),
    "unknown_limit": _("“Own limits” (LIMITS) names “{key}”, which is not a limit. The limits are: {known}."),
    "limit_numbers": _("Write the limit like {key}={example}: {count} number(s), none of them negative."),
    "nothing_solved": _("No row could be solved. {examples}"),
    "strict_failure": _("A row failed, and “Stop at the first failed row” (STRICT) is on. {example}"),
    "cannot_write": _("{parameter:setting} cannot be written to {path}: {reason}"),
    "is_a_folder": _("that is a folder. Give a file name."),
    "no_such_folder": _("its folder does not exist. Create it, or choose another."),
    "no_permission": _("you have no permission to write there. Choose another place."),
    "format_loses_rows": _(
        "this format did not keep all the rows. Choose a GeoPackage, and check that the disk has room."
    ),
    "out_of_memory": _("The memory ran out, and nothing was written. Split the input, or write the output to a file."),
    "output_is_input": _("{parameter:setting} would overwrite the input {path}. Choose another name."),
    "outputs_collide": _(
        "{first:setting} and {second:setting} would overwrite each other in {path}. Give each its own name."
    ),
    "cancelled": _("The run was cancelled."),
    "xml_shared_id": _(
        "The different records at lines {first} and {line} have the same id, so it is not known which one is meant. "
        "If the file was joined from two jobs, give each job as a file of its own."
    ),
    "arcs_lost": _(
        "“{output}” has arcs, which this format turns into chords. For exact areas and lengths, save a GeoPackage."
    ),
    "dxf_has_no_columns": _(
        "a DXF cannot hold this layer's columns. Choose a GeoPackage. For CAD, “Drawing from codes” writes a DXF of "
        "points, lines and contours."
    ),
}
