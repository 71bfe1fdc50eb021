"""Stake-out, and the intersection of lines."""

from ...catalog import _

SENTENCES = {
    "stake_base_point": _("The point in {parameter:setting} cannot serve. {cause}"),
    "targets_without_geometry": _("{layer} has no geometry, and no columns y and x. Choose another layer to set out."),
    "target_on_station": _("The target is the station itself, so it has no angle."),
    "target_is_not_known_point": _(
        "{id} is also a known point, which lies {apart:m} away. The elements lead to the target, not to that point."
    ),
    "station_without_height": _(
        "Station {id} has no height, so the lengths hold at sea level: on the ground they are 16 mm a kilometre "
        "longer for each 100 m of height. Give “Height for the scale” (MEAN_HEIGHT) or “Scale of distances” (SCALE)."
    ),
    "parallel_lines": _("AB and CD are parallel, or one line, so they meet in no point. Check the four point numbers."),
    "outside_segment": _("The point lies outside the segment {line}, {beyond:m} beyond {end}."),
    "far_outside_segment": _(
        "The point lies far outside the segment {line}, {beyond:m} beyond {end} (limit {limit:m})."
    ),
}
