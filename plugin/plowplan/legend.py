"""Puts a result's layers on the map, styled as its own project has them, in place of the last run's."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsLayerDefinition,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject

from .folders import ROADS, Result, announcer
from .sources import file_of

STREETS = "streets"
# Marks our groups with their folder, and our layers with their id in the result's own project.
MARK = "plowplan/source"
BASE_MAP_ID = "plowplan_base_map"


class Legend(QObject):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self.iface = iface
        self.was_checked: dict[tuple[Result, str], bool] = {}
        # By the version of its file, so that a selection outlives only a run that changed nothing.
        self.selections: dict[tuple[Path, int], list[int]] = {}
        self.latest: Result | None = None
        announcer.will_write.connect(self.release)
        announcer.has_written.connect(self.show)

    def close(self) -> None:
        announcer.will_write.disconnect(self.release)
        announcer.has_written.disconnect(self.show)

    def release(self, config: Path, result: Result) -> None:
        """Removes the result's layers, whether we loaded them or its project was opened. Her own layers stay."""
        project, folder = QgsProject.instance(), result.folder(config)
        for node in project.layerTreeRoot().findLayers():
            if (origin := origin_of(node.layer())) and file_of(node.layer()).parent == folder:
                self.was_checked[result, origin] = node.itemVisibilityChecked()
                if selected := node.layer().selectedFeatureIds():
                    self.selections[version_of(node.layer())] = selected
                project.removeMapLayer(node.layerId())
        for group in our_groups():
            if not group.children():
                project.layerTreeRoot().removeChildNode(group)

    def show(self, config: Path, result: Result) -> None:
        """On top, with the other results switched off, since they lie on the same roads."""
        if not result.project:
            self.latest = result
            return
        self.release(config, result)
        project, source, folder = QgsProject.instance(), QgsProject(), result.folder(config)
        if not source.read(str(folder / result.project)):
            return
        is_first = not project.mapLayers()
        for other in our_groups():
            other.setItemVisibilityChecked(False)
            other.setExpanded(False)
        group = project.layerTreeRoot().insertGroup(0, f"{result.title}: {config.parent.name}")
        group.setCustomProperty(MARK, str(folder))
        for node in source.layerTreeRoot().findLayers():
            original = node.layer()
            if not isinstance(original, QgsVectorLayer):
                continue
            layer = original.clone()
            layer.setCustomProperty(MARK, original.id())
            added = group.addLayer(project.addMapLayer(layer, False))
            is_checked = self.was_checked.get((result, original.id()), node.isVisible())
            added.setItemVisibilityChecked(is_checked or file_of(layer).stem == STREETS)
            added.setExpanded(False)
            layer.selectByIds(self.selections.pop(version_of(layer), []))
        add_base_map(folder)
        if result != ROADS:
            self.latest = result
        elif streets := self.streets(config):
            self.iface.setActiveLayer(streets)
        if is_first:
            self.look_like(source)

    def streets(self, config: Path) -> QgsVectorLayer | None:
        wanted = ROADS.folder(config) / f"{STREETS}.geojson"
        return next((layer for layer in QgsProject.instance().mapLayers().values() if file_of(layer) == wanted), None)

    def look_like(self, source: QgsProject) -> None:
        # QGIS gives an empty project the system of its first layer, in which the north is squashed. That comes first.
        self.iface.layerTreeCanvasBridge().setCanvasLayers()
        QgsProject.instance().setCrs(source.crs())
        self.iface.mapCanvas().setReferencedExtent(source.viewSettings().defaultViewExtent())
        self.iface.mapCanvas().refresh()


def our_groups() -> list[QgsLayerTreeGroup]:
    return [group for group in QgsProject.instance().layerTreeRoot().findGroups() if group.customProperty(MARK)]


def origin_of(layer: QgsMapLayer | None) -> str | None:
    """The id that a result's project gives the layer, if it came from one."""
    if layer is None:
        return None
    return str(layer.customProperty(MARK, "") or (layer.id() if layer.id().startswith("plowplan_") else "")) or None


def version_of(layer: QgsMapLayer) -> tuple[Path, int]:
    file = file_of(layer)
    return file, file.stat().st_mtime_ns if file.exists() else 0


def add_base_map(folder: Path) -> None:
    """Once, at the bottom and switched off, so that no tile is fetched unasked."""
    project = QgsProject.instance()
    if BASE_MAP_ID in map(origin_of, project.mapLayers().values()):
        return
    for layer in QgsLayerDefinition.loadLayerDefinitionLayers(str(folder / "base-map.qlr")):
        layer.setCustomProperty(MARK, BASE_MAP_ID)
        node = project.layerTreeRoot().addLayer(project.addMapLayer(layer, False))
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)
