"""What `scripts/release` has made in the folder PLOWPLAN_RELEASE, with the Windows program under Wine."""

import json
import os
import shutil
import subprocess
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELEASE = Path(os.environ.get("PLOWPLAN_RELEASE", "")).absolute()
PLAN = ["plan", "plan.toml", "--effort", "quick"]
pytestmark = pytest.mark.skipif("PLOWPLAN_RELEASE" not in os.environ, reason="PLOWPLAN_RELEASE is not set")


class Windows:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.environment = os.environ | {
            "WINEPREFIX": str(home / "wine"),
            "WINEDEBUG": "-all,err+virtual",
            "LC_ALL": "C.UTF-8",
        }
        self.environment["WINEDLLOVERRIDES"] = "mscoree,mshtml="

    def start(self, folder: Path, program: str, *arguments: str) -> subprocess.Popen[str]:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        command = ["wine", self.home / program, *arguments]
        return subprocess.Popen(command, cwd=folder, env=self.environment, encoding="utf-8", **pipes)

    def run(self, folder: Path, *arguments: str, status: int = 0) -> str:
        with self.start(folder, "plowplan.exe", *arguments) as program:
            printed = program.communicate()[0]
        assert program.returncode == status, printed
        return printed

    @contextmanager
    def holding(self, file: Path) -> Iterator[subprocess.Popen[str]]:
        with self.start(file.parent, "hold.exe", file.name) as holder:
            assert holder.stdout.readline() == "held\n"
            yield holder


@pytest.fixture(scope="module")
def windows(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Windows]:
    home, sources = tmp_path_factory.mktemp("windows"), Path(__file__).with_name("windows")
    shutil.copy(RELEASE / "plowplan.exe", home)
    for name, flags in (("hold.exe", ["-municode"]), ("bcryptprimitives.dll", ["-shared", "-ladvapi32"])):
        source = sources / Path(name).with_suffix(".c")
        subprocess.run(["x86_64-w64-mingw32-gcc", source, "-o", home / name, *flags], check=True)
    windows = Windows(home)
    (home / "wine").mkdir()
    # Started by a program, Wine's own services would inherit its pipes and keep them open.
    for command in (["wineserver", "-p"], ["wineboot", "--init"]):
        subprocess.run(
            command, env=windows.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
        )
    yield windows
    subprocess.run(["wineserver", "-k"], env=windows.environment, check=False)


def copy_of(sample: str, home: Path) -> Path:
    return shutil.copytree(
        ROOT / "samples" / sample, home / "zimní údržba & Ústí", ignore=shutil.ignore_patterns("out")
    )


def steps(folder: Path, out: str = "out") -> bytes:
    return (folder / out / "steps.geojson").read_bytes()


def test_the_zip_holds_both_programs_and_the_licences_and_the_sums_are_right() -> None:
    subprocess.run(["sha256sum", "--check", "--strict", "SHA256SUMS"], cwd=RELEASE, check=True)
    with zipfile.ZipFile(RELEASE / "plowplan-qgis.zip") as zipped:
        for name in ("plowplan", "plowplan.exe"):
            assert zipped.read(f"plowplan/bin/{name}") == (RELEASE / name).read_bytes()
        licences = zipped.read("plowplan/LICENCES.txt").decode()
    assert "rusqlite v" in licences and "windows-sys v" in licences and "Apache License" in licences


@pytest.mark.parametrize("sample", ["finland", "town", "district"])
def test_windows_plans_as_linux_does(sample: str, windows: Windows, tmp_path: Path) -> None:
    folder = copy_of(sample, tmp_path)
    windows.run(folder, *PLAN)
    subprocess.run([RELEASE / "plowplan", *PLAN, "--out", "linux"], cwd=folder, check=True)
    assert steps(folder) == steps(folder, "linux")


def test_a_winter_on_windows(windows: Windows, tmp_path: Path) -> None:
    folder = copy_of("finland", tmp_path)
    windows.run(folder, *PLAN)
    first = steps(folder)
    windows.run(folder, *PLAN)
    assert steps(folder) == first

    road = next(it for it in json.loads(first)["features"] if it["properties"]["priority"] == "3")
    (folder / "výběr.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [road]}))
    windows.run(folder, "set", "plan.toml", "výběr.geojson", "--priority", "1")
    with windows.holding(folder / "out/plan.gpkg") as holder:
        assert "open in another program" in windows.run(folder, *PLAN, status=1)
        assert steps(folder) == first
        with windows.start(folder, "plowplan.exe", *PLAN) as patient:
            threading.Timer(1, holder.stdin.close).start()
            printed = patient.communicate()[0]
    assert patient.returncode == 0 and steps(folder) != first, printed

    windows.run(folder, "what-if", "plan.toml", "--set", "vehicle.shift_hours=0.75", "--effort=quick", "--out=co kdyby")
    assert steps(folder, "co kdyby") != steps(folder)
    assert "fixes lie on roads" in windows.run(
        folder, "review", "plan.toml", "storm.csv", "--time-zone=Europe/Helsinki", "--out", "r"
    )
    windows.run(folder, "restore", "out")
    assert steps(folder) == first


@pytest.mark.parametrize("moment", ["new", "old", "switch.json"])
def test_a_run_that_is_killed_leaves_a_whole_plan(moment: str, windows: Windows, tmp_path: Path) -> None:
    """It dies while it writes the new files, while it copies the old ones, and while it swaps them."""
    folder = copy_of("finland", tmp_path)
    windows.run(folder, *PLAN)
    (folder / "fleet.csv").write_text((folder / "fleet.csv").read_text().replace("Sisu", "Volvo"))
    with windows.start(folder, "plowplan.exe", *PLAN) as doomed:
        while not (folder / "out/.plowplan" / moment).exists():
            assert doomed.poll() is None, "the run ended before it could be killed"
        doomed.kill()
    windows.run(folder, *PLAN)
    windows.run(folder, "verify", "plan.toml", "out")
    assert {sheet.name[:5] for sheet in (folder / "out/drivers").iterdir()} == {"Volvo"}
