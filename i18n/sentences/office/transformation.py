"""Transformation by common points."""

from ...catalog import _

SENTENCES = {
    "no_commons": _(
        "{layer} and {other} have no point number in common: they begin with “{first}” and “{second}”. Check “Common "
        "points in the layer's system: column” (SOURCE_ID_FIELD) and “Common points in the target system: column” "
        "(TARGET_ID_FIELD)."
    ),
    "too_few_commons": _(
        "This method needs at least {least} common points, and has {count}: {ids}. Add points with the same numbers "
        "to “Common points in the layer's system” (SOURCE) and “Common points in the target system” (TARGET), or "
        "leave out fewer."
    ),
    "commons_coincide": _("The common points {ids} coincide in {parameter:setting}. Give points that lie apart."),
    "commons_collinear": _(
        "The common points {ids} are collinear in {parameter:setting}: on one line, they cannot fix an affine "
        "transformation. Add a point off the line, or choose the similarity."
    ),
    "commons_mirrored": _(
        "The common points {ids} are mirrored between “Common points in the layer's system” (SOURCE) and “Common "
        "points in the target system” (TARGET). Check whether y and x are swapped or one of them has the wrong sign, "
        "and whether two points have each other's numbers or one is far out of place."
    ),
    "mirroring_unseen": _(
        "With only two common points, or with all on one line, a mirrored system (y and x swapped) cannot be "
        "detected. Check a point off their line."
    ),
    "mirroring_possible": _(
        "The common points would fit better mirrored. Check whether y and x are swapped, and check the numbers."
    ),
    "transform_unchecked": _(
        "{count} common points fix this transformation with nothing to spare, so a wrong one cannot show. Add more."
    ),
    "transform_scale_off": _(
        "The common points give a scale of {scale:.6f}, which is {ppm:+.0f} ppm from 1 (limit {limit:g} ppm). "
        "Check the points and their units."
    ),
    "common_misfit": _(
        "Common point {id} does not fit: it lies {miss:m} from where the others put it. Correct it, or leave it out "
        "with “Common points to leave out” (EXCLUDE)."
    ),
    "common_past_limit": _("The residual is {residual:m} (limit {limit:m})."),
    "commons_past_limit": _(
        "The residuals of these common points pass the limit of {limit:m}, up to {largest:m}: {ids}."
    ),
    "misfit_unnamed": _(
        "The common points cannot tell which of them is wrong. Check them all, add more, or try another method."
    ),
    "common_excluded": _("Left out with “Common points to leave out” (EXCLUDE)."),
    "common_unusable": _("A common point of {layer} is left out. {cause}"),
    "unknown_excluded": _(
        "“Common points to leave out” (EXCLUDE) names {ids}, which neither set of common points has. Check the numbers."
    ),
    "nothing_to_move": _("{layer} has no geometry, and no columns y and x. There is nothing to transform."),
    "no_geometry_to_move": _("The feature has no geometry, and is copied as it is."),
    "stale_coordinates": _(
        "{layer} has fields named y or x, but is not a point layer. They keep their old numbers, as {names}."
    ),
    "far_from_commons": _("The feature reaches {outside:m} outside the common points' hull (limit {limit:m})."),
    "many_far_from_commons": _(
        "{count} feature(s) lie far outside the common points' hull, up to {most:m} (limit {limit:m}). Errors grow "
        "there. Add common points around them, and check that “Layer to transform” (INPUT) is in the system of "
        "“Common points in the layer's system” (SOURCE)."
    ),
    "input_not_in_source_system": _(
        "{layer} (CRS: {crs}) lies nowhere near {other} (CRS: {other_crs}). “Layer to transform” (INPUT) and “Common "
        "points in the layer's system” (SOURCE) must be in one system. Check whether the two sets of common points "
        "are swapped."
    ),
    "assumed_source_system": _(
        "Only one of {layer} (CRS: {crs}) and {other} (CRS: {other_crs}) has a CRS. They are read as one system."
    ),
}
