"""The orthogonal method."""

from ...catalog import _

SENTENCES = {
    "line_not_fixed": _(
        "Line “{line}” needs two different points with coordinates, at different places of the tape. "
        "Check their numbers, or add their rows."
    ),
    "line_length_differs": _(
        "The length of line “{line}” from coordinates differs from the taped one by {difference:m} (limit {limit:m})."
    ),
    "off_the_line": _(
        "The chainage and offset of {id} miss its coordinates by {apart:m} (limit {limit:m}). "
        "An offset to the left is negative."
    ),
    "line_extended": _("The point lies {beyond:m} beyond the line's known points (limit {limit:m})."),
}
