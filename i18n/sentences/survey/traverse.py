"""Traverses: the route, the misclosures, and the search for a wrong measurement."""

from ...catalog import _

SENTENCES = {
    "no_route": _(
        "The observations hold no traverse: no chain of new stations hangs on a known point. Check that the numbers "
        "match those of the known points, or give “Route” (ROUTE)."
    ),
    "route_ambiguous": _(
        "The route is ambiguous: from {id} it may go to {choices}. Give “Route” (ROUTE), from the first station to "
        "the last."
    ),
    "route_meets": _("The route is ambiguous: several open traverses end on {id}. Give “Route” (ROUTE)."),
    "route_unknown_point": _(
        "“Route” (ROUTE) names {id}, which is neither known nor observed. Write the numbers with commas."
    ),
    "route_not_tied": _("The route {route} has no known point. Start it on one."),
    "route_without_new_point": _(
        "“Route” (ROUTE) has no side to a new point. List every station, from the first to the last."
    ),
    "route_repeats": _(
        "“Route” (ROUTE) comes to {id} twice. Only a known point may stand twice, at the ends of three sides or more."
    ),
    "route_and_bad_rows": _("{cause} {count} row(s) cannot be used, which may be why. Row {row}: {example}"),
    "traverse_failed": _("The traverse {route} cannot be computed. {cause}"),
    "side_not_measured": _(
        "The side {first}–{second} has no horizontal distance. Add one, or a slope distance with its zenith angle."
    ),
    "angle_not_measured": _("No setup on {id} has directions to both {first} and {second}. Add the missing one."),
    "traverse_not_oriented": _(
        "Nothing fixes its rotation about {id}. Add a direction from there to another known point."
    ),
    "angular_misclosure": _("The angular misclosure is {misclosure:angle} (limit {limit:angle})."),
    "position_misclosure": _("The position misclosure is {misclosure:m} (limit {limit:m})."),
    "height_misclosure": _("The height misclosure is {misclosure:m} (limit {limit:m})."),
    "traverse_too_long": _("The traverse is {length:m} long (limit {limit:m})."),
    "too_many_breaks": _("The open traverse has {count} breaks (limit {limit:g})."),
    "angles_differ": _("The repeated angles at {first} differ by {difference:angle} (limit {limit:angle})."),
    "two_way_distances_differ": _(
        "The distances of the side {first}–{second} differ by {difference:m} (limit {limit:m})."
    ),
    "two_way_heights_differ": _(
        "The height differences of the side {first}–{second} differ by {difference:m} (limit {limit:m})."
    ),
    "suspect_angle": _("Most likely the angle at {id} is wrong, by {error:angle}."),
    "suspect_orientation": _("Most likely the angle at {id} or its orientation is wrong, by {error:angle}."),
    "suspect_side": _("Most likely the side {first}–{second} is wrong, by {error:m}."),
    "alternative_angles": _("A wrong angle fits nearly as well at: {names}."),
    "alternative_sides": _("These sides fit nearly as well: {names}."),
    "no_single_blunder": _("No single angle or side explains it. Check the known points and the point numbers."),
    "blunder_cannot_be_found": _(
        "With no orientation only the length is checked, so the wrong angle or side cannot be told. Orient an end."
    ),
    "open_traverse": _("The traverse {route} is open: it does not end on a known point, so it has no misclosure."),
    "heights_not_closed": _("The heights are unchecked: an end has no height, or a side has no height difference."),
    "doubtful_sighting": _("The sight {id}: {cause}"),
    "check_direction": _(
        "The direction to {id} differs from the coordinates by {residual:angle} (limit {limit:angle})."
    ),
    "not_on_the_route": _(
        "The sighting is not part of a traverse, and is not used. Polar survey computes detail points."
    ),
}
