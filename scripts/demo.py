"""`make demo`: runs the examples through qgis_process in a throw-away profile, and leaves the results in build/demo."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path

from demo_steps.classical import classical_tasks
from demo_steps.site_plan import village_site_plan
from demo_steps.survey import village_survey
from package import ROOT
from parts.qgis_profile import Profile, QgisProcessError
from qgis.core import QgsApplication

# A step takes the profile and the output folder, and prints what it computes.
STEPS = (classical_tasks, village_survey, village_site_plan)


def run_steps(profile: Profile, folder: Path) -> None:
    for step in STEPS:
        step(profile, folder)
    print("\nWritten:")
    for path in sorted(folder.iterdir()):
        print(f"  {os.path.relpath(path)}{'/' if path.is_dir() else ''}")


def main() -> int:
    folder = ROOT / "build" / "demo"
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory(prefix="smernik-demo-") as home:
        profile = Profile.with_plugin(Path(home))
        # This process only reads the results and draws them.
        os.environ.update(profile.variables)
        application = QgsApplication([], False)
        application.initQgis()
        try:
            run_steps(profile, folder)
        except QgisProcessError as error:
            print(error, file=sys.stderr)
            return 1
        finally:
            application.exitQgis()
    return 0


if __name__ == "__main__":
    sys.exit(main())
