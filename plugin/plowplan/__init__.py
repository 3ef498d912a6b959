"""Plans winter road maintenance from inside QGIS. The plowplan program does the work."""

from qgis.gui import QgisInterface

from .plugin import Plugin


def classFactory(iface: QgisInterface) -> Plugin:
    return Plugin(iface)
