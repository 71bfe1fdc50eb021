"""Runs qgis_process in a throw-away profile, for the demo and the tests. The user's own profile is never touched."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from package import PLUGIN, ROOT, shipped_files


class QgisProcessError(RuntimeError):
    """qgis_process is missing, or ended with an error. The message holds what it printed."""


def find_qgis_process() -> str:
    """The first on PATH, so that an environment's own QGIS goes before the system's."""
    if path := shutil.which("qgis_process"):
        # Debian's is a shell wrapper, and on Debian 12 it passes an option that the program refuses.
        return shutil.which("qgis_process.bin", path=Path(path).parent) or path
    raise QgisProcessError("qgis_process is not on PATH. Run scripts/setup.sh to install QGIS.")


class Profile:
    """A new QGIS profile under `home`, with the plugin enabled. Its files are expected in `plugin_folder`."""

    def __init__(self, home: Path) -> None:
        self.home = home.resolve()
        self.folder = self.home / "profiles" / "default"
        self.plugin_folder = self.folder / "python" / "plugins" / PLUGIN
        self.plugin_folder.parent.mkdir(parents=True)
        (self.home / "runtime").mkdir(mode=0o700)
        self.variables = {
            "HOME": str(self.home),
            "QGIS_CUSTOM_CONFIG_PATH": str(self.home),
            "XDG_RUNTIME_DIR": str(self.home / "runtime"),
            "QT_QPA_PLATFORM": "offscreen",
        }
        settings = self.folder / "QGIS" / "QGIS3.ini"
        settings.parent.mkdir()
        settings.write_text(f"[PythonPlugins]\n{PLUGIN}=true\n", encoding="utf-8")

    @classmethod
    def with_plugin(cls, home: Path) -> Profile:
        """A profile with a copy of the working tree's plugin."""
        profile = cls(home)
        for path in shipped_files():
            (profile.plugin_folder / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / path, profile.plugin_folder / path)
        return profile

    def call(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Any qgis_process command, run outside the checkout. The caller judges the exit code."""
        program = find_qgis_process()
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("PYTHON", "QGIS_", "XDG_", "VIRTUAL_ENV"))
        }
        environment = inherited | {
            **self.variables,
            # The embedded Python takes its library from the first python3 on PATH, which must be QGIS's own.
            "PATH": os.pathsep.join([str(Path(program).parent), os.environ.get("PATH", os.defpath)]),
        }
        return subprocess.run(
            [program, *arguments], cwd=self.home, env=environment, capture_output=True, encoding="utf-8", check=False
        )

    def run(self, algorithm: str, parameters: Mapping[str, object]) -> dict[str, Any]:
        """Runs an algorithm (`smernik:resection`) or a model file, and gives its results. Paths must be absolute."""
        done = self.call("run", algorithm, "--json", "--", *(f"{name}={value}" for name, value in parameters.items()))
        if done.returncode:
            raise QgisProcessError(f"{algorithm} ended with code {done.returncode}:\n{done.stderr}\n{done.stdout}")
        return json.loads(done.stdout[done.stdout.index("{") :])["results"]
