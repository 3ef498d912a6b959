"""The output folder in QGIS, GDAL and Chromium. PLOWPLAN names the program to run."""

import os
import shutil
import subprocess
import tempfile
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


@pytest.mark.parametrize("viewer", ["qgis", "report", "print"])
@pytest.mark.parametrize("case", [SAMPLE, HOSTILE], ids=lambda case: case.name)
def test_a_plan_opens(viewer: str, case: Path, tmp_path: Path) -> None:
    assert_passes(viewer, publish("plan", case, tmp_path / "out"))


@pytest.mark.parametrize("language", ["en", "cs"])
def test_the_cab_follows_a_route_offline_and_through_a_reload(language: str, tmp_path: Path) -> None:
    case = shutil.copytree(SAMPLE, tmp_path / "case", ignore=shutil.ignore_patterns("out"))
    (case / "plan.toml").write_text(f"language = '{language}'\n{(case / 'plan.toml').read_text()}")
    assert_passes("cab", publish("plan", case, tmp_path / "out"))
    assert_passes("qgis", tmp_path / "out")


def test_a_cab_that_loses_its_place_is_noticed(tmp_path: Path) -> None:
    page = publish("plan", SAMPLE, tmp_path / "out") / "cab/index.html"
    page.write_text(page.read_text().replace("begin(last, progress)", "begin(last)"))
    status, output = check("cab", tmp_path / "out")
    assert status == 1 and "false alarms" in output


def test_a_review_opens(tmp_path: Path) -> None:
    command = [PROGRAM, "review", SAMPLE / "plan.toml", SAMPLE / "storm.csv", "--out", tmp_path / "review"]
    subprocess.run([*command, "--plan", publish("plan", SAMPLE, tmp_path / "out")], check=True)
    assert_passes("qgis", tmp_path / "review")
    assert_passes("report", tmp_path / "review")


def test_the_network_opens(tmp_path: Path) -> None:
    assert_passes("qgis", publish("network", SAMPLE, tmp_path / "out"))


def test_a_plan_of_empty_layers_opens(tmp_path: Path) -> None:
    case = shutil.copytree(HOSTILE, tmp_path / "case")
    (case / "roads.csv").write_text("highway,priority,method\nprimary,none,\n")
    assert_passes("qgis", publish("plan", case, tmp_path / "out"))


def in_qgis(project: Path, code: str) -> str:
    """Opens the project, runs the code and gives what it prints."""
    script = f"""
import sys
from qgis.core import *
application = QgsApplication([], False)
application.initQgis()
project = QgsProject.instance()
assert project.read(sys.argv[1])
{code}
"""
    with tempfile.TemporaryDirectory() as home:
        settings = {"QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": home, "XDG_RUNTIME_DIR": home}
        command = ["/usr/bin/python3", "-c", script + "project.clear()", project]
        return subprocess.check_output(command, env=os.environ | settings, text=True).strip()


def test_the_kept_copy_of_an_edited_project_opens_with_all_its_layers(tmp_path: Path) -> None:
    out = publish("plan", SAMPLE, tmp_path / "out")
    mine = shutil.copy(out / "depots.geojson", tmp_path / "mine.geojson")
    in_qgis(out / "plan.qgs", f"project.addMapLayer(QgsVectorLayer({str(mine)!r}, 'Mine')); assert project.write()")
    valid_layers = "print(sorted(layer.name() for layer in project.mapLayers().values() if layer.isValid()))"
    as_saved = in_qgis(out / "plan.qgs", valid_layers)
    assert "Mine" in as_saved and "Steps" in as_saved
    publish("plan", SAMPLE, out)
    assert in_qgis(out / ".plowplan/edited/0001/plan.qgs", valid_layers) == as_saved


def test_a_project_saved_under_another_name_draws_later_vehicles(tmp_path: Path) -> None:
    out = publish("plan", SAMPLE, tmp_path / "out")
    in_qgis(out / "plan.qgs", f"assert project.write({str(out / 'mine.qgs')!r})")
    for layer in ("steps", "routes"):
        path = out / f"{layer}.geojson"
        path.write_text(path.read_text().replace('"vehicle":"Sisu-1"', '"vehicle":"Later"'))
    shutil.move(out / "mine.qgs", out / "plan.qgs")
    complaints = check("qgis", out)[1].splitlines()
    assert sorted(complaints) == [f"layer {name} has no symbol for vehicle Later" for name in ("Routes", "Steps")]


@pytest.mark.parametrize(
    ("viewer", "file", "sound", "damaged", "complaint"),
    [
        ("qgis", "plan.qgs", 'attr="vehicle"', 'attr="method"', "has no symbol for method"),
        ("qgis", "plan.qgs", 'attr="vehicle"', 'attr="no_such_field"', "is styled by no_such_field"),
        ("qgis", "plan.qgs", 'value="" label="Vehicles', 'value="V999" label="Vehicles', "would hide a vehicle"),
        ("qgis", "plan.qgs", '"wms" checked="Qt::Unchecked"', '"wms" checked="Qt::Checked"', "is switched on"),
        ("report", "report.html", "</style>", "main { width: 600px }</style>", "wider than a phone"),
        ("report", "report.html", "</style>", "h2 { width: 1em; overflow-wrap: anywhere }</style>", "is broken"),
        ("print", "cards.html", "</style>", "header { min-height: 30cm }</style>", "pages of A4"),
        ("report", "report.html", "</footer>", '<img src="logo.png"></footer>', "console:"),
    ],
)
def test_damage_is_noticed(viewer: str, file: str, sound: str, damaged: str, complaint: str, tmp_path: Path) -> None:
    path = publish("plan", HOSTILE, tmp_path / "out") / file
    path.write_text(path.read_text().replace(sound, damaged))
    status, output = check(viewer, path.parent)
    assert status == 1
    assert complaint in output
