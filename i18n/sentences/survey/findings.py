"""Mistakes that were found in the data: what is wrong, what to do, and what the computation did."""

from ...catalog import _

SENTENCES = {
    "in_file_line": _("{name}, line {line}: {cause}"),
    "in_book_line": _("Line {line} of the field book: {cause}"),
    "in_table_row": _("{name}, row {row}: {cause}"),
    "known_point_is_off": _(
        "The known point {id} is {size:m} off (y by {dy:+.3f}, x by {dx:+.3f}): "
        "the measurements place it at y {y:.3f}, x {x:.3f}."
    ),
    "known_point_misses": _("The known point {id} misses the measurements by about {size:m}."),
    "known_height_is_off": _("The known height of {id} is {size:m} off: the measurements give {z:m}."),
    "direction_is_off": _("The direction {station} → {id} is off by {angle:angle}, which is {size:m} at the target."),
    "distance_is_off": _("The distance {station} → {id} is off by {size:m}."),
    "height_difference_is_off": _("The height difference {station} → {id} is off by {size:m}."),
    "measurement_is_off": _("This measurement is off by {error}: {name}."),
    "instrument_height_is_off": _(
        "The instrument height on {station} is off by {size:m}: the measurements give {height:m}."
    ),
    "circle_moved": _(
        "The circle on {station} moved by {angle:angle} before the sight to {id}, which misses by {size:m}."
    ),
    "pole_changed": _(
        "On {station}, the target height changed by {size:m} before the sight to {id}, and the book does not say so."
    ),
    "sighted_other": _("The sight from {station} that is booked as {id} misses it by {size:m}, and fits {other}."),
    "sighted_elsewhere": _(
        "The sight from {station} that is booked as {id} misses it by {size:m}, and fits no other point."
    ),
    "stood_on_other": _("The setup that is booked on {id} stood {size:m} from it, and fits {other}."),
    "stood_elsewhere": _("The setup that is booked on {id} stood {size:m} from it."),
    "number_at_two_places": _("The number {id} stands for two places, {size:m} apart."),
    "lies_on_point": _("Point {id} lies {apart:m} from point {other}. One of the numbers may be mistyped."),
    "numbers_have_suffixes": _("These numbers are those of known points with a suffix: {ids}."),
    "prefix_differs": _(
        "The book has {id} where the known points have {other}, and {count} numbers differ in this way."
    ),
    "distances_share_constant": _("All distances are off by {size:m}."),
    "distances_are_slope": _(
        "The distances fit as slope ones, and were not taken so. That changes them by up to {size:m}."
    ),
    "distances_are_horizontal": _(
        "The distances fit as horizontal ones, and were not taken so. That changes them by up to {size:m}."
    ),
    "distances_are_in_grid": _(
        "The distances fit as reduced to the grid already, and were not taken so. That changes them by up to {size:m}."
    ),
    "in_one_book": _("In {name} alone: {cause}"),
    "angles_in_other_unit": _(
        "The angles fit the known points as {real:angle_unit}, but were read as {taken:angle_unit}."
    ),
    "list_does_not_fit": _(
        "The known points do not fit the measurements: the distances between {ids} are off by about {size:.0f} m."
    ),
    "book_does_not_fit": _(
        "This book does not fit the known points: its distances between {ids} are off by about {size:.0f} m."
    ),
    "numbers_used_again": _("From here on, {count} numbers are used again for other places: {ids}."),
    "occupation_is_off": _("The sightings put {id} {size:m} from its occupation in line {line}."),
    "occupied_height_is_off": _("The sightings put the height of {id} {size:m} from its occupation in line {line}."),
    "round_is_off": _("The occupations in lines {first} to {last} are all {size:m} off."),
    "round_is_off_in_height": _("The heights of the occupations in lines {first} to {last} are all {size:m} off."),
    "rover_point_in_doubt": _("The GNSS point {id} is in doubt."),
    "rover_points_in_doubt": _("{count} GNSS points are in doubt: {ids}."),
    "levelled_heights_differ": _("The levelled heights of {ids} differ from the survey's own by up to {size:m}."),
    "contradiction": _("The measurements at {ids} contradict each other, and no simple mistake explains it."),
    "contradiction_in_height": _("The heights at {ids} contradict each other, and no simple mistake explains it."),
    "cannot_tell": _("Something is wrong, and the data cannot say what. One possibility: {causes}"),
    "or_else": _("Another: {cause}"),
    "and_others": _("Further possibilities: {count}."),
    "less_likely": _("Less likely: {cause}"),
    "check_known_point": _("Correct it among the known points, or check that its mark has not moved."),
    "check_reading": _("Correct the reading, or measure it again."),
    "check_target_height": _("Check the target height."),
    "check_target_heights": _("Check the target heights of that setup."),
    "check_instrument_height": _("Check the instrument height."),
    "shoot_again": _("Measure the points from {first} to {last} again."),
    "check_number": _("Check the number."),
    "renumber": _("Change the number to {other}."),
    "check_both_places": _("Give one of them its own number, or check the two measurements."),
    "drop_suffix": _("Turn on “Drop suffixes of point numbers” (DROP_SUFFIX) where the book is read."),
    "add_prefix": _("Set “Prefix for point numbers of up to four digits” (PREFIX) to {prefix} where the book is read."),
    "prefix_the_list": _(
        "Read the book without its prefix, or import the known points with it, in “Prefix for point numbers of up to "
        "four digits” (PREFIX)."
    ),
    "check_prism_constant": _("Check the prism constant."),
    "check_distance_kind": _(
        "Set “Kind of distances” (DISTANCE_KIND) where the book is read, or move them to the column {column:column}."
    ),
    "set_for_the_book": _("{cause} Correct it in “Settings of single books” (BOOK_SETTINGS)."),
    "check_angle_unit": _("Give that book {keys} in “Settings of single books” (BOOK_SETTINGS)."),
    "keyed_height_differs": _("The level has {id} at {height:m}, which is {size:m} from the survey's heights."),
    "list_the_benchmark": _("If that height is right, give it among the known points, and check the antenna height."),
    "check_the_site": _("Check that the coordinate list and the book are of one site, and the book's angle unit."),
    "add_to_the_book": _(
        "Add {addend} to the numbers of this book: give it addend={addend} in “Settings of single books” "
        "(BOOK_SETTINGS)."
    ),
    "add_to_these_numbers": _("Add {addend} to these numbers."),
    "occupy_again": _("Occupy the point again."),
    "check_antenna_height": _("Check the antenna height."),
    "check_base": _("Check the base station and the service of corrections."),
    "check_heights_and_levelling": _("Check the levelling, and the heights of the instrument, target or antenna."),
    "check_each": _("Check each of them, or add a measurement that decides."),
    "check_everything": _(
        "Check the numbers, the angle unit and the known points. If those are rough, raise “Largest mean error of a "
        "known point” (KNOWN_ERROR)."
    ),
    "reading_left_out": _("It is left out as a blunder."),
    "sights_left_out": _("The sights are left out."),
    "computed_without_coordinates": _("The points are computed without its given coordinates."),
    "computed_without_height": _("The heights are computed without it."),
    "computed_as_other": _(
        "The points could not do without it, so they are computed with {other}, and have a warning."
    ),
    "computed_as_swapped": _("The points are computed with the two numbers swapped, and have a warning."),
    "turn_taken_off": _("The turn is taken off that sight and the later ones."),
    "second_place_named": _("The second place is named {name}."),
    "further_places_named": _("The later places are named like {name}."),
    "computed_in_other_unit": _("The points are computed in the unit that fits, and have a warning."),
    "occupations_left_out": _("They are left out."),
    "taken_as_first": _("The computation takes the first. {cause}"),
    "stopped_by_finding": _("No point could be computed. {cause} {advice}"),
    "may_be_off": _("It may be {off:m} off. {cause}"),
    "height_may_be_off": _("Its height may be {off:m} off. {cause}"),
    "may_be_anywhere": _("Its position is not certain. {cause}"),
    "height_may_be_any": _("Its height is not certain. {cause}"),
    "check_lost": _("Its only good check is spoiled, so a second mistake would not show. {cause}"),
    "height_check_lost": _("The only good check of its height is spoiled, so a second mistake would not show. {cause}"),
    "touched_by_finding": "{cause}",
    "left_out_for": _("Left out as a blunder. {cause}"),
    "occupation_replaced": _("{cause} That occupation is left out."),
    "height_left_out_for": _("Its height is left out. {cause}"),
    "adjusted_with_doubtful_setup": _("It is adjusted with a setup on {id} that is in doubt. {cause}"),
    "adjusted_with_doubtful_sight": _("It is adjusted with a sight to {id} that is in doubt. {cause}"),
    "rests_on_doubtful": _("It builds on point {id}, which is in doubt. {cause}"),
    "from_doubtful_setup": _("It is measured from a setup on {id} that is in doubt. {cause}"),
    "known_points_averaged": _("These known points are listed more than once, and their means are used: {ids}."),
    "of_traverse": _("Traverse {route}: {cause}"),
    "two_points_need_all": _("A free station on two points needs a direction and a distance to both."),
    "unfixed_elsewhere": _("{count} occupation(s) with a worse solution, up to {apart:m} away, are left out."),
    "round_is_shifted": _(
        "The occupations in lines {first} to {last} all lie {size:m} from the others of their points. Check the base."
    ),
    "round_is_shifted_in_height": _(
        "The heights in lines {first} to {last} all lie {size:m} from the others of their points. "
        "Check the antenna heights."
    ),
    "local_system_started": _(
        "The coordinates are in a local system. It starts on {station}, and gives the side to {id} the bearing "
        "{angle:angle}, as the circle reads it."
    ),
    "bearing_of_the_controller": _(
        "Only {station} is known, so the side to {id} has the controller's bearing, {angle:angle}. Nothing checks it."
    ),
    "sight_of_keyed_bearing": _("It only sets the bearing that was keyed in."),
    "controller_compared": _("The controller has computed {count} of these points too. They lie up to {most:m} apart."),
    "controller_has_other_system": _(
        "The controller has computed {count} of these points too, about {apart:m} from here. It has used other known "
        "points or other settings, so its coordinates are no check."
    ),
    "lacking_in_later_book": _(
        "{name} repeats this setup without this sighting, which may have been deleted or changed in the field. "
        "If so, leave the earlier book out."
    ),
    "book_settings_unreadable": _(
        "“{text}” in {parameter:setting} cannot be read. Write the book's name, a colon and its settings, "
        "such as tuesday.zap: addend=1000."
    ),
    "book_settings_no_book": _("{parameter:setting} names {name}, which is none of the books: {names}."),
    "book_setting_unknown": _("{name} has a setting “{key}”, which is not known. A book can have: {keys}."),
    "book_setting_wrong": _("The setting {key} of {name} cannot be “{value}”."),
    "known_not_exact": _(
        "The measurements allow the known points a mean error of about {error:m}. They keep their coordinates."
    ),
}
