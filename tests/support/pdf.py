"""A PDF as Poppler reads it."""

import subprocess


def pages_of(path):
    """The text of each page."""
    done = subprocess.run(["/usr/bin/pdftotext", "-layout", str(path), "-"], capture_output=True, check=True)
    return done.stdout.decode().split("\f")[:-1]
