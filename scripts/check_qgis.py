#!/usr/bin/python3
"""Open an output folder in headless QGIS and GDAL, and report whatever a planner would trip over.

Needs Debian's python3-qgis, qgis-providers and python3-gdal, and so the system's own Python.
"""

import argparse
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from osgeo_utils.samples import validate_gpkg
from qgis.core import (
    QgsApplication,
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureSource,
    QgsLayerDefinition,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QImage


def layer_problems(layer: QgsVectorLayer, features: int) -> Iterator[str]:
    """What keeps a layer from showing all of its features, styled."""
    if not layer.isValid() or (features and not layer.crs().isValid()):
        yield "does not open, or has no coordinate system"
        return
    if layer.featureCount() != features:
        yield f"has {layer.featureCount()} features instead of {features}"
    if not features:
        return
    if not any(layer.attributeAliases().values()):
        yield "did not load its style"
    context = QgsRenderContext()
    context.setExpressionContext(layer.createExpressionContext())
    renderer = layer.renderer().clone()
    renderer.startRender(context, layer.fields())
    unstyled = 0
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        unstyled += not renderer.willRenderFeature(feature, context)
    renderer.stopRender(context)
    if unstyled:
        yield f"does not draw {unstyled} features"


def category_problems(layer: QgsVectorLayer) -> Iterator[str]:
    """Values of today that lack a symbol of their own, and values of a later plan that a saved project would hide."""
    renderer = layer.renderer().clone()
    if not isinstance(renderer, QgsCategorizedSymbolRenderer) or not layer.featureCount():
        return
    field = renderer.classAttribute()
    if field.isidentifier() and field not in layer.fields().names():
        yield f"is styled by {field}, which it lacks"
    if field not in ("vehicle", "priority", "method"):
        return
    known = {category.value() for category in renderer.categories() if category.value()}
    if unknown := {feature[field] for feature in layer.getFeatures() if feature[field]} - known:
        yield f"has no symbol for {field} {min(unknown)}"
    later = QgsFeature(layer.fields())
    later[field] = "added later"
    context = QgsRenderContext()
    renderer.startRender(context, layer.fields())
    if not renderer.willRenderFeature(later, context):
        yield f"would hide a {field} that is added later"
    renderer.stopRender(context)


def expression_problems(layer: QgsVectorLayer) -> Iterator[str]:
    """Labels and symbols that cannot be worked out, and map tips that let a name become markup."""
    expressions = {layer.displayExpression()} - {""}
    if layer.labelsEnabled():
        labelling = layer.labeling()
        expressions |= {labelling.settings(label).fieldName for label in labelling.subProviders()}
    symbols = layer.renderer().symbols(QgsRenderContext())
    for symbol in symbols[:1] + symbols[-1:]:
        for part in symbol.symbolLayers():
            properties = part.dataDefinedProperties()
            expressions |= {properties.property(key).asExpression() for key in properties.propertyKeys()}
    context = layer.createExpressionContext()
    for _, feature in zip(range(100), layer.getFeatures(), strict=False):
        context.setFeature(feature)
        for expression in map(QgsExpression, expressions):
            expression.evaluate(context)
            if expression.hasParserError() or expression.hasEvalError():
                yield f"cannot work out {expression.expression()}"
                return
        tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
        if "<" in tip.replace("<b>", "").replace("</b>", "").replace("<br>", ""):
            yield f"has markup in its map tip: {tip}"
            return


def draw(project: QgsProject, size: QSize) -> QImage:
    """The map as the project opens."""
    tree = project.layerTreeRoot()
    settings = QgsMapSettings()
    local = [layer for layer in tree.layerOrder() if isinstance(layer, QgsVectorLayer)]
    settings.setLayers([layer for layer in local if tree.findLayer(layer).isVisible()])
    settings.setDestinationCrs(project.crs())
    settings.setOutputSize(size)
    settings.setExtent(project.viewSettings().defaultViewExtent())
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def problems(folder: Path, picture: Path | None) -> Iterator[str]:
    project_file = next(folder.glob("*.qgs"))
    package = project_file.with_suffix(".gpkg")
    counts = {path.stem: len(json.loads(path.read_bytes())["features"]) for path in folder.glob("*.geojson")}

    for requirement, message in validate_gpkg.check(str(package), abort_at_first_error=False, extra_checks=True):
        yield f"{package.name} breaks requirement {requirement}: {message}"
    for name, features in sorted(counts.items()):
        for source in (f"{folder / name}.geojson", f"{package}|layername={name}"):
            layer = QgsVectorLayer(source, name, "ogr")
            yield from (f"{Path(source).name} {problem}" for problem in layer_problems(layer, features))
        if layer.hasSpatialIndex() != QgsFeatureSource.SpatialIndexPresent:
            yield f"{package.name} has no spatial index for {name}"

    project = QgsProject()
    if not project.read(str(project_file)):
        yield f"{project_file.name} does not open: {project.error()}"
        return
    for layer in project.mapLayers().values():
        if not isinstance(layer, QgsVectorLayer):
            if not layer.isValid() or project.layerTreeRoot().findLayer(layer).isVisible():
                yield f"the base map {layer.name()} does not open, or is switched on"
            continue
        features = counts[Path(layer.source().split("|")[0]).stem]
        found = [*layer_problems(layer, features)] or [*category_problems(layer), *expression_problems(layer)]
        yield from (f"layer {layer.name()} {problem}" for problem in found)
    # Loading a layer of tiles fetches none. Only drawing it would.
    base_map = QgsLayerDefinition.loadLayerDefinitionLayers(str(folder / "base-map.qlr"))
    if [layer.isValid() for layer in base_map] != [True]:
        yield "base-map.qlr does not hold one valid layer"

    image = draw(project, QSize(1200, 1200))
    blank = QImage(image.size(), image.format())
    blank.fill(Qt.white)
    if image == blank:
        yield "the project opens on a blank map"
    if picture and not image.save(str(picture)):
        yield f"cannot write {picture}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="what `plowplan plan` or `plowplan network` wrote")
    parser.add_argument("--picture", type=Path, help="save the map as it opens to this PNG file")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=scratch, XDG_RUNTIME_DIR=scratch)
        application = QgsApplication([], False)
        application.initQgis()
        # A copy shows that the project survives a move, and keeps QGIS's own files out of the plan.
        moved = shutil.copytree(args.folder, Path(scratch, "moved"), ignore=shutil.ignore_patterns(".*", "drivers"))
        found = list(problems(moved, args.picture))
        application.exitQgis()
    print("\n".join(found) or f"{args.folder}: QGIS and GDAL find no problem")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
