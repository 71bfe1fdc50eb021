"""Coordinate reference systems, and the gate for what cannot be true."""

from ..catalog import _

SENTENCES = {
    "geographic_crs": _(
        "{layer} is in {crs}, which is not a plane system. Take it to S-JTSK with “ETRS89 to S-JTSK” "
        "(smernik:etrs_to_sjtsk). QGIS's own way there is off by metres."
    ),
    "distorted_crs": _(
        "{layer} is in {crs}, whose metres are not metres on the ground. "
        "Take it to S-JTSK with “ETRS89 to S-JTSK” (smernik:etrs_to_sjtsk), or reproject it to a UTM zone."
    ),
    "crs_not_metres": _("{layer} is in {crs}, which is not in metres. Reproject it to a system in metres."),
    "odd_axes": _(
        "{layer} is in {crs}, whose axes run {axes:axes}. Reproject it to a system with east and north axes."
    ),
    "mirrored_layer": _(
        "{layer} is marked as {crs}, but holds S-JTSK numbers with the wrong sign or order: {first:.2f}, {second:.2f} "
        "where {right_first:.2f}, {right_second:.2f} belongs. Load the list with Import coordinate list, "
        "which puts the points in the right place."
    ),
    "mirrored_without_crs": _(
        "{layer} has no CRS, and holds S-JTSK numbers with x before y or with mixed signs: {first:.2f}, {second:.2f}. "
        "Load the list with Import coordinate list, which puts the points in the right place."
    ),
    "mirrored_point": _(
        "Its coordinates {first:.2f}, {second:.2f} have the wrong sign or order for the layer's CRS. "
        "Load it with Import coordinate list."
    ),
    "not_conformal": _(
        "{layer} is in {crs}, which bends angles: a sight of 100 m would be up to {error:m} off. "
        "Take it to S-JTSK with “ETRS89 to S-JTSK” (smernik:etrs_to_sjtsk), or reproject it to a UTM zone."
    ),
    "other_realisation": _("{layer} is marked as {crs}, but its numbers are those of {other}. Set its CRS to that."),
    "layer_outside_system": _(
        "{layer} is marked as {crs}, but {count} of its points lie outside its area. Check its CRS."
    ),
    "outside_system": _("{y:.3f}, {x:.3f} lies outside the area of {crs}. Look for a lost digit, or check the CRS."),
    "computed_outside": _(
        "The computed position {y:.3f}, {x:.3f} lies outside the area of {crs}. "
        "Check the units of the measurements, and the CRS of the known points."
    ),
    "no_scale_outside_system": _(
        "The known points lie outside the area of {crs}, so its scale is not applied: distances are used as measured. "
        "Give the layer its own CRS, or none for a local system."
    ),
    "impossible_height": _("No ground has the height {height:m}, so the point is used without one."),
    "computed_height": _("No ground has the computed height {height:m}. Check the zenith angle and the heights."),
    "impossible_distance": _(
        "{column:column} is {distance:m}, which no instrument measures. Check that it is in metres."
    ),
    "impossible_instrument_height": _("The instrument height is {height:m}. Check that it is in metres."),
    "impossible_target_height": _("The target height is {height:m}. Check that it is in metres."),
    "stale_columns": _(
        "In {layer}, the columns y and x disagree with the geometry at these points: {ids}. The geometry is used. "
        "Move the points, or update the columns."
    ),
    "stale_position": _("Its columns y and x lie {apart:m} from its geometry, which is used."),
    "assumed_sjtsk": _("{layer} has no CRS. Its numbers lie in the range of S-JTSK, so it is read as {crs}."),
    "assumed_typed_sjtsk": _(
        "{layer} has no CRS. Its numbers lie in the range of S-JTSK, so they are read as its y and x, and the scale "
        "of S-JTSK applies. For a local system, set “Scale of distances” (SCALE) to 1."
    ),
    "placeholder_heights": _(
        "{count} known point(s) have the height 0, which no ground in S-JTSK has. They are taken as having no height."
    ),
    "assumed_local": _("{layer} has no CRS. It is read as a local system: y is the first ordinate, x the second."),
    "assumed_local_table": _("{layer} has no geometry. Its columns y and x are read as a local system."),
    "different_systems": _("{layer} is in {crs} and {other} is in {other_crs}. Reproject one of them first."),
}
