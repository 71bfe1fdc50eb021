"""Levelling books and their closures."""

from ...catalog import _

SENTENCES = {
    "level_no_book": _("Give a levelling book: an instrument's file, or a table."),
    "level_unknown_format": _(
        "{name} is no levelling book. Give a file of a Leica or DiNi level, or a table with the headings point, back "
        "and fore. A table of sections needs the headings station, target, length and dh."
    ),
    "level_no_setups": _("{name} holds no backsight that can be read."),
    "level_no_heights": _("{layer} has no column of point numbers and no heights."),
    "level_end_count": _("The book has {count} line(s), and {given} names of ends are given."),
    "level_in_millimetres": _("The readings in {name} are whole numbers, so they are taken as millimetres."),
    "level_no_reading": _("It holds no reading."),
    "level_in_no_line": _("The reading belongs to no line."),
    "level_cancelled": _("It was cancelled in the instrument."),
    "level_repeated": _("It was measured again, and the later reading is used."),
    "level_no_backsight": _("No backsight goes with this reading."),
    "level_no_foresight": _("No foresight follows this backsight, so the line ends before it."),
    "level_past_staff": _("The reading {value:m} is longer than a staff. Check that it is in metres."),
    "level_readings_differ": _("The repeated readings of the setup differ by {difference:m}, past {limit:m}."),
    "level_own_rise_differs": _("The readings of the setup rise by {rise:m}, but the instrument's heights by {own:m}."),
    "level_own_height_differs": _("The instrument has the height {height:m} for it, which its readings do not give."),
    "level_not_closed": _("The levelling {route} misses by {misclosure:m}, past {limit:m}."),
    "level_check_these": _("The closures cannot tell which of these is wrong: {names}. Check them, or level again."),
    "level_section_is_off": _("The section {route} is off by {size:m}."),
    "level_section_left_out": _("It is left out, and the points within it are in doubt. Check its readings."),
    "level_known_is_off": _("The levelling puts the known point {id} at {height:m}, not at {given:m}."),
    "level_known_set_aside": _("Its given height is not used. Check it, and whether the mark has moved."),
    "level_check_fails": _("An intermediate sight puts {id} at {height:m}, and the other readings at {other:m}."),
    "level_keyed_otherwise": _("Its line starts on {id} at {height:m}, which an earlier line has at {other:m}."),
    "level_end_unknown": _("{id} is named as the end of a line, but is neither a known point nor one of the book."),
    "level_row_unread": _(
        "It has a point but no reading. Check that the columns are called back, fore and intermediate."
    ),
    "level_horizon_in_doubt": _("A backsight is missing near it, so it may be from another setup."),
    "level_number_reused": _("In the book it is {id}, as another place is."),
    "level_known_missed": _(
        "Its line passes a point {id} that is not at the known height of {id}, and closes on nothing."
    ),
    "only_levelled": _(
        "There are no sightings of a total station. Compute levelling alone with “Levelling” (smernik:levelling)."
    ),
    "level_end_on_namesake": _(
        "Its line ends on {id}, which the book has at another height too. Either a reading is wrong, or the number "
        "is used twice."
    ),
    "level_unchecked": _("Its line closes on nothing, so nothing checks it."),
    "level_not_tied": _("No line ties it to a known height."),
    "level_heights_from_book": _("The heights of these points are taken from the book: {ids}."),
    "level_relative": _("No height is known, so the heights count from 0 at {id}."),
    "level_end_unnamed": _(
        "Line {number} ends on the running number {end}, {miss:m} from the height of {id}. If it ends on that point, "
        "say so in “Points that the lines end on” (END_POINTS), and it is closed and tested."
    ),
    "level_no_sighting": _("It is a levelled height difference, not a sighting."),
    "levelled_row": _("It is a levelled height difference, which this task does not use."),
    "levelled_height_differs": _("Its levelled height lies {apart:m} from the trigonometric one, past {limit:m}."),
}
