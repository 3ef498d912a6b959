"""The algorithms of the toolbox, one for each command of the program."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis.core import (
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDateTime,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QLocale

from .command import Command, Form, level_field
from .folders import FLEET_SIZES, RANKING, REVIEW, ROADS, TODAY, WHAT_IF, Result, plan_of

LINES = [QgsProcessing.SourceType.TypeVectorLine]
LANGUAGES = {"en": "British English", "en-US": "US English", "cs": "Čeština", "de": "Deutsch", "fr": "Français"}
EFFORTS = ["quick", "normal", "thorough"]


class Start(Command):
    identifier = "start"
    title = "Start"
    result = ROADS
    needs_roads_drawn = True
    help_text = (
        "Writes a first plan.toml and its tables into a folder, and shows the roads by priority. "
        "They can be planned as they stand.\n"
        "Give either an OpenStreetMap extract or your own layer of road centrelines.\n"
        "No file is overwritten. The log lists three decisions to make."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        extracts = "OpenStreetMap extracts (*.pbf *.osm *.osm.gz *.osm.bz2)"
        has_decimal_comma = QLocale.system().decimalPoint() == ","
        return [
            QgsProcessingParameterFile("EXTRACT", "OpenStreetMap extract", optional=True, fileFilter=extracts),
            QgsProcessingParameterFeatureSource("CENTRELINE", "Or a layer of road centrelines", LINES, optional=True),
            QgsProcessingParameterFeatureSource(
                "DEPOTS", "Your depots", [QgsProcessing.SourceType.TypeVector], optional=True
            ),
            QgsProcessingParameterFile("FOLDER", "Folder for the plan", QgsProcessingParameterFile.Behavior.Folder),
            QgsProcessingParameterEnum("LANGUAGE", "Language of the sheets", [*LANGUAGES.values()], defaultValue=0),
            QgsProcessingParameterBoolean("US_UNITS", "Miles, feet and short tons", False),
            QgsProcessingParameterBoolean("SEMICOLONS", "My spreadsheet writes 1,5 and not 1.5", has_decimal_comma),
        ]

    def config_of(self, form: Form) -> Path:
        folder = form.path("FOLDER")
        if not folder:
            raise QgsProcessingException("Choose a folder for the plan.")
        if (folder / "plan.toml").exists():
            raise QgsProcessingException(
                f"{folder} already holds a plan. Choose another folder, or open it with Check."
            )
        return folder / "plan.toml"

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        extract, centreline = form.path("EXTRACT"), form.layer("CENTRELINE")
        if bool(extract) == bool(centreline):
            raise QgsProcessingException("Choose either an extract or a layer of centrelines.")
        source = extract or lasting(str(centreline), config.with_name("centreline.gpkg"))
        depots = form.layer("DEPOTS")
        own_depots = [f"--depots={lasting(depots, config.with_name('depots.gpkg'))}"] if depots else []
        options = [f"--language={[*LANGUAGES][form.choice('LANGUAGE')]}", *form.switches("SEMICOLONS")]
        options += ["--units=us"] if form.switches("US_UNITS") else []
        return ["init", source, "--dir", config.parent, *own_depots, *options]


def lasting(layer: str, home: Path) -> str | Path:
    """A config outlives QGIS's temporary files, so such a layer is copied to `home`."""
    file = Path(layer.split("|")[0])
    if Path(QgsProcessingUtils.tempFolder()) not in file.parents:
        return layer
    try:
        home.parent.mkdir(parents=True, exist_ok=True)
        with file.open("rb") as source, home.open("xb") as copy:
            shutil.copyfileobj(source, copy)
    except OSError as error:
        raise QgsProcessingException(f"{home}: {error.strerror}. Choose an empty folder for the plan.") from error
    return home


class Check(Command):
    identifier = "check"
    title = "Check"
    result = ROADS
    help_text = (
        "Reads the plan's files and lists every problem in them. "
        "Shows the roads by priority, the warnings, and the roads that will be unserved."
    )

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        return ["check", config, "--out", self.shown.folder(config)]


