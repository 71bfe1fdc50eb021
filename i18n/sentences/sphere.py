"""Triangles, lines and points on the sphere."""

from ..catalog import _

SENTENCES = {
    "bad_radius": _(
        "“Radius of the sphere” (RADIUS) is {radius:g}. Give the radius of the sphere in metres, greater than zero."
    ),
    "three_elements": _("The row has {count} of a, b, c, alpha, beta and gamma. Give exactly three."),
    "element_range": _("{column:column} is {value:angle}. Every side and angle must lie between 0° and 180°."),
    "triangle_inequality": _(
        "Two sides together must be longer than the third, but they make {others:angle} against {side:angle}. "
        "Check the sides."
    ),
    "side_sum": _("The sum of the sides must be under 360°, but it is {total:angle}. Check the sides."),
    "spherical_angle_sum": _(
        "The sum of the angles must lie between 180° and 540°, but it is {total:angle}. Check the angles."
    ),
    "angle_inequality": _(
        "Two angles together must be less than the third plus 180°, but they make {others:angle} and the third is "
        "{least:angle}. Check the angles."
    ),
    "sine_rule": _(
        "The sine rule gives a sine of {sine:.9g}, over 1, so there is no such triangle. Check the three values."
    ),
    "sides_against_angles": _(
        "There is no such triangle: the greater side must face the greater angle, and two sides must add up to over "
        "180° exactly when the angles that they face do. Check the three values."
    ),
    "endless_triangles": _("With these three elements at 90°, any third side fits. Give the third side or angle."),
    "two_triangles": _("Two triangles fit these values. The output has both: choose by a fourth element."),
    "weak_excess": _(
        "The angles exceed 180° by only {seconds:.3g}″, so they hardly fix the size of the triangle. "
        "Give a side in place of one angle."
    ),
    "same_place": _("The two points are in one place, so there is no azimuth and no line."),
    "antipodes": _(
        "The points are antipodes, so every azimuth gives a shortest line. The one along the station's meridian is "
        "given."
    ),
    "azimuth_at_pole": _("At a pole, the azimuth counts from the meridian of the point's own longitude."),
    "east_or_west": _("The points are 180° of longitude apart, so east and west are equally long. East is given."),
    "loxodrome_is_meridian": _("One end is a pole, so the loxodrome is the meridian of the other."),
    "loxodrome_from_pole": _(
        "A loxodrome that leaves a pole at {azimuth:angle} has no definite longitude. "
        "Leave the north pole at 180°, or the south pole at 0°."
    ),
    "past_pole": _("The loxodrome ends at the pole after {reach:m}, and cannot run {distance:m}. Shorten it."),
    "ends_at_pole": _("The point is a pole, and keeps the station's longitude."),
    "past_antipode": _(
        "The distance {distance:m} is over half the circumference, {half:m}, so the line is not the shortest way to "
        "its end. Check the distance and “Radius of the sphere” (RADIUS)."
    ),
    "negative_length": _("distance is {distance:m}. It cannot be negative: turn the azimuth by 180° instead."),
    "leg_station_failed": _("The station {id} could not be computed. Mend its row first."),
    "leg_station_doubtful": _("The station {id} was computed with a warning. See its rows."),
    "leg_ring": _("The station {id} comes only from rows that wait for each other. Start one at a known point."),
    "legs_averaged": _("{id} is the mean of {count} rows."),
    "legs_disagree": _(
        "{id} is the mean of {count} rows, and one lies {offset:m} from it. Check them, or give each its own target."
    ),
    "leg_to_known_point": _(
        "{id} is also a known point, {offset:m} from this result. Rows that start at {id} use the known point."
    ),
    "no_globe_columns": _("{layer} is not a point layer, and has neither the columns lat and lon, nor y and x."),
    "not_on_globe": _(
        "{layer} has no CRS, and its numbers are neither S-JTSK coordinates nor a point layer's degrees. "
        "Set its CRS, or give a table with the columns lat and lon."
    ),
    "assumed_degrees": _(
        "{layer} has no CRS. Its numbers fit degrees, so it is read as EPSG:4326: longitude first, latitude second."
    ),
    "no_way_to_wgs84": _("There is no transformation between {crs} and WGS 84. Choose a CRS of the Earth."),
    "latitude_range": _("Its latitude is {value:.9g}°, past a pole. Check the CRS and the order of the coordinates."),
    "longitude_range": _("Its longitude is {value:.9g}°, more than a full circle. Check the value and the CRS."),
    "not_transformable": _("Its coordinates {first:.2f}, {second:.2f} are no place in {crs}. Check the layer's CRS."),
    "line_outside_crs": _(
        "The line cannot be drawn in {crs}, so it has no geometry. Its numbers hold. Set “CRS of the outputs” "
        "(OUTPUT_CRS) to EPSG:4326."
    ),
    "point_outside_crs": _(
        "The point cannot be placed in {crs}, so it has no geometry. Its lat and lon hold. Set “CRS of the outputs” "
        "(OUTPUT_CRS) to EPSG:4326."
    ),
    "too_many_turns": _("The line winds round more than {turns} times, so it has no geometry. Its numbers hold."),
}
