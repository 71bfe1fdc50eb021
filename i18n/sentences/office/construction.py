"""Feet of perpendiculars, circles, and outlines from taped lengths."""

from ...catalog import _

SENTENCES = {
    "collinear_points": _(
        "The points in {first:column}, {second:column} and {third:column} are collinear: they lie on one straight "
        "line and give no circle. Check their numbers."
    ),
    "nearly_collinear": _(
        "The three points are only {rise:m} from one straight line, so the circle is poorly fixed. Check their numbers."
    ),
    "point_at_centre": _(
        "The point lies at the centre of the circle, so every point of the circle is its foot. Check its number."
    ),
    "outside_arc": _("The point lies outside the arc {line}, {beyond:m} beyond {end}."),
    "far_outside_arc": _("The point lies far outside the arc {line}, {beyond:m} beyond {end} (limit {limit:m})."),
    "no_circle": _("Give the circle by the three points C, D and E, or by its centre and radius."),
    "two_circles": _("The row has both points on the circle and a centre or radius. Give one or the other."),
    "line_misses_circle": _(
        "The line misses the circle of radius {radius:m} by {gap:m}. Check the points. If it should be a tangent, "
        "compute the foot of the perpendicular from the centre."
    ),
    "line_is_tangent": _(
        "The line is a tangent of the circle, so both solutions are its point of contact. The least error moves the "
        "point far along the line."
    ),
    "line_nearly_tangent": _(
        "The line is almost a tangent: it cuts only {depth:m} into the circle, and the solutions are {chord:m} apart. "
        "The least error moves them far along the line."
    ),
    "bad_solution": _("The solution is “{value}”. Write 1 or 2, counted along A→B."),
    "solution_from_parameter": _(
        "The table does not say which intersection is meant, so every row gets solution {solution}."
    ),
    "first_corner_has_length": _(
        "The first row of a figure has the length {length:m}. Leave it empty: a length stands in the row of the "
        "corner that it leads to."
    ),
    "side_of_no_length": _("The length is zero. Only the first row of a figure has no length."),
    "corner_repeated": _("Corner {id} stands in two rows in succession. A side must lead to another corner."),
    "too_many_corners": _("The figure has {count} corners, and the most is {limit}. Divide it at known corners."),
    "figure_has_bad_row": _("The figure cannot be computed without row {row}. Mend that row."),
    "outline_end_unknown": _(
        "The figure starts or ends on {id}, which has no coordinates, and it has fewer than two known corners. Check "
        "the number."
    ),
    "outline_needs_two_corners": _(
        "The figure has fewer than two known corners, so nothing fixes its direction. Lead it over another known point."
    ),
    "known_corners_coincide": _(
        "The known corners fix no direction: they are in one place, by their coordinates or by the taped lengths. "
        "Check their numbers and the signs."
    ),
    "outline_not_closed": _(
        "The outline misses {id} on its return by {apart:m} (limit {limit:m}). Check the lengths and their signs."
    ),
    "outline_misfits": _(
        "The misclosure between {first} and {second} is {difference:m} (limit {limit:m}). Check the lengths, their "
        "signs and the known corners."
    ),
    "corner_misfits": _(
        "The outline misses the known corner {id} by {apart:m} (limit {limit:m}). It may be a mirror image: a turn to "
        "the left is negative."
    ),
    "other_sign_fits": _("The figure fits better with the other sign of the length to one of these corners: {ids}."),
    "outline_crosses_itself": _("The outline crosses itself. Check the signs: a turn to the left is negative."),
    "outline_bent": _(
        "The outline misses its known corners by {apart:m} on average (limit {limit:m}). Check the lengths, their "
        "signs and the known corners."
    ),
    "other_length_fits": _("The figure would fit with another length to one of these corners: {ids}."),
    "mirror_fits": _("The figure fits better as its mirror image. Check the signs: a turn to the left is negative."),
    "long_lever": _(
        "The known corners are close together, so their errors grow {times} times at this corner. If they have a mean "
        "error of {sigma:m}, it has {error:m} (limit {limit:m}). Use known corners that lie farther apart."
    ),
    "corner_error_assumed": _(
        "The mean error assumes {sigma:m} for the known corners, which so few misclosures cannot confirm."
    ),
    "corner_error_raised": _(
        "The misclosures are too large for the stated precision, so the mean errors take {sigma:m} for a known corner "
        "in place of {stated:m}, and at least {tape:m} for a length. Set {parameter:setting} to suit your points."
    ),
    "length_unchecked": _(
        "This corner is unchecked: the known corners would not show an error of a metre in the length to any of "
        "these corners: {ids}."
    ),
    "sign_unchecked": _(
        "This corner is unchecked: the known corners would not show a wrong sign of the length to any of these "
        "corners: {ids}."
    ),
    "mirror_unchecked": _("This corner is unchecked against a mirror image of the figure. Look at the sketch."),
    "stands_on_unchecked": _("It builds on point {id}, which is unchecked."),
    "loose_end": _("The figure starts or ends on this new corner. If it should be a known point, check its number."),
}
