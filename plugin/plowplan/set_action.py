"""The toolbar's button: select roads on the map, and set their priority, method or vehicle."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgisInterface

from . import program
from .command import Parameters
from .folders import Result
from .legend import Legend
from .messages import Notes, tell
from .set_dialog import SetDialog


class SetAction:
    def __init__(self, iface: QgisInterface, legend: Legend) -> None:
        self.iface, self.legend = iface, legend
        # A task does not keep its context and its feedback alive.
        self.running: tuple[Any, ...] | None = None

    def trigger(self, config: Path) -> None:
        layer = self.iface.activeLayer()
        has_lines = isinstance(layer, QgsVectorLayer) and layer.geometryType() == QgsWkbTypes.LineGeometry
        if self.running:
            tell(self.iface, "The roads are still being written. Try again when they are back on the map.")
        elif has_lines and layer.selectedFeatureCount():
            self.ask(config, layer)
        elif self.legend.streets(config):
            self.legend.show(config, Result.ROADS)
            self.invite()
        else:
            self.run("check", {"CONFIG": str(config)}, lambda _summary, _warnings: self.invite())

    def invite(self) -> None:
        self.iface.actionSelect().trigger()
        tell(self.iface, "Select roads on the map, with Shift to add more. Then press Set roads again.")

    def ask(self, config: Path, layer: QgsVectorLayer) -> None:
        try:
            choices = json.loads(program.run(["set", config, "--choices"], QgsProcessingFeedback()))
        except QgsProcessingException as error:
            tell(self.iface, str(error), Qgis.MessageLevel.Critical)
            return
        count = layer.selectedFeatureCount()
        selection = f"{count} {'line is' if count == 1 else 'lines are'} selected in “{layer.name()}”."
        dialog = SetDialog(self.iface.mainWindow(), selection, choices)
        if dialog.exec():
            lines = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
            self.run("setroads", {"CONFIG": str(config), "LINES": lines, **dialog.parameters()}, self.report)
        dialog.deleteLater()

    def report(self, summary: str, warnings: list[str]) -> None:
        level = Qgis.MessageLevel.Warning if warnings else Qgis.MessageLevel.Success
        tell(self.iface, "\n".join([summary.replace("\n", " "), *warnings]), level)

    def run(self, name: str, parameters: Parameters, when_done: Callable[[str, list[str]], None]) -> None:
        """In the background, with progress and cancel in the status bar."""
        context, notes = QgsProcessingContext(), Notes()
        context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById(f"plowplan:{name}")
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, notes)

        def finish(is_done: bool, results: Parameters) -> None:
            self.running = None
            if is_done and results:
                when_done(notes.printed, notes.problems)
            elif notes.problems:
                tell(self.iface, "\n".join(notes.problems), Qgis.MessageLevel.Critical)

        if task.isCanceled():
            finish(False, {})
            return
        self.running = (task, context, notes)
        task.executed.connect(finish)
        QgsApplication.taskManager().addTask(task)
