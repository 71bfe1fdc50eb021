"""Check distances and parcel areas."""

from ...catalog import _

SENTENCES = {
    "length_to_itself": _("Both ends are point {id}. Correct one of the numbers."),
    "length_not_positive": _("The measured length is {value:m}, and must be greater than zero. Correct it."),
    "bad_point_quality": _("Point {id} has the quality “{value}”. Write a code from 3 to 8, or leave it empty."),
    "bad_quality": _("The quality is “{value}”. Write a code from 3 to 8, or leave it empty."),
    "length_past_limit": _(
        "The difference is {diff:m}, past the limit of {limit:m}. Measure the length again, and check both points."
    ),
    "lengths_past_limit": _("{count} of {total} lengths are past their limit, and none may be."),
    "few_lengths_within": _("Only {count} of {total} length differences are within {symbol}, and {bound:g} % must be."),
    "lengths_left_out": _("{count} row(s) failed, and are left out of the verdict."),
    "not_polygons": _("{layer} is not a polygon layer. Make polygons of boundary lines with Polygonize."),
    "mirrored_polygons": _(
        "{layer} is marked as {crs}, but holds S-JTSK numbers with the wrong sign or order: {first:.2f}, {second:.2f} "
        "where {right_first:.2f}, {right_second:.2f} belongs. Assign the right CRS, or correct the numbers with Affine "
        "transform or Swap X and Y coordinates."
    ),
    "mirrored_polygon": _(
        "Its vertex {first:.2f}, {second:.2f} has the wrong sign or order for the layer's CRS. Correct the coordinates."
    ),
    "no_polygon": _("The feature has no geometry, or an empty one. Draw its boundary."),
    "not_a_polygon": _("The geometry is a {kind}. Make it a polygon."),
    "invalid_polygon": _("The polygon is not valid. Find the fault with Check validity, and correct the boundary."),
    "invalid_polygon_at": _("The polygon is not valid at Y {y:.2f}, X {x:.2f}: {reason}. Correct the boundary there."),
    "no_area": _("The boundary encloses no area. Check its vertices."),
    "negative_recorded_area": _("The recorded area is {value:.10g} m², but an area cannot be negative. Correct it."),
    "area_rounds_to_zero": _("The area is {area:.4g} m², which rounds to zero. Check the boundary and the CRS."),
    "area_counts_as_one": _("An area under 0.50 m² counts as 1 m²."),
    "area_past_limit": _(
        "The difference is {diff:+.10g} m², past the limit of {limit:.2f} m². Check the boundary and the recorded area."
    ),
}
