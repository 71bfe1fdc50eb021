"""The sphere. A position is a row of (longitude, latitude) in radians, and an azimuth runs clockwise from north."""
