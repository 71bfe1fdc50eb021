"""The adjustment of networks."""

from ...catalog import _

SENTENCES = {
    "kind_direction": _("direction"),
    "kind_angle": _("angle"),
    "kind_azimuth": _("azimuth"),
    "kind_distance": _("distance"),
    "kind_slope_distance": _("slope distance"),
    "kind_zenith": _("zenith angle"),
    "kind_height_difference": _("height difference"),
    "kind_vector": _("vector Δ{axis}"),
    "kind_coordinate": _("coordinate {axis}"),
    "measurement": "{kind} {points}",
    "angle_amount": "{value:angle}",
    "length_amount": "{value:m}",
    "two_items": "{first}; {rest}",
    "two_sentences": "{first} {rest}",
    "points_and_cause": "{ids}: {cause}",
    "network_too_large": _(
        "The network would need over {limit:g} GB of memory. Split it, or compute its detail points by Polar survey."
    ),
    "nothing_to_adjust": _("Every point of the network is fixed, so there is nothing to adjust."),
    "points_have_no_role": _("There is nothing to adjust. These points are neither fixed nor adjusted: {ids}."),
    "gama_no_measurements": _("The file holds no observation."),
    "only_heights_determined": _("The measurements determine heights, but no position. {causes}"),
    "nothing_determined": _("The measurements determine no point. {causes}"),
    "not_converged": _(
        "The adjustment did not converge in {iterations} iterations, so there is no result. "
        "Check the point numbers, the angle unit and any approximate coordinates."
    ),
    "not_converged_suspect": _(
        "The adjustment did not converge in {iterations} iterations, so there is no result. "
        "The most likely wrong measurement: {suspect}. Check it, or turn on the search for blunders."
    ),
    "datum_defect": _("The network has a datum defect. {motions} Or adjust it as a free network."),
    "free_to_shift": _("It can shift: fix a point."),
    "free_to_turn": _("It can turn: fix two points, or measure a direction to a second known point."),
    "free_to_stretch": _("It has no scale: fix two points, or measure a distance."),
    "free_to_rise": _("It can rise and sink: fix a height."),
    "free_to_tilt": _("It can tilt: fix three heights, or measure zenith angles."),
    "local_network": _("Too few points have coordinates, so the network lies in a local system of its own."),
    "network_hinges": _(
        "Parts of the network can move against each other in {count} way(s) that no measurement sees. "
        "Only their given coordinates hold them. Add measurements between the parts."
    ),
    "moves_freely": _("It can move without changing any measurement. Tie it to one more point."),
    "too_few_measurements": _("Its measurements do not cross: it needs a direction or a distance from another side."),
    "no_height_measurement": _("No usable measurement gives its height."),
    "not_determined": _("Point {id} is not determined. {cause}"),
    "no_position_determined": _("Its position is not determined. {cause}"),
    "no_height_determined": _("Its height is not determined. {cause}"),
    "points_not_determined": _("{count} point(s) are not determined: {ids}. The protocol says what each lacks."),
    "no_sight": _("Two of its points have the same y and x, so it cannot be used: {name}. Check their numbers."),
    "lone_direction": _("The direction fixes no point: its circle has no other target."),
    "point_has_no_role": _("Point {id} is neither fixed nor adjusted in the coordinates that this measurement needs."),
    "fixed_without_coordinates": _("Point {id} is fixed, but lacks a coordinate that this measurement needs."),
    "left_out": _("Left out as a blunder: {name}."),
    "left_out_by": _("Left out as a blunder: {name}. It is off by {error}."),
    "left_out_with_alternatives": _("Left out as a blunder: {name}. The blunder could as well be in: {alternatives}."),
    "depends_on_alternative": _(
        "Left out was: {name}. The point lies elsewhere if the blunder is really in: {alternatives}."
    ),
    "suspect": _("Suspect: {name}. It may be off by {error} (w = {w:.1f}, limit {limit:.1f})."),
    "suspects": _(
        "{count} measurement(s) fail the test and are still in the adjustment. The worst: {name}, by about {error}. "
        "One blunder makes its neighbours fail too; the search for blunders leaves out one at a time."
    ),
    "moved_by_suspect": _("A suspect measurement moves it by more than its deviation: {name}."),
    "has_suspect": _("It has a suspect measurement: {name}."),
    "m0_too_large": _(
        "m0 is {ratio:.2f} times the a priori one (limit {limit:.2f}). Look for a blunder or a wrong known point, "
        "or give a more modest precision."
    ),
    "no_redundancy": _("No measurement is redundant, so nothing checks the result. The deviations are a priori."),
    "alternative": _("Left out was: {name}. The blunder could as well be here."),
    "no_known_height": _("No known point of the network has a height, so no heights are adjusted."),
    "nothing_for_network": _("The row has no direction, distance or height difference that the adjustment can use."),
    "of_the_setup": _("At the setup: {cause}"),
    "single_sight": _("Point {id} needs a direction with a distance, or sights from two stations that cross."),
    "points_with_warning": _("{count} point(s) have a warning: {ids}. Their notes say why."),
    "heights_not_adjusted": _("The heights of the control are not adjusted. {cause}"),
    "control_not_adjusted": _("The control is not adjusted. {cause}"),
    "partly_used": "{cause}",
    "points_not_computed": _("{count} point(s) could not be computed: {ids}. The protocol says why."),
    "known_from_book": _("No known points are given, so the {count} point(s) in the field book serve as such."),
    "no_known_points": _(
        "There are no known points. Give a layer in “Known points: a layer” (POINTS), or a coordinate list in "
        "“Known points: a coordinate list” (COORDINATES). Or tick “Start a local system” (LOCAL_SYSTEM)."
    ),
    "gama_outside_crs": _("The file's coordinates do not lie in {crs}, so the layers get no CRS."),
    "export_unchecked": _("The file is written without approximate coordinates. {cause}"),
    "blunder_unconfirmed": _(
        "A blunder was left out, and too few spare measurements remain ({count}) to confirm that it was the right one."
    ),
    "point_unchecked": _("No other measurement checks it."),
}
