"""The exchange format of the Czech cadastre, and its point numbers."""

from ...catalog import _

SENTENCES = {
    "ambiguous_short": _(
        "{id} matches points of several cadastral units. Write the number in full, or put the unit's code before "
        "it, as in 123456-791-12."
    ),
    "not_vfk": _(
        "{name} is not a VFK file, which starts with a line such as &HVERZE. Unpack an archive first, and open a "
        "list of points with “Import coordinate list”."
    ),
    "vfk_as_table": _(
        "{name} is a VFK file. Run “Import cadastral map (VFK)” on it, and use the layers that it gives."
    ),
    "vfk_cut_off": _(
        "{name} is cut off: it ends at line {line}, without the closing &K. Download or unpack the file again."
    ),
    "vfk_no_points": _("{name} has no points of the cadastral map. Ask for an export with the map (group PKMP)."),
    "vfk_no_parcels": _("{name} has no parcels. Ask for an export with the groups NEMO and PKMP."),
    "vfk_is_proposal": _("{name} is a proposal of change, so it gives its points and no parcels."),
    "vfk_map_alone": _(
        "{name} has the map alone, so its parcels have no recorded areas. For those, ask for the group NEMO."
    ),
    "vfk_parcels_beyond": _("Parcels that do not close within the export are left out: {count} ({ids})."),
    "vfk_lacks_column": _("The block {block} of {name} does not declare the column {heading}. Export the file again."),
    "vfk_declared_twice": _(
        "Line {line} declares the block {block} again, with other columns. Import each export by itself."
    ),
    "vfk_changes_only": _("{name} is an export of changes. It holds only what has changed, and not the whole map."),
    "vfk_damaged_lines": _(
        "Damaged lines in {name}: {count}. The first is line {line}. Points or boundaries may be missing, so export "
        "the file again."
    ),
    "vfk_damaged_record": _("The record has more or fewer values than its block declares. Export the file again."),
    "vfk_outdated": _("Cancelled records, and proposed ones other than points, are left out: {count}."),
    "vfk_proposed": _("The point is proposed, and not yet part of the valid map."),
    "vfk_simplified": _("Parcels of the simplified register have no outline in the map, and are left out: {count}."),
    "vfk_pairs_apart": _("The position lies {apart:m} from the pair that draws the map. Check both pairs."),
    "vfk_parcels_failed": _("Parcels with no outline: {count} ({ids}). The first of them: {cause}"),
    "vfk_no_boundary": _("The file has no boundary of this parcel. Ask for an export that covers it."),
    "vfk_open_boundary": _(
        "The boundary is not closed at Y {y:.2f}, X {x:.2f}. Ask for an export that covers the whole parcel."
    ),
    "vfk_line_lacks_point": _(
        "A point of the boundary line {key} is missing or cannot be read. Export the file again."
    ),
    "vfk_line_shape": _("The points of the boundary line {key} make no line, arc or circle. Export the file again."),
    "vfk_invalid_boundary": _(
        "The boundary crosses itself, or encloses several separate pieces. Export the file again."
    ),
    "map_is_slovak": _("{name} is a Slovak cadastral map. Smernik makes plans and stake-outs on Czech maps only."),
    "map_not_digital": _(
        "{name} has no boundaries, so the map there is not digital, or the export lacks it (group PKMP). Smernik "
        "works only on a digital map in S-JTSK."
    ),
    "map_is_proposal": _("{name} is a proposal of change, and not the map. Use the office's export."),
    "map_not_sjtsk": _(
        "The map of {name} is not in S-JTSK. Smernik does not work on maps in the Gusterberg or the St Stephen system."
    ),
    "parcel_over_simplified": _("It covers parcels of the simplified register. Smernik does not make plans for those."),
    "vfk_curve": _("A smooth curve of the boundary is drawn straight from point to point."),
}
