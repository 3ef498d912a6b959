"""Hands a layer to the program as the planner sees it, which need not be as its file has it."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

LAYER_SUFFIXES = (".gpkg", ".shp", ".geojson")
TABLE_SUFFIXES = (".csv", ".xlsx", ".ods")
ASSIGN_IT = "Assign the right one with Layer > Set CRS of Layer."


def file_of(layer: QgsMapLayer) -> Path:
    return Path(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")


def own_file(layer: QgsVectorLayer) -> str | None:
    """The layer's file, if that says just what the layer does. A config that names it then follows later edits."""
    provider, file = layer.dataProvider(), file_of(layer)
    name = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("layerName")
    has_own_system = layer.crs().isValid() and layer.crs() == provider.crs()
    is_read_alike = layer.providerType() == "ogr" and (
        file.suffix.lower() in LAYER_SUFFIXES and has_own_system
        if layer.isSpatial()
        else file.suffix.lower() in TABLE_SUFFIXES
    )
    # Virtual and joined fields are not the provider's.
    if (
        not is_read_alike
        or layer.isModified()
        or layer.subsetString()
        or layer.fields().count() != provider.fields().count()
    ):
        return None
    if file.suffix.lower() != ".gpkg":
        return str(file)
    if name:
        return f"{file}|{name}"
    # With no name, QGIS shows whichever layer of the file comes first.
    return str(file) if len(QgsProviderRegistry.instance().querySublayers(str(file))) == 1 else None


def saved_copy(
    source: QgsProcessingFeatureSource, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> str:
    """A temporary GeoPackage, in degrees by QGIS's own transformation."""
    crs, degrees = source.sourceCrs(), QgsCoordinateReferenceSystem("EPSG:4326")
    if source.wkbType() != QgsWkbTypes.Type.NoGeometry and not crs.isValid():
        # QGIS draws such a layer as if it were in the project's system.
        crs = context.project().crs() if context.project() else crs
        if not crs.isValid():
            raise QgsProcessingException(f"“{source.sourceName()}” has no coordinate system. {ASSIGN_IT}")
        feedback.pushWarning(
            f"“{source.sourceName()}” has no coordinate system, so it is read in the project's, {crs.authid()}."
        )
    path, options = QgsProcessingUtils.generateTempFilename("layer.gpkg"), QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    # The layer's own `fid` need not be unique.
    options.layerOptions = ["FID=plowplan_fid"]
    writer = QgsVectorFileWriter.create(
        path, source.fields(), source.wkbType(), degrees, context.transformContext(), options
    )
    to_degrees = QgsCoordinateTransform(crs, degrees, context.transformContext())
    # The program judges odd lines by itself, and QGIS would stop at one.
    for feature in source.getFeatures(
        QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    ):
        geometry = feature.geometry()
        try:
            geometry.transform(to_degrees)
        except QgsCsException as error:
            raise QgsProcessingException(
                f"“{source.sourceName()}” lies outside its coordinate system. {ASSIGN_IT}"
            ) from error
        feature.setGeometry(geometry)
        if writer.hasError() != QgsVectorFileWriter.WriterError.NoError or not writer.addFeature(feature):
            raise QgsProcessingException(
                f"“{source.sourceName()}” cannot be saved for plowplan: {writer.errorMessage()}"
            )
    return str(path)
