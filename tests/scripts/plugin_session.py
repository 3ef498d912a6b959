"""Runs inside QGIS, and uses the plugin as docs/guide.md says. Each step, and any failure, goes into diary.txt."""

import enum
import json
import os
import re
import sys
import warnings
from pathlib import Path

import pyplugin_installer
from processing.core.ProcessingConfig import ProcessingConfig
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, Qt, QTimer, QVariant
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QInputDialog
from qgis_driver import (
    Browser,
    act,
    choose,
    fail,
    iface,
    layer,
    message,
    note,
    picture,
    project,
    run,
    set_street,
    values,
)

SAMPLES = Path(os.environ["PLOWPLAN_SAMPLES"])
WINTER = Path.cwd() / "talvi ä & co"


def install() -> None:
    pyplugin_installer.instance().installFromZipFile(os.environ["PLOWPLAN_ZIP"])
    assert len(QgsApplication.processingRegistry().providerById("plowplan").algorithms()) == 10
    catalogues = {file.stem for file in SAMPLES.with_name("locales").glob("*.ftl")}
    assert set(sys.modules["plowplan.algorithms"].LANGUAGES) == catalogues
    choose("Open the report")
    assert "no plan yet" in message()


def start_and_plan() -> None:
    WINTER.mkdir()
    assert "either an extract or a layer" in run("Start", FOLDER=str(WINTER))
    assert "Three decisions" in run("Start", "start", EXTRACT=str(SAMPLES / "finland/test.osm.pbf"), FOLDER=str(WINTER))
    assert iface.activeLayer() == layer("All roads, by priority") and project.crs().authid() == "EPSG:3857"
    assert "The inputs can be planned" in run("Check", "check")
    assert layer("Unserved roads").featureCount() and layer("Warnings").featureCount() == 0
    picture("checked", iface.mainWindow())
    assert "Deadhead" in run("Plan", "plan", EFFORT=0)
    assert not values("Steps", "action", "Otsonkatu") & {"treat"}
    assert layer("Steps").renderer().classAttribute() == "vehicle"
    picture("planned", iface.mainWindow())


def set_a_street() -> None:
    choose("Set roads…")
    assert "Select roads on the map" in message()
    lock = WINTER / ".~lock.roads.csv#"
    lock.touch()
    assert "open in LibreOffice" in set_street("Otsonkatu", PRIORITY="2", METHOD="plow")
    assert "Otsonkatu" not in (WINTER / "roads.csv").read_text()
    assert iface.activeLayer().selectedFeatureCount() == 4
    picture("table-open", iface.mainWindow())
    lock.unlink()
    assert "0001-roads.csv" in set_street("Otsonkatu", PRIORITY="2", METHOD="plow")
    assert ",,Otsonkatu,,,2,plow," in (WINTER / "roads.csv").read_text()
    assert values("All roads, by priority", "priority", "Otsonkatu") == {"2"}
    assert not iface.activeLayer().selectedFeatureCount()
    picture("roads-set", iface.mainWindow())


def plan_again() -> None:
    layers = len(project.mapLayers())
    assert "new sheet" in run("Plan", EFFORT=0)
    assert "treat" in values("Steps", "action", "Otsonkatu") and len(project.mapLayers()) == layers
    (base_map,) = [node for node in project.layerTreeRoot().findLayers() if node.layer().providerType() == "wms"]
    assert not base_map.isVisible()
    for scale in (20_000, 6_000):
        iface.mapCanvas().zoomScale(scale)
        picture(f"close-up-{scale}", iface.mainWindow())


def print_the_sheets() -> None:
    def take_all(dialog: QInputDialog) -> None:
        dialog.findChild(QComboBox).setCurrentText("Every vehicle")
        picture("sheets", dialog)
        dialog.accept()

    browser = Browser()
    choose("Open the report")
    choose("Open drivers' sheets…", take_all)
    sheets = sorted(WINTER.glob("out/drivers/*.html"))
    assert browser.opened == [WINTER / "out/report.html", *sheets]
    assert any("Otsonkatu" in sheet.read_text() for sheet in sheets)


