"""Terrain, contours and volumes."""

from ..catalog import _

SENTENCES = {
    "no_terrain": _("A terrain needs three points with heights that do not lie in a row."),
    "all_peeled": _("Every triangle has a side over {longest:m}, so none is left. Allow a longer side on the rim."),
    "no_height_for_terrain": _("The point has no height, so it is not in the terrain."),
    "not_break_lines": _("{layer} has neither lines nor polygons, so it gives no break lines."),
    "line_without_place": _("A line of {layer} has a vertex with no coordinates. Mend it, or delete it."),
    "boundary_fails": _("Row {row} of {layer} is no boundary. {cause}"),
    "boundary_misses_terrain": _("The boundary lies outside the points, so no terrain is within it."),
    "too_many_contours": _(
        "An interval of {interval:m} gives too many contours between the heights {low:.2f} and {high:.2f}. Choose a "
        "greater one, or mend the heights that cannot be right."
    ),
    "at_place": _("Y {y:.2f}, X {x:.2f}: {cause}"),
    "the_point": _("point {id}"),
    "the_break_line": _("break line {name}"),
    "a_crossing": _("a crossing of break lines"),
    "point_beyond_rim": _(
        "Point {id} is not in the terrain: it has no two neighbours within {longest:.1f} m. Check its coordinates, "
        "or allow a longer side on the rim."
    ),
    "two_heights_in_one_place": _(
        "Two heights in one place differ by {dz:m}: {first}, and {second}. The terrain has the first. For a wall, "
        "put its top and its foot a centimetre apart."
    ),
    "two_heights_a_hair_apart": _(
        "Two heights millimetres apart differ by {dz:m}: {first}, and {second}. Check the target's height. For a "
        "wall, make its top and its foot break lines."
    ),
    "break_lines_cross": _(
        "Two lines cross at heights {dz:m} apart: {first}, and {second}. The terrain has the mean there."
    ),
    "break_line_tangled": _("A piece of a line is left out, since it is tangled with others: {line}."),
    "break_line_lacks_heights": _(
        "Break line {name} has vertices with no height and no point: {count}. Between others they get a height "
        "along the line, and at its ends they are left out."
    ),
    "break_line_without_heights": _(
        "Break line {name} is left out: fewer than two of its vertices have a height or a point."
    ),
    "height_stands_off": _(
        "A height stands {dz:+.2f} m off the ground round it: {what}. Check the target's height, or whether it is on "
        "the ground."
    ),
    "run_shares_step": _(
        "Points {first} to {last} ({count}) were measured in turn, and all stand {dz:+.2f} m off the ground round "
        "them. Check the target's height. If they follow an edge, make them a break line."
    ),
    "setup_shares_step": _(
        "Points {first} to {last} ({count}) from station {station} all stand {dz:+.2f} m off the ground round them. "
        "Check the heights of the target and the instrument. If they follow an edge, make them a break line."
    ),
    "not_triangles": _("{layer} is not a layer of triangles. Make one with “Terrain and contours”."),
    "triangles_without_heights": _(
        "The triangles of {layer} have no heights (Z). Make them with “Terrain and contours”."
    ),
    "triangles_flattened": _(
        "Each triangle of {layer} is level, at a height of its own: the slopes were lost in saving, as in the hatches "
        "of a DXF. Save the terrain as a GeoPackage, or as 3D faces."
    ),
    "rows_without_geometry": _("Rows of {layer} that have no geometry, and are left out: {count}."),
    "corner_at_zero": _("A corner has the height 0, which no ground in S-JTSK has."),
    "triangles_overlap": _(
        "The triangles of {layer} overlap at Y {y:.2f}, X {x:.2f}, so a volume would count twice. Keep each surface "
        "in a layer of its own."
    ),
    "base_or_level": _("Give either {base:setting} or {level:setting}."),
    "nothing_covered": _("The surface and the base have no place in common here."),
    "boundary_not_covered": _(
        "The surface or the base does not cover {uncovered:.2f} m² of the boundary's {area:.2f} m². The volumes are "
        "of the rest."
    ),
    "boundaries_overlap": _("The boundaries overlap on {area:.2f} m², which the totals count twice."),
    "surfaces_differ_in_extent": _(
        "The volumes are of what both cover. The surface has {surface:.2f} m² more, and the base {base:.2f} m²."
    ),
    "surface_in_doubt": _("Triangles of {layer} that have a warning: {count}. The first: {cause}"),
    "not_chosen_for_terrain": _("The point is not among those that are chosen."),
    "not_on_the_ground": _("By its code, the point is not on the ground."),
    "terrain_choice_unknown": _("{parameter:setting} names what is neither a point nor a file: {ids}."),
    "given_points_not_in_terrain": _(
        "Points of the control and of designs are not in the terrain: {count}. To use them, name their files in "
        "{parameter:setting}."
    ),
    "points_without_height": _("Points with no height are not in the terrain ({count}): {ids}."),
    "terrain_numbers_taken": _(
        "These points of the chosen files are not in the terrain, since an earlier list has their numbers: {ids}. "
        "Give each survey numbers of its own."
    ),
}
