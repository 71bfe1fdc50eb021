"""The files of GNSS rovers."""
