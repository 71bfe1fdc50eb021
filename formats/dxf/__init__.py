"""DXF, written as release 12: every CAD program reads it, and it needs no handles that could contradict each other."""
