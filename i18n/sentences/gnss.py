"""The transformations between ETRS89 and S-JTSK."""

from ..catalog import _

SENTENCES = {
    "swapped_degrees": _(
        "Latitude {lat:.6f}° and longitude {lon:.6f}° are swapped: here the latitude is about 49°. Exchange them."
    ),
    "outside_countries": _("Latitude {lat:.5f}°, longitude {lon:.5f}° lies outside Czechia and Slovakia."),
    "not_in_czechia": _("Latitude {lat:.5f}°, longitude {lon:.5f}° lies outside Czechia. Check “Country” (COUNTRY)."),
    "not_in_slovakia": _("Latitude {lat:.5f}°, longitude {lon:.5f}° lies outside Slovakia. Check “Country” (COUNTRY)."),
    "outside_grid": _("Latitude {lat:.5f}°, longitude {lon:.5f}° lies outside the country's official grid."),
    "near_common_border": _(
        "It lies near the border of Czechia and Slovakia, whose transformations differ. Choose “Country” (COUNTRY)."
    ),
    "realisation_of_other_country": _("{crs} is the system of the other country. Choose another CRS, or that country."),
    "target_not_sjtsk": _("{crs} is not S-JTSK. Choose EPSG:5514, EPSG:5516 for S-JTSK/05, or EPSG:8353 for JTSK03."),
    "source_not_sjtsk": _("{layer} is not in S-JTSK. Check its CRS and its coordinates."),
    "already_sjtsk": _("{layer} is in {crs} already. For the way back, use “S-JTSK to ETRS89”."),
    "not_etrs": _("{layer} is in {crs}. Give it in latitude and longitude of ETRS89 (EPSG:4258), or in its UTM zone."),
    "vertical_crs": _("{layer} is in {crs}, whose heights are not ellipsoidal. Give it in EPSG:4258 or EPSG:4937."),
    "not_degrees": _(
        "{layer} holds no latitudes and longitudes. A layer needs its CRS, and a table the columns lat and lon."
    ),
    "assumed_etrs": _("{layer} has no CRS. It is read as longitude and latitude in ETRS89 (ETRF2000)."),
    "taken_as_etrf2000": _(
        "{layer} is marked as {crs}, and is taken as ETRS89 (ETRF2000). That is right for positions from CZEPOS, SKPOS "
        "or another network in ETRS89. True WGS 84, as from a receiver with no corrections, lies about 1 m away."
    ),
    "z_as_ellipsoidal": _("The Z of {layer} is taken as the ellipsoidal height."),
    "column_as_ellipsoidal": _(
        "In {layer}, the column “{column}” is taken as the ellipsoidal height. If it is the height above the sea, "
        "the new heights are some 45 m too low. Call an ellipsoidal height h."
    ),
    "no_ellipsoidal_heights": _(
        "{layer} has no ellipsoidal heights, so the result has no heights. In Czechia, that also costs up to 2 cm "
        "in position."
    ),
    "no_bpv_heights": _(
        "{layer} has no heights, so the result has none. In Czechia, that also costs up to 2 cm in position."
    ),
    "other_height_differs": _("It also has the height {height:m}, which fits neither its ellipsoidal nor its new one."),
    "no_height_to_transform": _("Its height is missing."),
    "zero_height_transformed": _(
        "Its height is 0, which no ground here has. If the height is missing, leave it empty."
    ),
    "bpv_kept": _("Its height is in Bpv already, and is kept."),
    "other_sea_level_kept": _(
        "Its height is above the sea in the system “{system}”, and is kept as it is. It may differ from Bpv by "
        "decimetres. For Bpv, give the ellipsoidal height."
    ),
    "column_as_bpv": _(
        "In {layer}, the column “{column}” is taken as the height in Bpv. If it comes from another geoid, such as a "
        "receiver's own, it may be off by decimetres or more."
    ),
}
