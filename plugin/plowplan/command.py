"""What the algorithms share: each turns its parameters into one command, and has the result shown."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Dict

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputFolder,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFile,
    QgsProcessingParameters,
    QgsProcessingParameterString,
)

from . import program
from .folders import Result, announcer, current_config, current_level, plan_of, remember
from .sources import own_file, saved_copy

Parameters = Dict[str, Any]


class Form:
    """The values in one run's dialog."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: Parameters,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context)).strip()

    def path(self, name: str) -> Path | None:
        return Path(self.text(name)).absolute() if self.text(name) else None

    def choice(self, name: str) -> int:
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def options(self, *names: str) -> list[str]:
        """`--name=value` for each line of each. With the `=`, no value can pass for an option."""
        lines = ((name, line.strip()) for name in names for line in self.text(name).splitlines())
        return [f"{flag(name)}={line}" for name, line in lines if line]

    def day(self, name: str) -> list[str]:
        definition = self.algorithm.parameterDefinition(name)
        day = QgsProcessingParameters.parameterAsDate(definition, self.parameters, self.context)
        return [f"{flag(name)}={day.toPyDate().isoformat()}"] if day.isValid() else []

    def switches(self, *names: str) -> list[str]:
        return [flag(name) for name in names if self.algorithm.parameterAsBoolean(self.parameters, name, self.context)]

    def paths(self, name: str) -> list[Path]:
        files = self.algorithm.parameterAsFileList(self.parameters, name, self.context)
        return [Path(file).absolute() for file in files if file]

    def layer(self, name: str) -> str | None:
        """A file that holds the layer as the planner sees it."""
        if not self.parameters.get(name):
            return None
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        layer = self.algorithm.parameterAsVectorLayer(self.parameters, name, self.context)
        is_whole = layer and layer.featureCount() == source.featureCount()
        return (is_whole and own_file(layer)) or saved_copy(source, self.context, self.feedback)


def level_field() -> QgsProcessingParameterDefinition:
    caption = "Level, or empty for the main plan"
    return QgsProcessingParameterString("LEVEL", caption, current_level() or None, optional=True)


def flag(parameter: str) -> str:
    return "--" + parameter.lower().replace("_", "-")


def for_the_log(printed: str) -> str:
    """Without advice for the terminal, and with the spaces of tables in a form that the log does not close up."""
    lines = [line for line in printed.splitlines() if not line.startswith(("Next: plowplan", "The layers are in"))]
    return "\n".join(lines).replace("  ", "\N{NO-BREAK SPACE}" * 2)


class Command(QgsProcessingAlgorithm):
    identifier: str
    title: str
    help_text: str
    # None is the plan of the form's level.
    result: Result | None = None
    # The command changes the roads, and writes no layers itself.
    needs_roads_drawn = False
    # The command edits a table, and the routes are to follow at once.
    plans_afterwards = False

    def name(self) -> str:
        return self.identifier

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return self.help_text

    def createInstance(self) -> Command:
        return type(self)()

    def fields(self) -> list[QgsProcessingParameterDefinition]:
        config = str(current_config() or "") or None
        return [QgsProcessingParameterFile("CONFIG", "The plan's plan.toml", extension="toml", defaultValue=config)]

    def config_of(self, form: Form) -> Path:
        config = form.path("CONFIG")
        if not config or not config.is_file():
            raise QgsProcessingException("Choose the plan.toml of a plan. Start makes one.")
        return config

    def result_of(self, form: Form) -> Result:
        return self.result or plan_of(form.text("LEVEL"))

    def arguments(self, config: Path, form: Form) -> list[str | Path]:
        raise NotImplementedError

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        for field in self.fields():
            self.addParameter(field)
        self.addOutput(QgsProcessingOutputFolder("OUTPUT", "The folder of the result"))

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Runs in QGIS's own thread, while the last result's layers and their selections are still there."""
        form = Form(self, parameters, context, feedback)
        program.find()
        self.config = self.config_of(form)
        self.shown = self.result_of(form)
        self.level = None if self.result else form.text("LEVEL")
        self.commands = [self.arguments(self.config, form)]
        if self.plans_afterwards:
            self.commands.append(["plan", self.config, *form.options("LEVEL")])
        announcer.will_write.emit(self.config, self.shown)
        return True

    def processAlgorithm(
        self, _parameters: Parameters, _context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        try:
            for command in self.commands:
                feedback.pushConsoleInfo(for_the_log(self.shorten(program.run(command, feedback))))
            remember(self.config, self.level)
            if self.needs_roads_drawn:
                self.draw_roads(feedback)
        except program.Cancelled:
            feedback.pushInfo("Cancelled. The last result stays as it was.")
            return {}
        except QgsProcessingException as error:
            raise QgsProcessingException(self.shorten(str(error))) from error
        finally:
            announcer.has_written.emit(self.config, self.shown)
        feedback.setProgress(100)
        return {"OUTPUT": str(self.shown.folder(self.config)), "IS_PLANNED": self.result is None}

    def shorten(self, text: str) -> str:
        """Names the plan's files without their folder."""
        return text.replace(f"{self.config.parent}{os.sep}", "")

    def draw_roads(self, feedback: QgsProcessingFeedback) -> None:
        """The command itself has succeeded by now, so a failure here is only a warning."""
        feedback.setProgressText("Drawing the roads")
        try:
            program.run(["check", self.config, "--out", self.shown.folder(self.config)], feedback, is_quiet=True)
        except program.Cancelled:
            feedback.pushWarning("The work is done, but drawing the roads was cancelled. Check draws them.")
        except QgsProcessingException as error:
            feedback.pushWarning(f"The roads cannot be drawn. {error}")
