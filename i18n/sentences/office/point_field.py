"""Limits, accuracy classes and point fields."""

from ...catalog import _

SENTENCES = {
    "limit_not_set": _(
        "The limit {formula} has no default numbers. Give them in “Own limits” (LIMITS) as {key}={example}."
    ),
    "limit_order": _("The limit {key} is a range. Write the smaller number first, like {key}={example}."),
    "unknown_class": _(
        "“Required class” (REQUIRED_CLASS) is “{value}”, which this standard does not have. Write one of: {known}."
    ),
    "no_mean_error_columns": _(
        "{layer} has neither m_y and m_x nor m_xy. Its columns are: {columns}. Choose them in “m_y: column” "
        "(M_Y_FIELD) and “m_x: column” (M_X_FIELD), or in “m_xy: column” (M_XY_FIELD)."
    ),
    "no_mean_error": _("The point has no mean error. Fill in m_y and m_x, or m_xy."),
    "negative_mean_error": _("{column:column} is {value:m}, but a mean error cannot be negative. Correct it."),
    "zero_mean_error": _("m_xy is zero, which no measurement gives. Fill in the point's real mean error."),
    "mean_errors_differ": _(
        "m_xy is {stated:m}, but m_y and m_x give {computed:m}. The greater is used; check all three."
    ),
    "no_class": _(
        "m_xy is {m_xy:.4f} m, over the {bound:m} of the loosest class ({name:acc_class}). Check that it is in "
        "metres, or determine the point more precisely."
    ),
    "below_required_class": _(
        "m_xy is {m_xy:.4f} m, over the {bound:m} of the required class ({name:acc_class}). Determine the point more "
        "precisely."
    ),
    "resection_in_class_1": _(
        "Class 1 is not determined by resection, and the method is {method:method}. Use another method, or a lower "
        "class."
    ),
    "resection_in_class_2": _(
        "Class 2 is determined by resection only exceptionally, and the method is {method:method}. Confirm the point "
        "by another method."
    ),
    "code_for_digitised": _(
        "Codes 6–8 are for points from digitised maps, and the method is {method:method}. Require one of the codes 3–5."
    ),
    "earlier_note": _("From an earlier step: {note}"),
    "earlier_status": _("An earlier step gave the status “{status:status}”. See its protocol."),
    "failed_after_note": _("{cause} From an earlier step: {note}"),
    "no_neighbour": _("There is no other point, so the spacing is not tested."),
    "same_position": _("Point {id} is in the same place, {spacing:m} away. Remove one of the two."),
    "too_close": _(
        "Point {id} is {spacing:m} away, under the least spacing of {bound:g} m. Check that both are needed."
    ),
    "too_far": _(
        "The nearest point, {id}, is {spacing:m} away, over the greatest spacing of {bound:g} m. Add a point between."
    ),
    "duplicate_number": _("The number {id} is used {count} times. Renumber the others."),
    "number_out_of_range": _("{id} is not a number from {low:g} to {high:g}, as classes 2–5 need. Renumber the point."),
    "outside_boundary": _("The point is outside the boundary, and does not count towards the density."),
    "low_density": _(
        "A km² holds {density:.2f} of the trigonometric or class 1 points, and needs {bound:g}. Add such points."
    ),
    "bad_boundary": _("Feature {row} of {layer} is not a valid polygon. Remove it, or mend it with Fix geometries."),
    "empty_boundary": _("No point of {points} lies within {layer}. Check the boundary and its CRS."),
    "not_in_other": _("The other determination has no point {id}, so it is not compared."),
    "unusable_in_other": _("In the other determination: {cause}"),
    "counted_once": _("The point stands twice in one place, and counts once in the set."),
    "no_common_points": _(
        "{layer} and {other} have no point number in common: they begin with “{first}” and “{second}”. Check “First "
        "determination: column” (ID_FIELD) and “Other determination: column” (OTHER_ID_FIELD)."
    ),
    "unmatched_points": _(
        "Points that only one layer has are left out of the verdict: {first} in the first, {second} in the other."
    ),
    "position_past_limit": _("Δp is {dp:.4f} m, past the limit of {limit:m}. Determine the point again."),
    "error_past_limit": _("s_xy is {s_xy:.4f} m, past the limit of {limit:m}. Determine the point again."),
    "few_under_mean_error": _(
        "Only {share:.1f} % of the errors are within the mean error of {m_xy:m}, and {bound:g} % must be. Look for a "
        "shift between the two sets, or take a lower class."
    ),
    "few_checked_points": _("A check measurement needs at least {limit:g} points, and this one has {count}."),
    "set_error_past_limit": _("The sample mean error of the set is {s_xy:m} (limit {limit:m})."),
    "many_past_limit": _(
        "{count} point(s), or {share:.1f} %, are past the limit, and at most {bound:g} % may be. Determine them again."
    ),
}
