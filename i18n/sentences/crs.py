"""Coordinate reference systems."""

from ..catalog import _

SENTENCES = {
    "geographic_crs": _(
        "{layer} is in {crs}, which is not a plane system. Reproject it to EPSG:5514 (S-JTSK) or a UTM zone."
    ),
    "distorted_crs": _(
        "{layer} is in {crs}, whose metres are not metres on the ground. "
        "Reproject it to EPSG:5514 (S-JTSK) or a UTM zone."
    ),
    "crs_not_metres": _("{layer} is in {crs}, which is not in metres. Reproject it to a system in metres."),
    "odd_axes": _("{layer} is in {crs}, whose axes run {axes}. Reproject it to a system with east and north axes."),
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
    "outside_sjtsk": _(
        "{layer} is marked as {crs}, but {count} of its points lie outside Czechia and Slovakia. Check its CRS."
    ),
    "assumed_sjtsk": _("{layer} has no CRS. Its numbers lie in the range of S-JTSK, so it is read as EPSG:5514."),
    "assumed_typed_sjtsk": _(
        "{layer} has no CRS. Its numbers lie in the range of S-JTSK, so they are read as its y and x, and the scale of "
        "S-JTSK applies. For a local system, set SCALE to 1."
    ),
    "placeholder_heights": _(
        "{count} known point(s) have the height 0, which no ground in S-JTSK has. They are taken as having no height."
    ),
    "assumed_local": _("{layer} has no CRS. It is read as a local system: y is the first ordinate, x the second."),
    "assumed_local_table": _("{layer} has no geometry. Its columns y and x are read as a local system."),
    "different_systems": _("{layer} is in {crs} and {other} is in {other_crs}. Reproject one of them first."),
}
