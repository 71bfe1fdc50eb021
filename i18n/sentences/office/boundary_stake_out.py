"""The stake-out of a boundary."""

from ...catalog import _

SENTENCES = {
    "not_in_the_map": _(
        "The map has no point or parcel {id}. Write a point as 46-447, a range as 46-447..450, and a parcel as 123/4."
    ),
    "parcel_without_corners": _("The corners of parcel {id} cannot be listed. {cause}"),
    "reference_without_station": _("{ref:setting} serves a station. Fill in {station:setting} too."),
    "no_staked_points": _("{parameter:setting} names no point. Fill it in."),
    "point_on_no_boundary": _("It is not a corner of any parcel. Check its number."),
    "point_is_digitised": _(
        "It has quality code {code}, from a digitised map, so the true boundary may lie up to {limit:.2f} m from it. "
        "Check it against the original survey (§ 87(1))."
    ),
    "peg_within_coarse_limit": _(
        "The peg is {dp:.3f} m off, which only the point's coarse code allows. To be on the point, move it {move}."
    ),
    "peg_not_measured": _("No measurement checks its peg, as § 88(2) asks."),
    "peg_is_a_copy": _(
        "Its peg is listed with the very coordinates of the point, so it is probably a copy of those. Measure the peg."
    ),
    "peg_matched_by_place": _("Its peg was measured as point {id}."),
    "peg_by_place_unsure": _(
        "Measured points lie near it ({ids}), but it is not certain which is its peg. Give the peg the point's number."
    ),
    "pegs_swapped": _("Its peg and that of {other} have each other's numbers. Swap the numbers, and not the pegs."),
    "peg_numbered_as_other": _("Its peg was measured under the number of point {other}. Correct that number."),
    "peg_lies_elsewhere": _("The peg with its number lies on point {other}. Correct the number, or stake this point."),
}