def cancel() -> None:
    published = (WINTER / "out/summary.json").read_bytes()
    assert "Cancelled" in run("Plan", "cancel", cancel_at="Planning routes", EFFORT=2, FRESH=True)
    assert (WINTER / "out/summary.json").read_bytes() == published and layer("Steps").featureCount()


def follow_the_search() -> None:
    feedback, program = QgsProcessingFeedback(), sys.modules["plowplan.program"]
    shown = []
    for percent in (0, 40, 100):
        program.pass_on(
            {"level": "info", "message": "Planning routes: 3 vehicles so far", "percent": percent}, feedback
        )
        shown.append(feedback.progress())
    program.pass_on({"level": "info", "message": "In any words", "stage": "export"}, feedback)
    assert [*shown, feedback.progress()] == [30, 52, 85, 90]


def ask_what_if() -> None:
    published = (WINTER / "out/summary.json").read_bytes()
    run("What if", "what-if", SET="vehicle.shift_hours=0.75")
    assert max(route["longest_shift_hours"] for route in layer("Routes").getFeatures()) <= 0.75
    assert "Wait factor" in run("What if", FLEET_SIZES="1..2").replace("\N{NO-BREAK SPACE}", " ")
    browser = Browser()
    choose("Open the report")
    assert browser.opened == [WINTER / "fleet-sizes/waits.html"] and browser.opened[0].is_file()
    assert (WINTER / "out/summary.json").read_bytes() == published


def tie_a_street() -> None:
    choose("Set roads…")
    assert "0002-roads.csv" in set_street("Otsonkatu", VEHICLE="Truck-1")
    assert ",,Otsonkatu,,,2,plow,,\tTruck-1," in (WINTER / "roads.csv").read_text()
    run("Plan", EFFORT=0)
    assert values("Roads by priority", "vehicle", "Otsonkatu") == {"Truck-1"}


def get_through_a_season() -> None:
    def close(dialog: QDialog) -> None:
        dialog.last_day.setDate(last_day)
        dialog.reason.setText("<b>Burst main")
        picture("close-roads", dialog)
        dialog.accept()

    def hand_over(dialog: QDialog) -> None:
        dialog.values["VEHICLE"].setCurrentText(other)
        dialog.accept()

    def toggle_lock(dialog: QDialog) -> None:
        route = dialog.routes.item(0)
        route.setCheckState(Qt.CheckState.Unchecked if dialog.locked() else Qt.CheckState.Checked)
        picture("lock", dialog)
        dialog.accept()

    def take_frost(dialog: QInputDialog) -> None:
        dialog.findChild(QComboBox).setCurrentText("frost")
        dialog.accept()

    config, last_day = WINTER / "plan.toml", QDate.currentDate().addDays(3)
    config.write_text(config.read_text().replace("shift_hours = 6", "shift_hours = 1"))
    run("Plan", EFFORT=0)
    assert "is approved" in act("Approve the plan…", QDialog.accept)
    other = max(route["vehicle"] for route in layer("Routes").getFeatures())
    iface.setActiveLayer(layer("Steps"))
    assert f"New sheets: Truck-1, {other}." in act("Hand roads to a truck…", hand_over, "Otsonkatu")
    assert values("Roads by priority", "vehicle", "Otsonkatu") == {other}

    iface.setActiveLayer(layer("Steps"))
    assert other in act("Close roads…", close, "Otsonkatu").partition("New sheets: ")[2]
    assert not values("Steps", "action", "Otsonkatu")
    assert f",\t{last_day.toPyDate()},\t<b>Burst main," in (WINTER / "closures.csv").read_text()
    picture("closed", iface.mainWindow())

    assert act("Lock routes…", toggle_lock) == "Locked routes: Truck-1." and '["Truck-1"]' in config.read_text()
    assert act("Lock routes…", toggle_lock) == "No route is locked."

    config.write_text(config.read_text() + '\n[levels.frost]\npriorities.3 = "none"\n')
    assert "Vehicles: " in act("Choose a level…", take_frost)
    assert "out-frost" in layer("Steps").source()
    assert "out-frost" in run("Plan", EFFORT=0)
    run("Plan", EFFORT=0, LEVEL="")
    assert "out-frost" not in layer("Steps").source()
    run("Rank depots", "rank")
    assert layer("Ranking").featureCount() == len((WINTER / "ranking/ranking.csv").read_text().splitlines()) - 1


