"""What the plugin adds to QGIS's window. Imported only where there is one.

Start with `menu`, which opens the `job`'s panel and the `calculator`. They compute through `algorithms.job`.
"""
