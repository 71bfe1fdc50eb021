"""The files of rovers, and the rules for RTK points."""

from ...catalog import _

SENTENCES = {
    "rover_no_points": _("{name} holds no point that a rover has measured."),
    "rover_abroad": _(
        "The points of {name} lie outside Czechia and Slovakia. Choose their system as {parameter:setting}. "
        "Degrees with minutes and seconds need a header, and semicolons between the columns."
    ),
    "rover_other_xml": _("{name} begins with <{element}>. Of XML files, only Trimble JobXML is read as a rover's."),
    "rover_no_numbers": _("{name} has no column of point numbers, such as id or Name. Its columns are: {columns}."),
    "rover_bad_record": _("The position in “{text}” cannot be read."),
    "keyed_in": _("It was keyed in, not measured."),
    "base_station": _("It is the base station."),
    "deleted_in_the_field": _("It was deleted in the field."),
    "not_of_a_rover": _("It was not measured by GNSS."),
    "occupation_copied": _("It is a copy of an earlier record, and counts once."),
    "no_antenna_height": _("No antenna height stands before it, so its ellipsoidal height is not used."),
    "vector_not_reduced": _(
        "It is worked out from its vector. For other points, that lies up to {miss:m} from the controller's result, "
        "as with a tilted pole."
    ),
    "degrees_rounded": _("The degrees are rounded to six decimals or fewer, which costs 5 cm or more. Export nine."),
    "own_coordinates_used": _("Its degrees are rounded, so the controller's own Y and X are used."),
    "solution_not_stated": _("{name} does not say which solutions are fixed, so all are taken to be."),
    "rover_target_not_plane": _(
        "{crs} is not a plane system. Choose S-JTSK or another plane one as {parameter:setting}."
    ),
    "rover_height_off_given": _("Its height is {dz:m} from that of the known point of this number, past {limit:m}."),
    "rover_failed_checks": _(
        "The rover's checks on known points have failed ({ids}), so this point may be as far off."
    ),
    "not_fixed": _("The solution is {solution:solution}, not fixed: the point may be off by decimetres or more."),
    "unknown_solution": _("Its solution is “{solution}”, which is not known to be a fixed one."),
    "few_records": _("It has {count:.0f} record(s), where the Czech rule asks for {limit:g}."),
    "high_dop": _("It is occupied once, with a DOP of {dop:.1f}, over {limit:g}. Occupy it again."),
    "occupied_once": _("It is occupied once, so nothing here checks it."),
    "unfixed_left_out": _("{count} occupation(s) with a worse solution, up to {apart:m} away, are left out."),
    "occupations_differ": _("Its occupations differ by {dp:m}, past {limit:m}. The mean is given. Occupy it again."),
    "occupation_outvoted": _(
        "Its occupations differ by {dp:m}, past {limit:m}. The mean is of those that agree, without {count} of them."
    ),
    "occupations_elsewhere": _(
        "Its occupations lie {dp:m} apart, so the number may stand for two places. The last is given."
    ),
    "occupation_heights_differ": _(
        "The heights of its occupations differ by {dz:m}, past {limit:m}. The mean is given. Check the antenna heights."
    ),
    "too_many_occupations": _("The number stands {count} times, and only the last {limit} are used."),
    "weak_gnss_point": _("Its mean error is {m_xy:m}, past {limit:m}."),
    "times_unknown": _("The times are missing or unreadable, so the independence of the occupations is not tested."),
    "same_satellites": _(
        "Its occupations lie {hours:.2f} h apart, within {window:g} h of the same constellation of GPS. "
        "They are not independent by the Czech rule."
    ),
    "same_other_satellites": _("The time apart suits GPS. The constellation of {systems} was nearly the same."),
    "suffixed_occupations": _("{ids}: these look like repeats. To average them, switch on {parameter:setting}."),
    "rover_heights_missing": _("{count} point(s) have no height. A rover's file needs the ellipsoidal one."),
    "controller_elsewhere": _("The controller's own Y and X lie {apart:m} from here."),
    "controller_differs": _(
        "At {count} occupation(s), the controller's own Y and X lie up to {most:m} from the national transformation, "
        "which is used. Check the controller's coordinate system."
    ),
    "controller_height_differs": _("The controller's own height is {height:m}. Check the antenna and the quasigeoid."),
    "height_of_antenna": _("The file's ellipsoidal height is the antenna's, so the controller's own height is used."),
    "reprojected_by_qgis": _(
        "{crs} is not S-JTSK, so QGIS's own transformation is used, from {operation}. {accuracy} "
        "The heights are ellipsoidal, not above the sea."
    ),
    "accuracy_stated": _("Its stated accuracy is {accuracy:g} m."),
    "only_projected": _("It changes no datum, so its accuracy is 0 m if the rover's degrees are in that system."),
    "accuracy_not_stated": _("Its accuracy is not stated, and it may be off by metres."),
    "outside_crs": _("Latitude {lat:.5f}°, longitude {lon:.5f}° lies outside the area of {crs}."),
    "rover_on_given": _("It checks the known point of this number, which lies {apart:m} away and is used."),
    "rover_off_given": _("The known point of this number lies {apart:m} away, past {limit:m}. The known one is used."),
    "rtk_precise": _("The receiver says only RTK. With its stated precision of {hrms:m}, it counts as fixed."),
    "rtk_imprecise": _("The receiver states a precision of {hrms:m}, past {limit:m}. Occupy the point again."),
    "occupation_overwritten": _(
        "Line {line} stores other coordinates for this point, {apart:m} away. The occupation is used: check the number."
    ),
}
