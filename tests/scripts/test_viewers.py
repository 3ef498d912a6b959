"""The output folder in QGIS, GDAL and Chromium. PLOWPLAN names the program to run."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROGRAM = os.environ.get("PLOWPLAN", ROOT / "target/debug/plowplan")
SAMPLE = ROOT / "samples/finland"
HOSTILE = ROOT / "tests/cases/hostile-names"


def publish(command: str, case: Path, out: Path) -> Path:
    subprocess.run([PROGRAM, command, case / "plan.toml", "--out", out], check=True)
    return out


def check(viewer: str, folder: Path) -> tuple[int, str]:
    script = ROOT / f"scripts/check_{viewer}.py"
    result = subprocess.run([script, folder], stdout=subprocess.PIPE, text=True, check=False)
    return result.returncode, result.stdout


def assert_passes(viewer: str, folder: Path) -> None:
    status, output = check(viewer, folder)
    assert status == 0, output


@pytest.mark.parametrize("viewer", ["qgis", "report"])
@pytest.mark.parametrize("case", [SAMPLE, HOSTILE], ids=lambda case: case.name)
def test_a_plan_opens(viewer: str, case: Path, tmp_path: Path) -> None:
    assert_passes(viewer, publish("plan", case, tmp_path / "out"))


def test_the_network_opens(tmp_path: Path) -> None:
    assert_passes("qgis", publish("network", SAMPLE, tmp_path / "out"))


def test_a_plan_of_empty_layers_opens(tmp_path: Path) -> None:
    case = shutil.copytree(HOSTILE, tmp_path / "case")
    (case / "roads.csv").write_text("highway,priority,method\nprimary,none,\n")
    assert_passes("qgis", publish("plan", case, tmp_path / "out"))


@pytest.mark.parametrize(
    ("viewer", "file", "sound", "damaged", "complaint"),
    [
        ("qgis", "plan.qgs", 'attr="vehicle"', 'attr="method"', "does not draw"),
        ("report", "report.html", "</footer>", '<img src="logo.png"></footer>', "console:"),
    ],
)
def test_damage_is_noticed(viewer: str, file: str, sound: str, damaged: str, complaint: str, tmp_path: Path) -> None:
    path = publish("plan", HOSTILE, tmp_path / "out") / file
    path.write_text(path.read_text().replace(sound, damaged))
    status, output = check(viewer, path.parent)
    assert status == 1
    assert complaint in output