class SetRoads(Command):
    identifier = "setroads"
    title = "Set roads"
    result = ROADS
    needs_roads_drawn = True
    help_text = (
        "Gives the roads under some lines a priority, a method or a vehicle, by rows in your own table. "
        "An empty value stays as it is. The table as it was is kept in the folder copies.\n"
        "The toolbar's button does the same for the selected roads, with lists to choose from."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        return [
            *super().fields(),
            QgsProcessingParameterFeatureSource("LINES", "Roads", LINES),
            QgsProcessingParameterString("PRIORITY", "Priority, or none", optional=True),
            QgsProcessingParameterString("METHOD", "Method", optional=True),
            QgsProcessingParameterString("VEHICLE", "Vehicle", optional=True),
            QgsProcessingParameterFile("TABLE", "Table, if the plan has several", optional=True),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        values = form.options("PRIORITY", "METHOD", "VEHICLE")
        if not values:
            raise QgsProcessingException("Give a priority, a method or a vehicle.")
        return ["set", config, str(form.layer("LINES")), *values, *form.options("TABLE")]


class Plan(Command):
    identifier = "plan"
    title = "Plan"
    help_text = (
        "Plans the routes into the folder out, or out-NAME for a level, and shows them. "
        "The routes of the last plan are kept, and changed only where your edits touch them.\n"
        "Start afresh while you are setting up, and not once drivers know their routes."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        return [
            *super().fields(),
            level_field(),
            QgsProcessingParameterEnum("EFFORT", "Effort", EFFORTS, defaultValue=EFFORTS.index("normal")),
            QgsProcessingParameterBoolean("FRESH", "Start afresh, ignoring the last plan", False),
            QgsProcessingParameterBoolean("ACCEPT_LOSS", "Accept far fewer roads than before (--accept-loss)", False),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        options = [*form.options("LEVEL"), *form.switches("FRESH", "ACCEPT_LOSS")]
        return ["plan", config, "--effort", EFFORTS[form.choice("EFFORT")], *options]


class CloseRoads(Command):
    identifier = "closeroads"
    title = "Close roads"
    plans_afterwards = True
    help_text = (
        "Closes the roads under some lines from today, by rows in your table of closures, and plans again. "
        "With no last day they stay closed until you delete those rows."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        day = QgsProcessingParameterDateTime.Type.Date
        return [
            *super().fields(),
            QgsProcessingParameterFeatureSource("LINES", "Roads", LINES),
            QgsProcessingParameterDateTime("LAST_DAY", "Last day", day, optional=True),
            QgsProcessingParameterString("REASON", "Reason, for the drivers' sheets", optional=True),
            level_field(),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        return ["close", config, str(form.layer("LINES")), *form.day("LAST_DAY"), *form.options("REASON")]


class HandOver(Command):
    identifier = "handover"
    title = "Hand roads to a truck"
    plans_afterwards = True
    help_text = "Ties the roads under some lines to one vehicle, by rows in your own table, and plans again."

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        return [
            *super().fields(),
            QgsProcessingParameterFeatureSource("LINES", "Roads", LINES),
            QgsProcessingParameterString("VEHICLE", "Vehicle"),
            level_field(),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        return ["set", config, str(form.layer("LINES")), *form.options("VEHICLE")]


class Import(Command):
    identifier = "import"
    title = "Import today's routes"
    result = TODAY
    help_text = (
        "Lays the routes that you drive today on the plan's roads, and shows them with the rules that they break. "
        "They go into the folder today, and the plan stays as it is."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        def column(name: str, caption: str, optional: bool) -> QgsProcessingParameterField:
            return QgsProcessingParameterField(name, caption, parentLayerParameterName="ROUTES", optional=optional)

        return [
            *super().fields(),
            QgsProcessingParameterFeatureSource(
                "ROUTES", "Today's routes", [*LINES, QgsProcessing.SourceType.TypeVectorPolygon]
            ),
            column("BY", "Column that names each route", optional=False),
            column("ORDER", "Column that numbers its lines in driving order", optional=True),
            column("ACTION", "Column that says which of those are only driven", optional=True),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        columns = form.options("BY", "ORDER", "ACTION")
        return ["import", config, str(form.layer("ROUTES")), *columns, "--out", self.shown.folder(config)]


class WhatIf(Command):
    identifier = "whatif"
    title = "What if"
    result = WHAT_IF
    help_text = (
        "Plans a change, starting from the plan, and says what would differ. "
        "The result goes into the folder what-if. The plan and its files stay as they are.\n"
        "A setting is a key of plan.toml with its value, such as vehicle.shift_hours=8.\n"
        "With a range of fleet sizes, it plots the waits against the number of trucks: see Open the report."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        def lines(name: str, caption: str) -> QgsProcessingParameterString:
            return QgsProcessingParameterString(name, caption, multiLine=True, optional=True)

        return [
            *super().fields(),
            lines("WITHOUT", "Without these depots or vehicles, one on each line"),
            lines("SET", "With these settings, one on each line"),
            QgsProcessingParameterString("FLEET_SIZES", "With each number of trucks, such as 10..20", optional=True),
            level_field(),
        ]

    def result_of(self, form: Form) -> Result:
        return FLEET_SIZES if form.text("FLEET_SIZES") else WHAT_IF

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        changes = form.options("WITHOUT", "SET", "FLEET_SIZES")
        if not changes:
            raise QgsProcessingException("Name a depot or a vehicle to do without, a setting, or a range of sizes.")
        return ["what-if", config, *changes, *form.options("LEVEL"), "--out", self.shown.folder(config)]


class RankDepots(Command):
    identifier = "rankdepots"
    title = "Rank depots"
    result = RANKING
    help_text = (
        "Ranks each point of a layer as a new depot. With no layer, ranks the loss of each depot that you have. "
        "The result goes into the folder ranking. The plan and its files stay as they are."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        sites = QgsProcessingParameterFeatureSource(
            "SITES", "Sites", [QgsProcessing.SourceType.TypeVectorPoint], optional=True
        )
        return [*super().fields(), sites]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        sites = form.layer("SITES")
        return ["what-if", config, f"--sites={sites}" if sites else "--each-depot", "--out", self.shown.folder(config)]


class Review(Command):
    identifier = "review"
    title = "Review a storm"
    result = REVIEW
    help_text = (
        "Lays the trucks' GPS logs on the roads, and shows what was treated, late or missed. "
        "A log is a table with vehicle, time, lon and lat, a layer of points, or a GPX file.\n"
        "The result goes into the folder review. Open the report for the measured speeds."
    )

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        def text(name: str, caption: str) -> QgsProcessingParameterString:
            return QgsProcessingParameterString(name, caption, optional=True)

        types = QgsProcessing.SourceType
        return [
            *super().fields(),
            QgsProcessingParameterMultipleLayers("LOGS", "Log files", types.TypeFile, optional=True),
            QgsProcessingParameterFeatureSource("FIXES", "Or a layer of fixes", [types.TypeVectorPoint], optional=True),
            text("TIME_ZONE", "Time zone, such as Europe/Prague"),
            text("FROM", "When the storm began, such as 2027-01-12 03:00"),
            text("UNTIL", "When it ended"),
            QgsProcessingParameterBoolean("COMPARE", "Set each truck beside its planned route", True),
            level_field(),
        ]

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        logs: list[str | Path] = [*form.paths("LOGS"), *filter(None, [form.layer("FIXES")])]
        if not logs:
            raise QgsProcessingException("Choose log files, or a layer of fixes.")
        plan = plan_of(form.text("LEVEL")).folder(config)
        options = form.options("TIME_ZONE", "FROM", "UNTIL", "LEVEL")
        options += [f"--plan={plan}"] if form.switches("COMPARE") and (plan / "steps.geojson").exists() else []
        return ["review", config, *logs, *options, "--out", self.shown.folder(config)]


ALGORITHMS = [Start, Check, SetRoads, Plan, CloseRoads, HandOver, Import, WhatIf, RankDepots, Review]
