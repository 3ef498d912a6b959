"""Which plan is being worked on, and where its results go."""

from __future__ import annotations

from enum import Enum
from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QObject, pyqtSignal

CONFIG_SETTING = "plowplan/config"


class Result(Enum):
    """A folder beside the config."""

    ROADS = "check"
    PLAN = "out"
    TODAY = "today"
    WHAT_IF = "what-if"
    FLEET_SIZES = "fleet-sizes"

    def folder(self, config: Path) -> Path:
        return config.parent / self.value

    def page(self, config: Path) -> Path:
        return self.folder(config) / ("waits.html" if self is Result.FLEET_SIZES else "report.html")


class Announcer(QObject):
    """Carries a config and a result from an algorithm's thread to the map."""

    # Windows replaces no file that a layer holds open.
    will_write = pyqtSignal(object, object)
    has_written = pyqtSignal(object, object)


announcer = Announcer()


def current_config() -> Path | None:
    remembered = QgsSettings().value(CONFIG_SETTING, "")
    return Path(remembered) if remembered and Path(remembered).is_file() else None


def remember(config: Path) -> None:
    QgsSettings().setValue(CONFIG_SETTING, str(config))
