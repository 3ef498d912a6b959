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
from .algorithms import Check, Import, Plan, RankDepots, Review, Start, WhatIf
from .background import Background
from .dialogs import CloseDialog, HandOverDialog, SetDialog
from .folders import current_config, current_level, plan_of
from .legend import Legend
from .messages import tell
from .own_layers import OwnLayers
from .provider import Provider, icon
from .season import Season
from .selection import Selection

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
        self.own_layers = OwnLayers()
        background = Background(self.iface)
        selection, season = Selection(self.iface, self.legend, background), Season(self.iface, background)
        self.menu = self.iface.pluginMenu().addMenu(icon(), "plowplan")
        dialogs = {
            algorithm: self.add(f"{algorithm.title}…", partial(show_dialog, algorithm.identifier))
            for algorithm in (Start, Check, Plan, Import, WhatIf, RankDepots, Review)
        }
        self.menu.addSeparator()
        set_roads, close_roads, hand_over = (
            self.add(f"{question.algorithm.title}…", partial(self.with_config, partial(selection.act, question)))
            for question in (SetDialog, CloseDialog, HandOverDialog)
        )
        self.add("Lock routes…", partial(self.with_config, season.lock))
        self.add("Approve the plan…", partial(self.with_config, season.approve))
        self.add("Choose a level…", partial(self.with_config, season.choose_level))
        self.menu.addSeparator()
        self.add("Open the report", partial(self.with_config, partial(self.open_report, self.legend)))
        self.add("Open drivers' sheets…", partial(self.with_config, self.open_sheets))
        self.add("Open the cards", partial(self.with_config, partial(self.open_page, "cards.html")))
        self.add("Open the book", partial(self.with_config, partial(self.open_page, "book.html")))
        self.add("Open the plan's folder", partial(self.with_config, lambda config: open_file(config.parent)))
        self.menu.addSeparator()
        self.add("Choose the program…", self.choose_program)

        set_roads.setIcon(icon("set_roads"))
        close_roads.setIcon(icon("close_roads"))
        hand_over.setIcon(icon("hand_over"))
        dialogs[Plan].setIcon(icon())
        self.toolbar = self.iface.addToolBar("plowplan")
        self.toolbar.setObjectName("plowplan")
        self.toolbar.addActions([set_roads, close_roads, hand_over, dialogs[Plan]])

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        if self.legend:
            self.legend.close()
            self.own_layers.close()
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
        report = (legend.latest or plan_of(current_level())).page(config)
        if report.is_file():
            open_file(report)
        else:
            self.warn("There is no report yet. Run Plugins > plowplan > Plan first.")

    def open_page(self, name: str, config: Path) -> None:
        page = plan_of(current_level()).folder(config) / name
        if page.is_file():
            open_file(page)
        else:
            self.warn("There is no plan yet. Run Plugins > plowplan > Plan first.")

    def open_sheets(self, config: Path) -> None:
        """Always the plan's own, so that no driver is handed a what-if."""
        folder = plan_of(current_level()).folder(config) / "drivers"
        sheets = {sheet.stem: sheet for sheet in sorted(folder.glob("*.html"))}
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
