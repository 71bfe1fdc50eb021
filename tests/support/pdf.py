"""A PDF as Poppler reads it."""

import shutil
import subprocess

import pytest

needs_verapdf = pytest.mark.skipif(
    not shutil.which("verapdf"), reason="needs verapdf on PATH; .ci/run installs it with micromamba"
)


def pages_of(path):
    """The text of each page."""
    done = subprocess.run(["/usr/bin/pdftotext", "-layout", str(path), "-"], capture_output=True, check=True)
    return done.stdout.decode().split("\f")[:-1]


def assert_pdf_a(paths):
    command = ["verapdf", "--format", "text", "-f", "1b", *paths]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert [line.split()[0] for line in done.stdout.splitlines()] == ["PASS"] * len(paths), done.stdout + done.stderr
