"""The plugin, installed from its zip into a real QGIS. PLOWPLAN names the program to put inside.

PLOWPLAN_RELEASE names a folder that `scripts/release` has made, whose zip is then used. PLOWPLAN_NEWEST_QGIS names a
conda environment with a second QGIS.

`plugin_session.py` has the steps. With PLOWPLAN_PICTURES set to a folder, it saves each dialog there.
"""

import importlib
import os
import re
import signal
import subprocess
import sys
import zipfile
from functools import reduce
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
PROGRAM = os.environ.get("PLOWPLAN", ROOT / "target/debug/plowplan")
PATIENCE_SECONDS = 600
# QGIS is to fetch no news and no list of plugins, and to ask nothing.
SETTINGS = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
news-feed\items\httpsfeedqgisorg\disabled=true
plugin_installer\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[PythonPlugins]
processing=true
"""


def package(archive: Path, *options: str | Path) -> Path:
    subprocess.run([sys.executable, ROOT / "scripts/package_plugin.py", "--out", archive, *options], check=True)
    return archive


def test_the_zip_has_the_crate_s_version_and_the_program_only_if_asked(tmp_path: Path) -> None:
    version = subprocess.check_output([PROGRAM, "--version"], text=True).split()[-1]
    with zipfile.ZipFile(package(tmp_path / "plugin.zip")) as zipped:
        assert f"\nversion={version}\n" in zipped.read("plowplan/metadata.txt").decode()
        assert not [name for name in zipped.namelist() if "/bin/" in name]


def test_qgis_4_is_declared_and_each_name_of_qt_is_in_qt_6() -> None:
    assert "\nqgisMaximumVersion=4.99\n" in (ROOT / "plugin/plowplan/metadata.txt").read_text()
    qt = {}
    for module in ("QtCore", "QtGui", "QtWidgets"):
        qt |= vars(importlib.import_module(f"PyQt6.{module}"))
    code = "\n".join(path.read_text() for path in (ROOT / "plugin/plowplan").glob("*.py"))
    names = set(re.findall(r"\b(?:Qt|Q[A-Z][a-z]\w*)\b(?:\.\w+)*", code))
    assert len(names) > 25
    for name in names:
        owner, *members = name.split(".")
        assert reduce(getattr, members, qt[owner]) is not None


def newest_qgis() -> dict[str, str]:
    if not (home := os.environ.get("PLOWPLAN_NEWEST_QGIS")):
        pytest.skip("PLOWPLAN_NEWEST_QGIS is not set")
    return {
        "PATH": f"{home}/bin:/usr/bin:/bin",
        "QGIS_PREFIX_PATH": home,
        "PROJ_DATA": f"{home}/share/proj",
        "GDAL_DATA": f"{home}/share/gdal",
        "QT_PLUGIN_PATH": f"{home}/plugins",
        "PYTHONPATH": f"{HERE}:{home}/share/qgis/python:{home}/share/qgis/python/plugins",
    }


@pytest.mark.parametrize("version", ["debian", "newest"])
def test_a_planner_goes_from_an_extract_to_an_edited_plan(version: str, tmp_path: Path) -> None:
    release = os.environ.get("PLOWPLAN_RELEASE")
    archive = Path(release, "plowplan-qgis.zip") if release else package(tmp_path / "plugin.zip", "--program", PROGRAM)
    settings = tmp_path / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text(SETTINGS)
    environment = {
        "PATH": "/usr/bin:/bin",
        "LANG": "C.UTF-8",
        "HOME": str(tmp_path),
        "XDG_RUNTIME_DIR": str(tmp_path),
        "PYTHONPATH": str(HERE),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PLOWPLAN_ZIP": str(archive.absolute()),
        "PLOWPLAN_SAMPLES": str(ROOT / "samples"),
        "PLOWPLAN_PICTURES": os.environ.get("PLOWPLAN_PICTURES", ""),
    } | (newest_qgis() if version == "newest" else {})
    session = HERE / "plugin_session.py"
    command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x900x24", "qgis", "--nologo"]
    command += ["--noversioncheck", "--profiles-path", str(tmp_path), "--code", str(session)]
    with subprocess.Popen(command, env=environment, cwd=tmp_path, start_new_session=True) as qgis:
        try:
            qgis.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            os.killpg(qgis.pid, signal.SIGKILL)
    diary = (tmp_path / "diary.txt").read_text()
    assert diary.endswith("All done\n"), diary
