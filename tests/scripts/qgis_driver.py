"""Works the menus and dialogs of the QGIS that it runs in."""

import os
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QEventLoop, QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices, QTextDocumentFragment
from qgis.PyQt.QtWidgets import QApplication, QDialog, QProgressBar, QTextEdit, QWidget

iface = utils.iface
project = QgsProject.instance()
PATIENCE_SECONDS = 120


def note(text: str) -> None:
    with Path("diary.txt").open("a") as diary:
        print(text, file=diary)


def fail(*_: object) -> None:
    note(traceback.format_exc() if sys.exc_info()[0] else "".join(traceback.format_exception(*_[:3])))
    picture("failure", QApplication.activeModalWidget() or iface.mainWindow())
    os._exit(1)


def pause(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec()


def wait_until(is_so: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not is_so():
        assert time.monotonic() < deadline, "waited in vain"
        pause(0.05)


def picture(name: str, widget: QWidget) -> None:
    if folder := os.environ["PLOWPLAN_PICTURES"]:
        pause(0.6)
        wait_until(lambda: not iface.mapCanvas().isDrawing())
        widget.grab().save(f"{folder}/{name}.png")


def choose(title: str, use_dialog: Callable[[QDialog], None] | None = None) -> None:
    """Picks an entry of the menu, and hands over the dialog that it opens."""
    handed_over = []

    def hand_over() -> None:
        dialogs = [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QDialog)]
        (dialog,) = [dialog for dialog in dialogs if dialog.isVisible()]
        handed_over.append(use_dialog(dialog))

    iface.messageBar().clearWidgets()
    (menu,) = [action.menu() for action in iface.pluginMenu().actions() if action.text() == "plowplan"]
    (action,) = [action for action in menu.actions() if action.text() == title]
    if use_dialog:
        QTimer.singleShot(0, hand_over)
    action.trigger()
    assert handed_over or not use_dialog, f"{title} opened no dialog: {message()}"


def run(title: str, name: str = "", cancel_at: str = "", **parameters: object) -> str:
    """Fills in an algorithm's dialog, presses Run, and gives its log."""
    logs = []

    def use(dialog: QgsProcessingAlgorithmDialogBase) -> None:
        log = dialog.findChild(QTextEdit, "txtLog").toPlainText
        dialog.setParameters(parameters)
        if name:
            picture(name, dialog)
        dialog.runButton().click()
        if cancel_at:
            wait_until(lambda: cancel_at in log())
            assert 0 < dialog.findChild(QProgressBar, "progressBar").value() < 100
            dialog.cancelButton().click()
        wait_until(lambda: dialog.runButton().isEnabled() and not QgsApplication.taskManager().countActiveTasks())
        pause(0.1)
        if name:
            picture(f"{name}-log", dialog)
        logs.append(log())
        dialog.close()

    choose(f"{title}…", use)
    note(logs[0])
    assert "Traceback" not in logs[0]
    return logs[0]


def message() -> str:
    item = iface.messageBar().currentItem()
    return QTextDocumentFragment.fromHtml(item.text()).toPlainText() if item else ""


def layer(name: str) -> QgsVectorLayer:
    """The only one of this name that shows."""
    (found,) = [node for node in project.layerTreeRoot().findLayers() if node.name() == name and node.isVisible()]
    assert found.layer().isValid()
    return found.layer()


def values(layer_name: str, field: str, street: str) -> set[str]:
    features = layer(layer_name).getFeatures(QgsFeatureRequest().setFilterExpression(f"name = '{street}'"))
    return {feature[field] for feature in features if feature[field]}


def set_street(street: str, **choices: str) -> str:
    def use(dialog: QDialog) -> None:
        for parameter, text in choices.items():
            dialog.values[parameter].setCurrentText(text)
        picture("set-roads", dialog)
        dialog.accept()

    return act("Set roads…", use, street)


def act(title: str, use_dialog: Callable[[QDialog], None], street: str = "") -> str:
    """Takes an action of the menu, with a street selected, and gives what the message bar then says."""
    if street:
        iface.activeLayer().selectByExpression(f"name = '{street}'")
    choose(title, use_dialog)
    wait_until(message)
    note(message())
    return message()


class Browser(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.opened: list[Path] = []
        QDesktopServices.setUrlHandler("file", self, "open")

    @pyqtSlot(QUrl)
    def open(self, url: QUrl) -> None:
        self.opened.append(Path(url.toLocalFile()))
