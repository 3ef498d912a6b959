"""Lets go of the planner's own layers while a run replaces their files, since Windows replaces no open file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataProvider,
    QgsMapLayerStyle,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QObject

from .folders import Result, announcer
from .legend import origin_of
from .sources import file_of


@dataclass
class Released:
    source: str
    provider: str
    crs: QgsCoordinateReferenceSystem
    style: QgsMapLayerStyle


class OwnLayers(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.released: dict[str, Released] = {}
        announcer.will_write.connect(self.release)
        announcer.has_written.connect(self.reload)

    def close(self) -> None:
        announcer.will_write.disconnect(self.release)
        announcer.has_written.disconnect(self.reload)
        self.reload()

    def release(self, config: Path, result: Result) -> None:
        """A layer that is being edited keeps its file, so that no edit is lost."""
        for layer in QgsProject.instance().mapLayers().values():
            if not isinstance(layer, QgsVectorLayer) or layer.isEditable() or origin_of(layer):
                continue
            file = file_of(layer)
            if result.folder(config) in file.parents or (
                file.parent == config.parent and file.suffix.lower() == ".csv"
            ):
                style = QgsMapLayerStyle()
                style.readFromLayer(layer)
                self.released[layer.id()] = Released(layer.source(), layer.providerType(), layer.crs(), style)
                kind = QgsWkbTypes.displayString(layer.wkbType())
                layer.setDataSource(kind, layer.name(), "memory", QgsDataProvider.ProviderOptions())

    def reload(self, *_: object) -> None:
        while self.released:
            layer_id, was = self.released.popitem()
            if layer := QgsProject.instance().mapLayer(layer_id):
                layer.setDataSource(was.source, layer.name(), was.provider, QgsDataProvider.ProviderOptions())
                layer.setCrs(was.crs)
                was.style.writeToLayer(layer)
                layer.triggerRepaint()
