"""The entry in the Processing toolbox, and its setting."""

from __future__ import annotations

from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import program
from .algorithms import ALGORITHMS


def icon(name: str = "icon") -> QIcon:
    return QIcon(str(Path(__file__).with_name(f"{name}.svg")))


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "plowplan"

    def name(self) -> str:
        return "plowplan"

    def icon(self) -> QIcon:
        return icon()

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        caption = "The plowplan program (empty: look for it)"
        ProcessingConfig.addSetting(Setting(self.name(), program.SETTING, caption, "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(program.SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