def meet_problems() -> None:
    roads = WINTER / "roads.csv"
    table = roads.read_bytes()
    roads.write_bytes(table.replace(b",2,plow", b",2,<b>plwo"))
    assert 'method "<b>plwo" is not known' in run("Check", "error")
    roads.write_bytes(table)

    moved = Path("moved-away").absolute()
    moved.touch()
    ProcessingConfig.setSettingValue("PLOWPLAN_PROGRAM", str(moved))
    assert "does not start" in run("Check")
    moved.unlink()
    assert "no longer at" in run("Plan", "missing")
    ProcessingConfig.setSettingValue("PLOWPLAN_PROGRAM", "")
    bundled = Path(sys.modules["plowplan"].__file__).parent / "bin/plowplan"
    bundled.rename(moved)
    assert "was not found on this computer. Choose it" in run("Plan")
    moved.rename(bundled)


def start_from_layers_and_import() -> None:
    def in_memory(name: str) -> QgsVectorLayer:
        saved = QgsVectorLayer(str(SAMPLES / f"town/{name}.geojson"), f"My {name}")
        return project.addMapLayer(saved.materialize(QgsFeatureRequest()))

    town = Path("town").absolute()
    town.mkdir()
    streets, routes = in_memory("streets"), in_memory("routes")
    assert "Guessed" in run("Start", CENTRELINE=streets.id(), DEPOTS=in_memory("depots").id(), FOLDER=str(town))
    assert 'centreline = "centreline.gpkg"' in (town / "plan.toml").read_text()
    (town / "roads.csv").write_text("highway,priority,method\nprimary,1,chemical\nresidential,3,chemical\n")
    run("Import today's routes", "import", ROUTES=routes.id(), BY="ROUTE")
    assert layer("Routes").featureCount() == json.loads((town / "today/summary.json").read_text())["vehicles"] > 0


def open_files() -> list[str]:
    return [os.path.realpath(descriptor) for descriptor in Path("/proc/self/fd").iterdir()]


def keep_own_layers_through_a_run() -> None:
    """Windows replaces no file that is open."""
    package, announcer = WINTER / "out/plan.gpkg", sys.modules["plowplan.folders"].announcer
    own = project.addMapLayer(QgsVectorLayer(f"{package}|layername=routes", "My routes"))
    own.setOpacity(0.5)
    before, held = {route["vehicle"] for route in own.getFeatures()}, []
    assert str(package) in open_files()
    announcer.will_write.connect(lambda *_: held.append(str(package) in open_files()))
    (WINTER / "fleet.csv").write_text((WINTER / "fleet.csv").read_text().replace("Truck", "Lorry"))
    (WINTER / "roads.csv").write_text((WINTER / "roads.csv").read_text().replace("Truck", "Lorry"))
    run("Plan", EFFORT=0, FRESH=True)
    assert held == [False] and own.opacity() == 0.5 and own.renderer().classAttribute() == "vehicle"
    assert "Truck-1" in before and "Lorry-1" in {route["vehicle"] for route in own.getFeatures()}


def review_a_storm() -> None:
    assert "Choose log files" in run("Review a storm")
    assert "fixes lie on roads" in run("Review a storm", "review", LOGS=[str(SAMPLES / "finland/storm.csv")])
    assert {"treated", "missed"} <= {road["status"] for road in layer("What was done").getFeatures()}
    picture("reviewed", iface.mainWindow())


