"""What the plugin adds to QGIS's window. Imported only where there is one."""
