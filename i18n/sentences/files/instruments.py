"""The files of total stations."""

from ...catalog import _

SENTENCES = {
    "raw_no_units": _(
        "The file does not give its units by line {line}: the record {record} is missing or incomplete. "
        "Export the job again, with its header."
    ),
    "raw_unknown_unit": _(
        "Line {line} gives a unit or setting, “{value}”, that is not known. "
        "Export the job in metres, with clockwise angles in gon or degrees."
    ),
    "raw_not_a_number": _("“{value}” is not a number. Correct the record."),
    "raw_not_sexagesimal": _("{value} is not an angle as DDD.MMSS: it has over 59 minutes or seconds. Check the unit."),
    "raw_unit_in_doubt": _(
        "{count} angles of the file cannot be DDD.MMSS, so the others are probably misread too. Check the file's unit."
    ),
    "raw_over_circle": _("The angle {value} is more than a full circle. Check the file's angle unit."),
    "raw_negative": _("The zenith angle or the distance is negative. Check the record and the vertical circle's zero."),
    "raw_no_point_number": _("The record has no point number. Add one."),
    "raw_nothing_measured": _("Nothing is measured to point {id}."),
    "raw_no_position": _("Point {id} has no plane coordinates."),
    "raw_incomplete": _("The record is incomplete, so it is not read."),
    "raw_file_ends": _("The file ends at line {line}, in the middle of a record, which is not read. Copy it again."),
    "raw_may_end_early": _("The file ends at line {line}, and seems to be cut off. Check that nothing is missing."),
    "raw_unknown_record": _("“{text}” is not a record that can be read."),
    "raw_unknown_last": _("The file ends at line {line} with “{text}”, which cannot be read. It may be cut off."),
    "raw_after_unread": _(
        "Line {line} was not understood, and may have changed the station, its orientation or a height. "
        "Correct that line in the file, or delete it if it means nothing."
    ),
    "raw_remark": _("Not a measurement: {text}"),
    "raw_no_station": _(
        "No record names the station, so it is called {id}. Give its number in “Stations that the file does not name” "
        "(STATION), and check that the sightings are all from one setup."
    ),
    "raw_backsight_measured": _("The backsight {id} has a sighting of its own, which is used."),
    "raw_backsight_replaced": _("The backsight was set again before anything was measured."),
    "raw_backsight_unnamed": _("The backsight has no point number or no reading, so it cannot orient the setup."),
    "raw_scale": _("The job's scale factor is {scale:.8f}. Slope distances do not hold it, and it is not applied."),
    "raw_scaled": _(
        "Horizontal distances are taken to hold the job's scale factor {scale:.8f}. "
        "They go to grid_dist, and are not scaled again."
    ),
    "raw_reduced": _(
        "Reduced distances may hold a correction to sea level. If they do, leave it out of “Scale of distances” "
        "(SCALE)."
    ),
    "raw_taken_as_gon": _(
        "The file does not give its units. It is read in metres and gon: check “Angle unit of a file that names none” "
        "(ANGLE_UNIT)."
    ),
    "raw_taken_as_degrees": _("The file does not give its units. It is read in metres and decimal degrees."),
    "raw_taken_as_dms": _("The file does not give its units. It is read in metres and degrees as DDD.MMSS."),
    "raw_keyed_azimuth": _("The azimuth to {id} was keyed in. The bearing comes from the known points."),
    "raw_derived": _("The record is computed from other sightings, which are used."),
    "raw_of_a_rover": _("It is a position by GNSS, which Import GNSS points reads."),
    "raw_offset_not_applied": _("The offset “{text}” is not applied, so the point may be where the prism stood."),
    "raw_no_turn": _("The file does not say how the circle's readings go with this one, so it is not used."),
    "book_of_a_level": _(
        "It is the file of a level, not of a total station. Compute it with “Levelling” (smernik:levelling)."
    ),
    "m5_marked_faulty": _("The instrument has marked the record as faulty."),
    "m5_not_turned": _("The station's orientation (Om) is missing, so this reading may not go with the later ones."),
    "mapa_kokes": _(
        "The book is written for Kokeš, whose distances are often horizontal. They are read as slope distances: "
        "say which they are in “Kind of distances” (DISTANCE_KIND)."
    ),
    "gsi_joined_blocks": _("The line holds more than one block. Put each on a line of its own."),
    "gsi_word_length": _("The word {value} does not have {size} characters of data. Correct it."),
    "gsi_no_unit": _("The sixth character of the word {value} is not a unit for this value."),
    "gsi_level_distance": _(
        "Some blocks give only a horizontal distance. If the instrument applied a scale to it, set “Scale of "
        "distances” (SCALE) to 1."
    ),
    "raw_large_ppm": _(
        "The instrument corrected the distances by {ppm:g} ppm, which is more than weather usually explains. If that "
        "holds the map scale, set “Scale of distances” (SCALE) to 1."
    ),
    "gsi_height_changed": _(
        "The instrument height changes to {height:m} with no station record, so a new setup begins. Check its station."
    ),
    "gsi_coded_station": _("The code block {code} is read as station {id}, with the instrument {height:m} high."),
    "gsi_code_with_values": _(
        "The values of the code block “{text}” are not used. If they give a station, a height or an offset, enter that "
        "in the table."
    ),
    "sdr_other_record": _("Records of type {kind} are not read."),
    "sdr_derived": _(
        "The file holds corrected (MC) or reduced (RED) sightings, which are read as running from mark to mark. "
        "Export the observations (OBS) if you can."
    ),
    "sdr_derived_again": _("The record is computed from the sighting of {id}, which is used."),
    "raw_deleted": _("The record was deleted in the instrument."),
    "raw_new_circle": _("The circle was set with no station record, so a new setup begins. Check its station."),
    "nikon_no_order": _("The file does not give the order of the coordinates. It needs CO,Coord Order: NEZ or ENZ."),
    "nikon_no_vertical_zero": _("The file has no record CO,Zero VA. Vertical angles are read as zenith angles."),
    "nikon_resection": _("The shot belongs to a resection whose station is not named yet, so it is not used."),
    "nikon_two_readings": _(
        "The backsight has the azimuth {azimuth:angle} and the reading {reading:angle}. "
        "The header says that directions are azimuths, so the azimuth is used."
    ),
    "nikon_circle_set": _(
        "The backsight was read before the circle was set. The setup's shots are turned by {angle:angle}, "
        "to agree with the station record."
    ),
    "gts_extra_fields": _("The record {kind} has more than {count} values. Decimals need a point, not a comma."),
    "gts_offset_alone": _("The offset follows no sighting, so it is not used."),
    "gts_offset": _("The offset is read as {along:m} away, {right:m} to the right and {up:m} up. Check the signs."),
    "raw_ppm_not_applied": _(
        "The file has a correction for the weather (TPSCorrection), but does not tie it to a slope distance of this "
        "sighting, so it is not applied. Each 10 ppm make 1 mm in 100 m."
    ),
    "raw_deletion": _("The record deletes the point(s) {ids}."),
    "raw_deleted_later": _("Point {id} was deleted in the field, at line {line}, so this record is left out."),
    "raw_deleted_after_use": _(
        "Point {id} was deleted in the field, at line {line}, after it had served as a station or a backsight. "
        "The record is kept: check the setup."
    ),
    "raw_overwritten": _("Point {id} was stored again at line {line}, so these coordinates are left out."),
    "raw_overwritten_after_use": _(
        "Point {id} was stored again at line {line}, after it had served as a station or a backsight. "
        "Check which coordinates are right."
    ),
    "raw_commented_out": _("The occupation was turned into a comment, so it is left out as deleted."),
    "raw_change_noted": _(
        "Line {line} says “{text}”, which may delete or correct this record. Nothing was changed: check the record."
    ),
    "raw_shot_deleted": _(
        "Every sighting of point {id} was deleted, so these coordinates may come from a deleted one."
    ),
    "m5_marked_cancelled": _("The record is marked with #####, which may mean that it was cancelled. It is kept."),
    "level_repeat_unclear": _(
        "The instrument notes a repeat at line {line}, but the file does not show which reading it replaces. "
        "Check this one."
    ),
    "level_setup_twice": _(
        "Two setups in a row run from {back} to {fore}, and both are counted. If one repeats the other, remove it."
    ),
    "raw_missing_record": _(
        "The sighting refers to the record “{id}”, which is not in the file. Its distance may lack the prism constant"
        " or the correction for the weather. Export the job again."
    ),
}
