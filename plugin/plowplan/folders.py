"""Which plan is being worked on, and where its results go."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QObject, pyqtSignal

CONFIG_SETTING = "plowplan/config"
LEVEL_SETTING = "plowplan/level"


@dataclass(frozen=True)
class Result:
    """A folder beside the config."""

    name: str
    title: str
    project: str | None = "plan.qgs"
    report: str = "report.html"

    def folder(self, config: Path) -> Path:
        return config.parent / self.name

    def page(self, config: Path) -> Path:
        return self.folder(config) / self.report


ROADS = Result("check", "Roads", "check.qgs")
PLAN = Result("out", "Plan")
TODAY = Result("today", "Today's routes")
WHAT_IF = Result("what-if", "What if")
FLEET_SIZES = Result("fleet-sizes", "Fleet sizes", None, "waits.html")
REVIEW = Result("review", "Review", "review.qgs")
RANKING = Result("ranking", "Ranking", "ranking.qgs", "ranking.html")


def plan_of(level: str) -> Result:
    """The main plan has no level."""
    return Result(f"{PLAN.name}-{level}", f"{PLAN.title}, {level}") if level else PLAN


class Announcer(QObject):
    """Carries a config and a result from an algorithm's thread to the map."""

    # Windows replaces no file that a layer holds open.
    will_write = pyqtSignal(object, object)
    has_written = pyqtSignal(object, object)


announcer = Announcer()


def current_config() -> Path | None:
    remembered = QgsSettings().value(CONFIG_SETTING, "")
    return Path(remembered) if remembered and Path(remembered).is_file() else None


def current_level() -> str:
    return str(QgsSettings().value(LEVEL_SETTING, ""))


def remember(config: Path, level: str | None = None) -> None:
    """A level lasts until another one is planned, or another config is used."""
    if level is not None or config != current_config():
        QgsSettings().setValue(LEVEL_SETTING, level or "")
    QgsSettings().setValue(CONFIG_SETTING, str(config))
