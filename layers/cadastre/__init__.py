"""The cadastral map as QGIS geometries."""
