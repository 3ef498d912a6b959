"""Plain text in QGIS's message bar, which would take a road's name for markup."""

from __future__ import annotations

import html

from qgis.core import Qgis, QgsProcessingFeedback
from qgis.gui import QgisInterface

UNTIL_CLOSED = 0
SECONDS_SHOWN = 12


def tell(iface: QgisInterface, text: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Info) -> None:
    is_problem = level in (Qgis.MessageLevel.Warning, Qgis.MessageLevel.Critical)
    markup = html.escape(text).replace("\n", "<br>")
    iface.messageBar().pushMessage("plowplan", markup, level, UNTIL_CLOSED if is_problem else SECONDS_SHOWN)


class Notes(QgsProcessingFeedback):
    """Keeps the result, errors and warnings of a run that has no dialog to show them in."""

    def __init__(self) -> None:
        super().__init__()
        self.printed: list[str] = []
        self.problems: list[str] = []

    def pushConsoleInfo(self, printed: str) -> None:
        self.printed.append(printed)

    def reportError(self, error: str, _is_fatal: bool = False) -> None:
        self.problems.append(error.strip())

    def pushWarning(self, warning: str) -> None:
        self.problems.append(warning.strip())
