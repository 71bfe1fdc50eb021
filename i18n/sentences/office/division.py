"""The division of parcels."""

from ...catalog import _

SENTENCES = {
    "corners_without_points": _("{layer} gives its parcels by the numbers of points. Choose {parameter:setting}."),
    "numbers_without_points": _("{setting:setting} names known points. Choose {parameter:setting}."),
    "too_few_corners": _("A parcel needs three corners or more. Numbers given: {count}."),
    "corner_twice": _("Point {id} stands twice among the corners. Only the last may repeat the first."),
    "no_corners_and_no_map": _("The row has no corners, and the map cannot give them. {cause}"),
    "parcel_not_in_map": _("The map has no parcel {id}. Write a number as 1496/8, and a building plot as st. 25."),
    "parcel_number_twice": _("The map has a parcel {id} in several cadastral units. Name its corners instead."),
    "parcel_only_a_neighbour": _(
        "The export shows this parcel only as a neighbour, so a parcel that it surrounds may be missing."
    ),
    "corner_on_the_map_only": _(
        "It lies on the boundary as the map draws it. The measured boundary runs up to {apart:m} from that."
    ),
    "one_of_two": _("Give {first:setting} or {second:setting}, not both."),
    "wrong_point_count": _("{parameter:setting} is “{value}”. Different points that it needs: {count}."),
    "areas_or_parts": _("Fill in either {areas:setting} or {parts:setting}, and leave the other empty."),
    "parts_not_whole": _("{parameter:setting} is {value:g}, but must be a whole number."),
    "bearing_or_pivot": _("Fill in {bearing:setting} for parallel cuts, or {pivot:setting} for cuts from one point."),
    "bad_bearing": _("{parameter:setting} is {value:.10g}, which is no bearing in the chosen angle unit. Correct it."),
    "bad_pivot": _("{parameter:setting} cannot be placed in the coordinate system of the parcels. Pick it on the map."),
    "bad_area": _(
        "“{value}” in {parameter:setting} is not an area of at least {least:g} m². Write the areas as in 400; 250.5."
    ),
    "ambiguous_areas": _(
        "In {parameter:setting}, a comma of “{value}” may be a decimal one, or may part two areas. Put a semicolon "
        "after each area, and give at most two decimals: 250,5; is one area, and 250; 5 are two."
    ),
    "areas_read_as_list": _(
        "“{value}” is read as the areas {areas} m². If you mean something else, put a semicolon after each area."
    ),
    "bad_first_id": _("{parameter:setting} is “{value}”, but must end in a digit, as 501 or 791-12 does."),
    "areas_too_large": _(
        "The given areas add up to {given:.10g} m² and the parcel has {area:.2f} m², so nothing is left for the last "
        "part. Give smaller areas."
    ),
    "parts_too_small": _("The parcel has {area:.4g} m², which is too little for {count} parts. Check the boundary."),
    "part_too_narrow": _("Part {part} is narrower than the centimetre to which corners are rounded. Make it larger."),
    "part_tangled": _("With its corners rounded, part {part} crosses itself. Change its area a little."),
    "pivot_far": _("The pivot lies {apart:.0f} km from the parcel. Check its coordinates, or pick it on the map."),
    "pivot_near_boundary": _(
        "The pivot lies {apart:m} from the boundary. If it belongs on the boundary, pick it with snapping on."
    ),
    "bearing_with_pivot": _(
        "The parcel does not surround the pivot, so the first cut has no bearing to choose. Clear {bearing:setting} "
        "or {pivot:setting}."
    ),
    "first_cut_assumed": _(
        "The parcel surrounds the pivot, so the first cut runs along +X. {parameter:setting} can turn it."
    ),
    "tangled_cut": _(
        "A cut meets the boundary where its sides all but touch. Remove the spike or the sliver from the boundary."
    ),
    "part_in_pieces": _("Part {part} falls into {count} separate pieces. If it must be one, choose other cuts."),
    "part_counts_as_one": _("Part {part} has {area:.2f} m², and counts as 1 m²."),
    "part_off_by_rounding": _("With its corners rounded, part {part} has {area:.2f} m² in place of {wanted:.2f} m²."),
}
