"""The drawings in the help, by subject, and the sheet that they are drawn on.

To add one, write a function named after the algorithm's id, list it in its file's `DRAWINGS`, and run
`scripts/drawings.py`. Label it with column names, which are shown translated; any other word must be listed in
`algorithms/frame/drawings.py`. Known points are black triangles, new ones red rings, angles blue and lengths green.
"""
