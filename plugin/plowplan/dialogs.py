"""The small dialogs of the menu's actions. `choices` is what `plowplan set --choices` prints."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QDate, Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from .algorithms import CloseRoads, HandOver, SetRoads
from .command import Command, Parameters


class Question(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.form = QFormLayout(self)

    def add_buttons(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(buttons)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)


class SelectionDialog(Question):
    """Asks for the parameters of an algorithm that works on the selected roads."""

    algorithm: type[Command]
    effect: str

    def __init__(self, parent: QWidget, selection: str, choices: dict[str, list[str]]) -> None:
        super().__init__(parent, self.algorithm.title)
        self.values: dict[str, QComboBox] = {}
        self.form.addRow(plain_label(selection))
        self.add_fields(choices)
        self.form.addRow(plain_label(self.effect))
        self.add_buttons()
        self.enable_ok()

    def add_fields(self, choices: dict[str, list[str]]) -> None:
        raise NotImplementedError

    def add_list(self, parameter: str, prompt: str, captions: dict[str, str]) -> None:
        box = self.values[parameter] = QComboBox()
        for value, caption in {"": prompt, **captions}.items():
            box.addItem(caption, value)
        box.currentIndexChanged.connect(self.enable_ok)
        self.form.addRow(parameter.capitalize(), box)

    def enable_ok(self) -> None:
        self.ok.setEnabled(bool(self.parameters().keys() - {"TABLE"}))

    def parameters(self) -> Parameters:
        return {name: box.currentData() for name, box in self.values.items() if box.currentData()}


class SetDialog(SelectionDialog):
    algorithm = SetRoads
    effect = "This writes rows into your table of roads, and keeps a copy of it as it was."

    def add_fields(self, choices: dict[str, list[str]]) -> None:
        for parameter, key in (("PRIORITY", "priorities"), ("METHOD", "methods"), ("VEHICLE", "vehicles")):
            names = {name: "Not maintained" if (key, name) == ("priorities", "none") else name for name in choices[key]}
            if names:
                self.add_list(parameter, "Leave as it is", names)
        if len(choices["tables"]) > 1:
            tables = {table: Path(table).name for table in choices["tables"]}
            self.add_list("TABLE", "The one that has these columns", tables)


class HandOverDialog(SelectionDialog):
    algorithm = HandOver
    effect = "This ties the roads to that truck in your table of roads, and plans again."

    def add_fields(self, choices: dict[str, list[str]]) -> None:
        self.add_list("VEHICLE", "Choose one", {name: name for name in choices["vehicles"]})


class CloseDialog(SelectionDialog):
    algorithm = CloseRoads
    effect = "This writes rows into your table of closures, and plans again."

    def add_fields(self, _choices: dict[str, list[str]]) -> None:
        self.last_day, self.reason = QDateEdit(QDate.currentDate()), QLineEdit()
        self.last_day.setMinimumDate(QDate.currentDate())
        self.last_day.setCalendarPopup(True)
        self.last_day.setDisplayFormat("ddd d MMM yyyy")
        self.has_no_end = QCheckBox("Until further notice")
        self.has_no_end.toggled.connect(self.last_day.setDisabled)
        self.form.addRow("Last day", self.last_day)
        self.form.addRow("", self.has_no_end)
        self.form.addRow("Reason", self.reason)

    def parameters(self) -> Parameters:
        return {"LAST_DAY": None if self.has_no_end.isChecked() else self.last_day.date(), "REASON": self.reason.text()}


class LockDialog(Question):
    def __init__(self, parent: QWidget, choices: dict[str, list[str]]) -> None:
        super().__init__(parent, "Lock routes")
        self.routes = QListWidget()
        for name in dict.fromkeys([*choices["vehicles"], *choices["locked"]]):
            state = Qt.CheckState.Checked if name in choices["locked"] else Qt.CheckState.Unchecked
            QListWidgetItem(name, self.routes).setCheckState(state)
        self.form.addRow(plain_label("A ticked route stays as it is, for as long as it keeps the rules."))
        self.form.addRow(self.routes)
        self.add_buttons()

    def locked(self) -> set[str]:
        items = map(self.routes.item, range(self.routes.count()))
        return {item.text() for item in items if item.checkState() == Qt.CheckState.Checked}


def plain_label(text: str) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label
