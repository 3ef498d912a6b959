"""Asks what the selected roads are to get."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QWidget


class SetDialog(QDialog):
    def __init__(self, parent: QWidget, selection: str, choices: dict[str, list[str]]) -> None:
        """`choices` is what `plowplan set --choices` prints."""
        super().__init__(parent)
        self.setWindowTitle("Set roads")
        self.setMinimumWidth(380)
        form = QFormLayout(self)
        form.addRow(plain_label(selection))

        self.values: dict[str, QComboBox] = {}
        for parameter, key in (("PRIORITY", "priorities"), ("METHOD", "methods"), ("VEHICLE", "vehicles")):
            if choices[key]:
                box = self.values[parameter] = QComboBox()
                box.addItem("Leave as it is", "")
                for name in choices[key]:
                    box.addItem("Not maintained" if (key, name) == ("priorities", "none") else name, name)
                box.currentIndexChanged.connect(self.enable_ok)
                form.addRow(parameter.capitalize(), box)

        self.table = QComboBox()
        self.table.addItem("The one that has these columns", "")
        for table in choices["tables"]:
            self.table.addItem(Path(table).name, table)
        if len(choices["tables"]) > 1:
            form.addRow("Table", self.table)
        form.addRow(plain_label("This writes rows into your table of roads, and keeps a copy of it as it was."))

        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form.addRow(self.buttons)
        self.enable_ok()

    def enable_ok(self) -> None:
        is_any_set = any(box.currentData() for box in self.values.values())
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_any_set)

    def parameters(self) -> dict[str, str]:
        boxes = {**self.values, "TABLE": self.table}
        return {name: box.currentData() for name, box in boxes.items() if box.currentData()}


def plain_label(text: str) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label
