"""Why a point of a network gets no approximate position or height."""

from ...catalog import _

SENTENCES = {
    "unplaced_unmeasured": _("No usable measurement concerns its position."),
    "unplaced_one_direction": _(
        "It is sighted along one line only, shared with {other}. Add a distance, or a direction from another station."
    ),
    "unplaced_one_distance": _("It has a distance from {other}, but no direction. Add one, or two more distances."),
    "unplaced_mirrored": _(
        "Its measurements fit two positions, such as mirror images. Add one more measurement, "
        "or approximate coordinates."
    ),
    "unplaced_flat": _(
        "Its rays are parallel, its circles only touch, or it lies on the danger circle of its targets. "
        "Add a measurement from another side."
    ),
    "unplaced_contradictory": _(
        "Its measurements contradict each other: they do not meet in one place. Check them and their point numbers."
    ),
    "unplaced_floating": _("Its part of the network is tied to no known point, so it floats. Tie it to two."),
    "unplaced_turning": _(
        "Its part of the network is tied to {other} alone, so it can turn about that point. "
        "Add an orientation, an azimuth or a second known point."
    ),
    "unplaced_unscaled": _(
        "Its part of the network is tied to {other} alone and has no scale. Add a distance or a second known point."
    ),
    "unplaced_too_few": _(
        "Too few measurements tie it to placed points. Add a distance, or a direction from an oriented station."
    ),
    "unplaced_no_start": _(
        "It hangs on other points that could not be placed. Add measurements that tie them to known points, "
        "or approximate coordinates."
    ),
    "unplaced_height_unmeasured": _("No usable measurement concerns its height."),
    "unplaced_height_unconnected": _("No chain of height measurements connects it with a known height."),
    "unplaced_height_mirrored": _(
        "Slope distances do not tell whether it lies above or below. Add a zenith angle, a height difference "
        "or an approximate height."
    ),
    "unplaced_height_without_length": _(
        "Its height hangs on sights that lack a zenith angle, or a distance or placed ends. "
        "Add what they lack, or a height difference."
    ),
}
