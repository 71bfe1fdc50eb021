"""Observations, their reduction, and the polar method."""

from ...catalog import _

SENTENCES = {
    "no_measured_column": _("{layer} has no column with a measured value. It needs one of: {columns}."),
    "bad_role": _("role is “{value}”. Write orientation or detail, or leave it empty."),
    "nothing_measured": _("The row has no direction, zenith angle or distance. Fill one in."),
    "vertical_sight": _("zenith is {zenith:angle}, straight up or down. Leave it empty if none was measured."),
    "slope_without_zenith": _(
        "The slope distance has no zenith angle, so it is not used. Add one, or move the value to the column distance."
    ),
    "circle_turned": _("The circle was turned by {angle:angle} for this set, which is taken off."),
    "directions_differ": _("The readings of the direction differ by {difference:angle} (limit {limit:angle})."),
    "zeniths_differ": _("The readings of the zenith angle differ by {difference:angle} (limit {limit:angle})."),
    "distances_differ": _("The repeated distances differ by {difference:m} (limit {limit:m})."),
    "zero_target_height": _(
        "The target height is 0, so no height is computed. If it is meant, turn on “A target height of 0 is a real "
        "one” (ZERO_HEIGHT)."
    ),
    "no_instrument_heights": _("Some setups have neither instrument nor target heights. They are taken as equal."),
    "implausible_scale": _(
        "“Scale of distances” (SCALE) is {value:g}. It is a factor near 1, from {low:g} to {high:g}, such as 0.99985."
    ),
    "no_height_for_scale": _(
        "No height is known at {count} setup(s), so their distances are not reduced to sea level: that is 16 mm a "
        "kilometre for each 100 m of height. Give “Height for the scale” (MEAN_HEIGHT) or “Scale of distances” "
        "(SCALE)."
    ),
    "no_place_for_scale": _(
        "{count} setup(s) are tied to no known point, so they have no scale and their grid_dist stays empty. Give "
        "“Known points” (POINTS) or “Scale of distances” (SCALE)."
    ),
    "no_new_points": _("The observations give no new point: every solved sighting is an orientation or a check."),
    "offset_without_distance": _("The row has an offset but no distance. Add the distance to the prism."),
    "no_orientation": _(
        "The setup has no direction to a point with coordinates. Add one, or check the numbers. If the circle was set "
        "to bearings, turn on “Directions of a setup with no orientation are bearings” (CIRCLE_BEARINGS)."
    ),
    "directions_as_bearings": _("Nothing orients the setup, so its directions are taken as bearings, unchecked."),
    "setups_by_bearings": _(
        "The directions of {count} setup(s) are taken as bearings. The circle's zero must point along +x, which in "
        "S-JTSK is south. The mean errors do not include an error in setting it."
    ),
    "too_few_for_free_station": _(
        "The station has no coordinates, and sees too few points that have. "
        "It needs two with directions and distances, or three with directions alone."
    ),
    "free_station_not_fixed": _(
        "The sights do not fix the station: it lies on the danger circle, or they contradict each other. "
        "Check the point numbers, or add a distance."
    ),
    "two_free_stations": _("The sights fit two stations {apart:m} apart. Add a direction or a distance."),
    "setup_not_solved": _("The setup on {id} was not solved. {cause}"),
    "not_polar": _("Point {id} needs both a direction and a distance. Adjust network intersects points from either."),
    "sighting_not_used": _(
        "This sighting of {id} is not used: the setup could not take it as an orientation or a point."
    ),
    "orientation_residual": _("The orientation on {id} has a residual of {residual:angle} (limit {limit:angle})."),
    "orientation_distance": _("The distance to {id} differs from the coordinates by {difference:m} (limit {limit:m})."),
    "height_differs": _("The heights of {id} differ by {difference:m} (limit {limit:m})."),
    "heights_disagree": _("Most heights of the orientations disagree with the station's. Check the instrument height."),
    "no_good_angle": _("No angle at the station is between {low:angle} and {high:angle}."),
    "measured_twice": _(
        "The determinations of {id} are {apart:m} apart (limit {limit:m}). Check that the number is not used twice."
    ),
    "errors_raised": _(
        "The orientations disagree {factor:.0f} times more than the precision explains. "
        "The mean errors of the setup are raised as much."
    ),
    "check_differs": _("The check on {id} misses its coordinates by {apart:m} (limit {limit:m})."),
    "few_orientations": _("The station has {count} orientation(s), where {limit:g} are asked for."),
    "polar_too_long": _("The distance {distance:m} is over the limit of {limit:m}."),
    "past_the_orientation": _("The distance {distance:m} is over the {limit:m} that the farthest orientation allows."),
    "polar_offset_too_long": _("The offset {offset:m} is over the limit of {limit:m}."),
    "mean_error_too_large": _("The mean error {error:m} is over the limit of {limit:m}."),
}