def import_layers_as_they_are_seen() -> None:
    def saved(name: str, driver: str, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
        copy, options = original.materialize(QgsFeatureRequest()), QgsVectorFileWriter.SaveVectorOptions()
        copy.setCrs(crs)
        options.driverName = driver
        QgsVectorFileWriter.writeAsVectorFormatV3(copy, str(town / name), project.transformContext(), options)
        return project.addMapLayer(QgsVectorLayer(str(town / name), name))

    def names(routes: QgsVectorLayer, by: str = "ROUTE") -> set[str]:
        assert "lies on roads" in run("Import today's routes", ROUTES=routes.id(), BY=by)
        return {route["vehicle"] for route in layer("Routes").getFeatures()}

    town, original = Path("town").absolute(), QgsVectorLayer(str(SAMPLES / "town/routes.geojson"))
    usual = {route["ROUTE"] for route in original.getFeatures()}
    for name, crs in (("mislabelled.shp", "EPSG:32631"), ("bare.shp", "")):
        routes = saved(name, "ESRI Shapefile", QgsCoordinateReferenceSystem(crs))
        routes.setCrs(original.crs())
        assert names(routes) == usual

    routes = saved("several.gpkg", "GPKG", original.crs())
    more = QgsVectorFileWriter.SaveVectorOptions()
    more.layerName, more.actionOnExistingFile = (
        "streets",
        QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer,
    )
    streets = QgsVectorLayer(str(SAMPLES / "town/streets.geojson"))
    QgsVectorFileWriter.writeAsVectorFormatV3(streets, routes.source(), project.transformContext(), more)
    for source in (routes.source(), f"{routes.source()}|layername=several"):
        routes = project.addMapLayer(QgsVectorLayer(source, "Several"))
        assert names(routes) == usual
    routes.addExpressionField("'Old ' || ROUTE", QgsField("virtual", QVariant.String))
    assert names(routes, "virtual") == {f"Old {name}" for name in usual}
    routes.removeExpressionField(routes.fields().indexOf("virtual"))
    routes.startEditing()
    routes.changeAttributeValue(next(routes.getFeatures()).id(), routes.fields().indexOf("ROUTE"), "Unsaved")
    assert "Unsaved" in names(routes) and routes.isModified()


def use_nothing_that_qgis_4_lacks() -> None:
    """Qt 6 has an enum's members only under the enum's name, and QGIS 4 drops some of what is deprecated."""
    for name, module in [(name, module) for name, module in sys.modules.items() if name.startswith("plowplan.")]:
        for owner, member in re.findall(r"\b(Q\w+)\.(\w+)", Path(module.__file__).read_text()):
            if (found := getattr(getattr(module, owner, None), member, None)) is not None:
                assert not isinstance(found, (int, enum.Enum)), f"{name}: {owner}.{member} is not scoped"
    assert not [warning for warning in deprecations if "/plowplan/" in warning.filename], [*map(str, deprecations)]


def uninstall() -> None:
    assert utils.unloadPlugin("plowplan")
    assert not QgsApplication.processingRegistry().providerById("plowplan")
    assert "plowplan" not in [action.text() for action in iface.pluginMenu().actions()]


def main() -> None:
    iface.mainWindow().resize(1400, 900)
    steps = [install, start_and_plan, set_a_street, plan_again, print_the_sheets, cancel, ask_what_if, tie_a_street]
    steps += [get_through_a_season, keep_own_layers_through_a_run, review_a_storm, follow_the_search, meet_problems]
    steps += [start_from_layers_and_import, import_layers_as_they_are_seen, use_nothing_that_qgis_4_lacks, uninstall]
    for step in steps:
        note(f"== {step.__name__}")
        step()
    note("All done")
    os._exit(0)


# QGIS would show an exception in a dialog, and wait.
sys.excepthook = utils.showException = fail
deprecations: list[warnings.WarningMessage] = []
warnings.simplefilter("always", DeprecationWarning)
warnings.showwarning = lambda *warning, **_: deprecations.append(warnings.WarningMessage(*warning))
QTimer.singleShot(0, main)
