"""The actions on a whole plan: lock routes, approve it, choose a level."""

from __future__ import annotations

from pathlib import Path

from qgis.core import Qgis
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QInputDialog

from .background import Background
from .dialogs import LockDialog, Question, plain_label
from .folders import current_level, plan_of
from .messages import tell

MAIN_PLAN = "The main plan"


class Season:
    def __init__(self, iface: QgisInterface, background: Background) -> None:
        self.iface, self.background = iface, background

    def lock(self, config: Path) -> None:
        if not (choices := self.background.choices(config)):
            return
        before = set(choices["locked"])
        dialog = LockDialog(self.iface.mainWindow(), choices)
        if dialog.exec():
            for options, names in ((["--release"], before - dialog.locked()), ([], dialog.locked() - before)):
                if names:
                    self.say(self.background.ask("lock", *options, "--", config, *sorted(names)))
        dialog.deleteLater()

    def approve(self, config: Path) -> None:
        folder = plan_of(current_level()).folder(config)
        dialog = Question(self.iface.mainWindow(), "Approve the plan")
        dialog.form.addRow(
            plain_label(f"Later runs will return to the routes that are now in the folder {folder.name}.")
        )
        dialog.add_buttons()
        if dialog.exec():
            self.say(self.background.ask("approve", folder))
        dialog.deleteLater()

    def choose_level(self, config: Path) -> None:
        """Plans it too, so that what is shown has today's closures."""
        if not self.background.is_free() or not (choices := self.background.choices(config)):
            return
        if not (levels := choices["levels"]):
            tell(self.iface, f"{config.name} has no levels. Add a section such as [levels.frost] to it.")
            return
        shown = 1 + levels.index(current_level()) if current_level() in levels else 0
        name, is_chosen = QInputDialog.getItem(
            self.iface.mainWindow(), "Choose a level", "Plan and show:", [MAIN_PLAN, *levels], shown, False
        )
        if is_chosen:
            self.background.run("plan", {"CONFIG": str(config), "LEVEL": "" if name == MAIN_PLAN else name})

    def say(self, printed: str | None) -> None:
        if printed:
            tell(self.iface, printed, Qgis.MessageLevel.Success)
