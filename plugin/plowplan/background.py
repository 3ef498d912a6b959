"""Runs the program for the menu's actions, and tells the result in the message bar."""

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
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.gui import QgisInterface

from . import program
from .command import Parameters
from .messages import Notes, tell


class Background:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        # A task does not keep its context and its feedback alive.
        self.running: tuple[Any, ...] | None = None

    def is_free(self) -> bool:
        if self.running:
            tell(self.iface, "The last change is still being written. Try again when it is on the map.")
        return not self.running

    def ask(self, *arguments: str | Path) -> str | None:
        """What a command prints that reads no map, and so ends at once. Its errors are shown."""
        try:
            return program.run(arguments, QgsProcessingFeedback())
        except QgsProcessingException as error:
            tell(self.iface, str(error), Qgis.MessageLevel.Critical)
            return None

    def choices(self, config: Path) -> dict[str, list[str]] | None:
        printed = self.ask("set", config, "--choices")
        return dict(json.loads(printed)) if printed else None

    def run(self, name: str, parameters: Parameters, when_done: Callable[[], None] | None = None) -> None:
        """Runs an algorithm, with progress and cancel in the status bar."""
        context, notes = QgsProcessingContext(), Notes()
        context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById(f"plowplan:{name}")
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, notes)

        def finish(is_done: bool, results: Parameters) -> None:
            self.running = None
            if is_done and results and when_done:
                when_done()
            elif lines := [*news(notes.printed, results), *notes.problems]:
                trouble = Qgis.MessageLevel.Warning if is_done else Qgis.MessageLevel.Critical
                tell(self.iface, "\n".join(lines), trouble if notes.problems else Qgis.MessageLevel.Success)

        if task.isCanceled():
            finish(False, {})
            return
        self.running = (task, context, notes)
        task.executed.connect(finish)
        QgsApplication.taskManager().addTask(task)


def news(printed: list[str], results: Parameters) -> list[str]:
    """What each command printed. Of a plan, which comes last, a foreman needs only a line."""
    lines = [text.replace("\n", " ") for text in printed]
    if not results.get("IS_PLANNED"):
        return lines
    summary = json.loads(Path(results["OUTPUT"], "summary.json").read_bytes())
    sheets = "all" if summary["new_sheets"] is None else ", ".join(summary["new_sheets"]) or "none"
    figures = f"Vehicles: {summary['vehicles']}. Unserved: {summary['unserved_km']:.1f} km. New sheets: {sheets}."
    return [*lines[:-1], figures]
