"""The XML files of GNU Gama's gama-local."""

from ...catalog import _

SENTENCES = {
    "gama_empty": _("The file holds no <network>. Choose an input file of gama-local."),
    "gama_other_xml": _("The file begins with <{element}>, not <gama-local>. Choose an input file of gama-local."),
    "gama_misplaced": _("Line {line}: <{element}> does not belong in <{parent}>. Check its spelling and its place."),
    "gama_stray_text": _("Line {line} or one before it has “{text}” outside any tag. Correct it or remove it."),
    "gama_two_networks": _("Line {line} begins a second <network>. Give each network its own file."),
    "gama_unknown_attribute": _("Line {line}: <{element}> has no attribute “{name}”. Correct it or remove it."),
    "gama_missing_attribute": _("Line {line}: the attribute {name} is missing or empty. Fill it in."),
    "gama_bad_number": _("Line {line}: {name} is “{value}”, which is not a number."),
    "gama_not_a_count": _("Line {line}: {name} is “{value}”. It must be a whole number, zero or more."),
    "gama_not_positive": _("Line {line}: {name} is “{value}”. It must be greater than zero."),
    "gama_not_between": _("Line {line}: {name} is “{value}”. It must lie between {low} and {high}."),
    "gama_bad_choice": _("Line {line}: {name} is “{value}”. Write one of: {allowed}."),
    "gama_distance_stdev": _("Line {line}: distance-stdev is “{value}”. Write one to three numbers, such as 5 3 1."),
    "gama_half_position": _("Line {line}: point {id} has only one of x and y. Give both, or neither."),
    "gama_nothing_observed": _("Line {line}: point {id} is in <coordinates>, but has none. Give x and y, or z."),
    "gama_after_cov": _("Line {line}: <{element}> follows <cov-mat>, which must be the last of its set. Move it."),
    "gama_cov_dimension": _("Line {line}: <cov-mat> has dim {dim}, but its set has {count} observation(s)."),
    "gama_cov_count": _("Line {line}: <cov-mat> holds {count} number(s), but its dim and band call for {needed}."),
    "gama_cov_bad_number": _("Line {line}: <cov-mat> holds “{value}”, which is not a number."),
    "gama_cov_not_positive": _(
        "Line {line}: <cov-mat> is not positive definite. Check its band, the order of its numbers and their digits."
    ),
    "gama_cov_too_large": _(
        "Line {line}: <cov-mat> ties {size} observations together, and the limit is {limit}. Split the set."
    ),
    "gama_cov_too_many": _(
        "Written in full, the covariance matrices would hold over {limit} million numbers. Split the sets."
    ),
    "gama_unreadable": _("Its {name} is “{value}”, which cannot be read. Correct it."),
    "gama_to_itself": _("It leads from point {id} to itself. Check the point numbers."),
    "gama_other_station": _("The direction names another station than its <obs>. Give it an <obs> of its own."),
    "gama_bad_distance": _("The distance is {value:m}. It must be greater than zero."),
    "gama_bad_zenith": _("The zenith angle is {value:angle}. It must lie between zero and a full circle."),
    "gama_no_stdev": _(
        "It has no standard deviation. Give it stdev, a <cov-mat>, or a default in <points-observations>."
    ),
    "gama_bad_stdev": _("Its standard deviation is zero, negative or out of all proportion. Correct it."),
    "gama_unknown_parameter": _("Line {line}: these parameters are not known, and have no effect: {names}."),
    "gama_ellipsoid_ignored": _(
        "Line {line} gives a latitude or an ellipsoid. Gama then reduces observations for the Earth's curvature. "
        "Here they are used as written, so heights from zenith angles will differ."
    ),
    "gama_vector_heights": _(
        "Vectors have from_dh or to_dh, first on line {line}. As in Gama, these are not applied: "
        "the vectors must lead from mark to mark."
    ),
    "gama_fixed_moved": _(
        "{count} fixed point(s) are given again with other coordinates, first {id} on line {line}. "
        "As in Gama, the last ones hold."
    ),
    "gama_fixed_released": _(
        "{count} fixed point(s) are declared again with adj, first {id} on line {line}. "
        "As in Gama, the last role holds."
    ),
    "gama_garbled_ids": _(
        "Letters in these point numbers cannot be read, so different points may be taken for one: {ids}. "
        "Save the whole file in one encoding."
    ),
    "gama_late_sigma": _(
        "sigma-apr is set after height differences that take their deviation from it. It holds for them here, "
        "but not in Gama. Move <parameters> to the top for the same result in both."
    ),
    "gama_mirrored_covariances": _(
        "The axes and the angles differ in handedness, and y is correlated with x or z. The covariances are taken "
        "in the file's own axes. Gama 2.33 takes them with y reversed, so its result can differ."
    ),
    "gama_bad_ids": _(
        "A Gama file cannot hold these point numbers: {ids}. Each must be unique and not empty, with no control "
        "characters, and no spaces at its ends or side by side. Renumber the points."
    ),
    "gama_bad_measurements": _(
        "A Gama file cannot hold these observations: {ids}. Each needs two different points, a value in its range "
        "and a standard deviation above zero."
    ),
    "gama_incomplete": _(
        "A Gama file cannot hold these observations: {ids}. A vector needs all three differences, "
        "and an observed position needs both y and x."
    ),
    "gama_mixed_block": _(
        "A Gama file cannot hold the correlations of these observations: {ids}. One matrix covers either vectors, "
        "coordinates, height differences, or sightings with at most one set of directions."
    ),
    "gama_bad_parameters": _(
        "sigma-apr and tol-abs must be greater than zero, conf-pr between 0 and 1, and axes-xy one of: {axes}."
    ),
}
