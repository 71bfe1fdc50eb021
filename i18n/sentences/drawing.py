"""The drawing from the points' codes."""

from ..catalog import _

SENTENCES = {
    "code_list_empty": _("{name} has no code whose kind is point, line or area."),
    "code_list_row": _("Row {row} of {name} is left out. {cause}"),
    "code_list_kind": _("{name}: the kind of {code} is “{value}”, so it is left out. Write point, line or area."),
    "code_list_terrain": _(
        "{name}: the terrain of {code} is “{value}”, which is taken as point. Write point, break line or none."
    ),
    "code_list_colour": _("{name}: the colour of {code} is “{value}”, so it is black. Write one such as #b03a2e."),
    "code_listed_twice": _("{name} has the code {code} twice. The first one holds."),
    "points_without_codes": _("{layer} has no column “code”, so there is nothing to draw from."),
    "nothing_drawn": _("No point has a code that draws anything."),
    "not_contours": _("{layer} has no lines, so it gives no contours."),
    "contours_without_heights": _("Contours of {layer} that have no height, and are left out: {count}."),
    "code_mistyped": _("The code {code} is not in the code list. Is it {nearest}?"),
    "code_unknown": _("The code {code} is not in the code list, so it draws nothing."),
    "line_of_one_point": _("The line {code} has only this point, so it is not drawn."),
    "too_few_to_close": _("{code} has only two points, so it is drawn as an open line."),
    "line_lacks_point": _("Point {id} has no usable position, so the line passes it by."),
    "line_lacks_height": _("Point {id} has no height, so the line has none there."),
    "arc_at_the_end": _("Point {id} is coded as an arc, but the line ends there, so that side is straight."),
    "rectangle_askew": _("The corner at point {id} is no right angle, so the figure is no rectangle."),
    "line_jumps": _(
        "The line jumps {length:.1f} m from point {start} to {end}, where its usual step is {usual:.1f} m. Was its "
        "end not coded?"
    ),
    "line_crosses_itself": _("The line crosses itself, after the points {one} and {other}."),
    "codes_not_in_own_list": _(
        "Your code list replaces the shipped one, and lacks these codes that your points have: {codes}. They draw "
        "nothing and shape no terrain until you add them."
    ),
}
