"""The menu and the toolbar."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Callable

import processing
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import Qgis, QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QSize, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QInputDialog

from . import program
from .algorithms import Check, Import, Plan, Start, WhatIf
from .folders import Result, current_config
from .legend import Legend
from .messages import tell
from .provider import Provider, icon
from .set_action import SetAction

EVERY_SHEET = "Every vehicle"
ROOM_FOR_TABLES = QSize(1120, 640)


class Plugin:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.legend: Legend | None = None

    def initProcessing(self) -> None:
        self.provider = Provider()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.legend = Legend(self.iface)
        self.set_action = SetAction(self.iface, self.legend)
        self.menu = self.iface.pluginMenu().addMenu(icon(), "plowplan")
        dialogs = {
            algorithm: self.add(f"{algorithm.title}…", partial(show_dialog, algorithm.identifier))
            for algorithm in (Start, Check, Plan, Import, WhatIf)
        }
        self.menu.addSeparator()
        set_roads = self.add("Set roads…", partial(self.with_config, self.set_action.trigger))
        self.menu.addSeparator()
        self.add("Open the report", partial(self.with_config, partial(self.open_report, self.legend)))
        self.add("Open drivers' sheets…", partial(self.with_config, self.open_sheets))
        self.add("Open the plan's folder", partial(self.with_config, lambda config: open_file(config.parent)))
        self.menu.addSeparator()
        self.add("Choose the program…", self.choose_program)

        set_roads.setIcon(icon("set_roads"))
        dialogs[Plan].setIcon(icon())
        self.toolbar = self.iface.addToolBar("plowplan")
        self.toolbar.setObjectName("plowplan")
        self.toolbar.addActions([set_roads, dialogs[Plan]])

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        if self.legend:
            self.legend.close()
            self.iface.pluginMenu().removeAction(self.menu.menuAction())
            self.menu.deleteLater()
            self.toolbar.deleteLater()

    def add(self, title: str, act: Callable[[], object]) -> QAction:
        action = self.menu.addAction(title)
        action.triggered.connect(lambda _is_checked: act())
        return action

    def with_config(self, act: Callable[[Path], object]) -> None:
        if config := current_config():
            act(config)
        else:
            self.warn("There is no plan yet. Make one with Plugins > plowplan > Start, or open yours with Check.")

    def open_report(self, legend: Legend, config: Path) -> None:
        report = legend.latest.page(config)
        if report.is_file():
            open_file(report)
        else:
            self.warn("There is no report yet. Run Plugins > plowplan > Plan first.")

    def open_sheets(self, config: Path) -> None:
        """Always the plan's own, so that no driver is handed a what-if."""
        sheets = {sheet.stem: sheet for sheet in sorted((Result.PLAN.folder(config) / "drivers").glob("*.html"))}
        if not sheets:
            self.warn("There are no sheets yet. Run Plugins > plowplan > Plan first.")
            return
        question = "A sheet opens in your browser. Print it from there."
        name, is_chosen = QInputDialog.getItem(
            self.iface.mainWindow(), "Drivers' sheets", question, [*sheets, EVERY_SHEET], 0, False
        )
        if is_chosen:
            for sheet in [sheets[name]] if name in sheets else sheets.values():
                open_file(sheet)

    def choose_program(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self.iface.mainWindow(), f"Where is {program.FILE_NAME}?")
        if path:
            ProcessingConfig.setSettingValue(program.SETTING, path)

    def warn(self, text: str) -> None:
        tell(self.iface, text, Qgis.MessageLevel.Warning)


def show_dialog(name: str) -> None:
    # A new instance offers the plan that was last worked on.
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"plowplan:{name}")
    dialog = processing.createAlgorithmDialog(algorithm)
    dialog.resize(dialog.size().expandedTo(ROOM_FOR_TABLES))
    # Shown first, it leaves the map free to use.
    dialog.show()
    dialog.exec()
    dialog.close()


def open_file(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
