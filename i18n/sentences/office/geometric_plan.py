"""The geometric plan."""

from ...catalog import _

SENTENCES = {
    "plan_not_made": _("The plan is not made. {findings}"),
    "and_next": _("{first} {next}"),
    "further_findings": _("Further findings: {count}."),
    "plan_row_fails": _("The plan is not made. Row {row} of {layer}: {cause}"),
    "of_parcel": _("Parcel {parcel}: {cause}"),
    "plan_needs_change": _(
        "Give a new boundary in {typed:setting} or {drawn:setting}. For a merger, give the numbers in "
        "{parcels:setting}."
    ),
    "plan_changes_nothing": _(
        "The plan would change nothing: the boundaries run along old ones, and every parcel keeps its number."
    ),
    "plan_in_two_units": _(
        "The change lies in two cadastral units, {first} and {second}. Make a plan for each of them."
    ),
    "plan_for_easement": _(
        "{parameter:setting} names an easement. Smernik makes no plans for easements: only for a division, a changed "
        "boundary or a building."
    ),
    "plan_without_record": _("Give the number of the survey record (ZPMZ) in {parameter:setting}."),
    "map_without_records": _(
        "The export has the map alone. A plan needs the records of the parcels and their areas: ask the office for "
        "the export for a geometric plan."
    ),
    "parcel_not_ordered": _("The export has no record of it. Ask the office for an export that includes it."),
    "outside_export": _(
        "At Y {y:.2f}, X {x:.2f} the change lies in no parcel that the export has a record of. Check the points, or "
        "ask the office for an export that includes that parcel."
    ),
    "not_on_the_map": _("{layer} is not in S-JTSK, but in {crs}. Transform it first."),
    "not_boundaries": _("{layer} has neither lines nor polygons, so it gives no boundary."),
    "boundary_unreadable": _(
        "“{text}” is no boundary. It needs at least two points, and the middle of an arc stands in brackets between "
        "its ends, as in 7 (8) 9."
    ),
    "no_free_point_number": _("The record has no free number of a detail point left, from 1 to 3999."),
    "point_number_in_map": _(
        "The map already has a point {id} of record {record}, in another place. Check the number of the record."
    ),
    "not_a_parcel_number": _(
        "“{value}” is not a parcel's number, such as 123/4 or st. 5. A spreadsheet may have turned it into a date."
    ),
    "unknown_cadastre_code": _("“{value}” is not a code of {column:column}. The codes are: {codes}."),
    "boundary_ends_loose": _(
        "The new boundary ends loose at point {id} (Y {y:.2f}, X {x:.2f}): no boundary is there to join."
    ),
    "join_past_limit": _(
        "The new boundary ends at point {id}, {shift:m} from the boundary between {first} and {second}. The limit of "
        "a join is {limit:m}. Check the point, or lead the boundary further."
    ),
    "beside_old_point": _(
        "The new point {id} would stand {apart:m} from the old point {old}. Lead the boundary through {old} instead."
    ),
    "cannot_split_line": _(
        "At Y {y:.2f}, X {x:.2f} the new boundary meets a circle or a smooth curve, which Smernik cannot split."
    ),
    "led_through_old_point": _(
        "The new boundary would pass {apart:m} from the old point {id}, and is led through it. If that is right, add "
        "the point to the boundary."
    ),
    "face_named_twice": _(
        "The piece of land at Y {y:.2f}, X {x:.2f} is given twice, as {first} and as {second}. No boundary parts the "
        "two places."
    ),
    "parcel_in_pieces": _(
        "Parcel {parcel} would fall into separate pieces: {count}. One lies at Y {y:.2f}, X {x:.2f}. Give it another "
        "number."
    ),
    "point_given_on_boundary": _(
        "Point {id} is given on the old boundary with quality code {code}, so it is a map pair with no position."
    ),
    "point_worse_than_3": _("Point {id} has quality code {code}. A new point of the map needs code 3."),
    "point_from_line": _("Point {id} is a corner of the drawn line. It has yet to be set out and measured."),
    "point_renumbered": _(
        "Point {name} gets the number {id}, since a plan needs a detail point's number of its record."
    ),
    "point_at_crossing": _("Point {id} is computed where the new boundary crosses another."),
    "point_on_arc": _("Point {id} is computed as the middle of a piece of an arc."),
    "boundary_parts_nothing": _(
        "The new line from {first} to {second} has this parcel on both sides, so it is proposed as an inner line."
    ),
    "sliver": _(
        "It takes a sliver of {area:.2f} m² from parcel {parcel}, at Y {y:.2f}, X {x:.2f}. Check whether the new "
        "boundary should cross there."
    ),
    "building_without_type": _(
        "The building has no type, so the proposal has its outline and no record of it. Give the type with the number."
    ),
    "easement_on_parcel": _("An easement lies on it. The plan leaves the easement as it is."),
    "parcel_has_pending_plan": _(
        "The export holds an earlier plan for parcel {parcel} that is not entered yet. This plan does not allow for it."
    ),
    "parcel_number_provisional": _("The number is provisional. Give the one that the office has reserved."),
    "parcel_number_not_reserved": _("The export does not reserve this number for the record. It reserves: {reserved}."),
    "stem_needs_subdivision": _("Its stem now has subdivisions, so the office will want the number {parcel} for it."),
    "group_past_limit": _(
        "The recorded area of {parcels} differs from the computed one by {deviation:.0f} m², past the limit of "
        "{limit:.1f} m². Nothing is balanced. Find the cause, or propose a correction of the area."
    ),
    "group_remainder": _(
        "The new areas from {parcels} differ from the recorded one by {remainder:+.0f} m², which is not balanced."
    ),
    "parts_differ": _("Its area from coordinates differs from the sum of its parts by {difference:+.0f} m²."),
    "soil_unknown": _("The export gives no soil units (BPEJ) for all or some of it, so the proposal has none."),
    "check_crossing": _("The boundaries cross or touch with no common point at Y {y:.2f}, X {x:.2f}."),
    "check_point_missing": _("A line of the proposal lacks its points, or has one that the proposal does not list."),
    "check_points_close": _("Points {first} and {second} stand only {apart:m} apart, at Y {y:.2f}, X {x:.2f}."),
    "check_not_closed": _("Parcel {parcel} does not close round its definition point at Y {y:.2f}, X {x:.2f}."),
    "check_definition_points": _("Parcel {parcel} must have one definition point of its own, and has {count} in it."),
    "check_area": _("Parcel {parcel} has {area:.2f} m² by its boundaries, but {stated:.0f} m² are stated."),
    "check_soil": _("The soil units of parcel {parcel} add up to {area:.0f} m², but it has {stated:.0f} m²."),
    "check_sum": _("The new parcels have {new:.2f} m² together, and the old ones {old:.2f} m²."),
    "building_is_parted": _(
        "The building of parcel {parcel} would be parted, or share a parcel with another. The proposal does not "
        "settle its record."
    ),
    "further_building": _(
        "It has a building already, so the new one is only drawn. For an extension, lead the boundary round the whole"
        " building."
    ),
    "building_on_other_land": _(
        "The building reaches onto another owner's land, which becomes {parcels}. Check the boundary there."
    ),
    "only_renumbered": _("It is the whole of parcel {parcel} under another number. Check the place of that number."),
    "built_up_round_a_ring": _(
        "The land of parcel {parcel} round a new closed boundary becomes built up, and not that within it. Check the "
        "place of the number."
    ),
    "built_up_without_building": _(
        "It becomes built-up land, but no building is marked on it. Give the type of the building, or the use of the "
        "land."
    ),
    "plot_not_built_up": _("A building plot must have the land type 13, built-up land."),
    "use_of_other_land": _("The land use {use} does not go with the land type {type}."),
    "land_needs_use": _("The land type {type} needs a land use."),
    "numbered_point_beside": _(
        "Point {name} gets the number {id}, but point {other} stands at it. If they are one point, give them one "
        "number."
    ),
    "not_a_new_point": _("Point {id} is in the map already. Only a new point can get a boundary mark."),
    "no_boundary_drawn": _("It has no geometry."),
    "boundary_point_unknown": _(
        "Point {id} is not in the map, and not among the points that can be used. Write a point of the map with its "
        "record, as in 46-447."
    ),
    "point_misses_boundary": _(
        "Point {id} stands {apart:m} from an old boundary, and is not joined to it. To join it, type boundaries that "
        "end there."
    ),
}
