"""The actions on the roads that are selected on the map."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgisInterface

from .background import Background
from .dialogs import SelectionDialog
from .folders import ROADS, current_level
from .legend import Legend
from .messages import tell


class Selection:
    def __init__(self, iface: QgisInterface, legend: Legend, background: Background) -> None:
        self.iface, self.legend, self.background = iface, legend, background

    def act(self, question: type[SelectionDialog], config: Path) -> None:
        """With nothing selected, shows the roads to select from."""
        layer = self.iface.activeLayer()
        has_lines = isinstance(layer, QgsVectorLayer) and layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
        if not self.background.is_free():
            return
        if has_lines and layer.selectedFeatureCount():
            self.ask(question, config, layer)
        elif self.legend.streets(config):
            self.legend.show(config, ROADS)
            self.invite(question)
        else:
            self.background.run("check", {"CONFIG": str(config)}, lambda: self.invite(question))

    def invite(self, question: type[SelectionDialog]) -> None:
        self.iface.actionSelect().trigger()
        tell(
            self.iface, f"Select roads on the map, with Shift to add more. Then press {question.algorithm.title} again."
        )

    def ask(self, question: type[SelectionDialog], config: Path, layer: QgsVectorLayer) -> None:
        if not (choices := self.background.choices(config)):
            return
        count = layer.selectedFeatureCount()
        selection = f"{count} {'line is' if count == 1 else 'lines are'} selected in “{layer.name()}”."
        dialog = question(self.iface.mainWindow(), selection, choices)
        if dialog.exec():
            lines = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
            parameters = {"CONFIG": str(config), "LINES": lines, "LEVEL": current_level(), **dialog.parameters()}
            self.background.run(question.algorithm.identifier, parameters)
        dialog.deleteLater()
