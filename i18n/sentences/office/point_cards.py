"""Point cards: marks, ties and the layers that they run to."""

from ...catalog import _

SENTENCES = {
    "temporary_mark": _("Class {name} needs a permanent mark, but “{mark}” is a temporary one."),
    "no_corner_in_reach": _("No corner lies within {reach:g} m, so the point has no ties. Add them in the field."),
    "one_corner_in_reach": _("Only one corner lies within {reach:g} m, and one tie does not fix the point."),
    "ties_in_line": _("The ties lie nearly in one line, so they fix the point poorly across it."),
    "tie_obstructed": _("For lack of other corners, a tie runs through an outline. It may not be possible to tape it."),
    "ties_from_other_datum": _("Some ties come from a transformed layer, and may be a metre or more off. Tape them."),
    "nearby_in_other_datum": _(
        "{layer} is in {crs}. QGIS has transformed it to the datum of the points, so the ties to it may be a metre or "
        "more off."
    ),
    "nothing_nearby": _("{layer} has nothing near the points."),
    "nearby_without_geometry": _("{layer} has no geometry, so nothing can be tied to it. Make a layer of it first."),
    "nearby_not_placed": _(
        "{layer} cannot be brought from its CRS ({crs}) to that of the points ({other_crs}). Set the CRS of both."
    ),
}
