"""The protocols of the site plan.

Start with `drawing.drawing_sections` for a drawing from codes, `terrain.terrain_sections` for a terrain model, or
`volume.volume_sections` for cut and fill. Each returns facts or tables, and a sketch. That of a terrain shows the rim
of its surface, here a triangle with sides of 30, 40 and 50 m:

>>> import numpy as np
>>> from smernik.core.terrain.surface import Surface
>>> from smernik.report.protocols.site.terrain import rim_of
>>> rim = rim_of(Surface.of_corners(np.array([[[0.0, 0, 250], [30, 0, 250], [30, 40, 251]]])))
>>> steps = np.hypot(*np.diff(rim, axis=0).T)  # NaN where the pen is lifted
>>> sorted(steps[np.isfinite(steps)].round(2).tolist())
[30.0, 40.0, 50.0]
"""
