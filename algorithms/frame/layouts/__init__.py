"""A paper as a QGIS print layout. All of this needs the main thread."""
