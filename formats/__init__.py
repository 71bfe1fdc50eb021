"""Text in, core objects out, and back. No QGIS."""
