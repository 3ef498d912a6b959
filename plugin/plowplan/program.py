"""Finds the plowplan program and runs it."""

from __future__ import annotations

import json
import os
import queue
import shutil
import subprocess
import sys
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

SETTING = "PLOWPLAN_PROGRAM"
FILE_NAME = "plowplan.exe" if sys.platform == "win32" else "plowplan"
NO_CONSOLE_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
CHOOSE_IT = "Choose it with Plugins > plowplan > Choose the program."

# How far a run has come when the log announces each stage.
STAGE_PERCENT = {
    "logs": 1,
    "ingest": 2,
    "attach": 10,
    "import": 12,
    "contract": 15,
    "decompose": 20,
    "solve": 30,
    "review": 30,
    "check": 85,
    "export": 90,
}
# The search says how far it is by itself.
SEARCH_BEGINS, SEARCH_ENDS = STAGE_PERCENT["solve"], STAGE_PERCENT["check"]
# Any real map has dozens of these, and Check draws them all.
KINDS_FROM_THE_MAP = {"gap": "gaps in maintained roads", "closed": "warnings of closed roads"}
EXAMPLES = 2


class Cancelled(Exception):
    """The program was stopped. What it had published before stays as it was."""


def find() -> Path:
    """The chosen program, or else the one inside the plugin, or else an installed one."""
    if chosen := ProcessingConfig.getSetting(SETTING):
        if not Path(chosen).is_file():
            raise QgsProcessingException(f"The plowplan program is no longer at {chosen}. {CHOOSE_IT}")
        return Path(chosen)
    bundled = Path(__file__).parent / "bin" / FILE_NAME
    if bundled.is_file():
        # QGIS unpacks a zip without its permissions.
        if not os.access(bundled, os.X_OK):
            bundled.chmod(0o755)
        return bundled
    installed = shutil.which(FILE_NAME) or shutil.which(FILE_NAME, path=Path.home() / ".cargo" / "bin")
    if not installed:
        raise QgsProcessingException(f"The plowplan program was not found on this computer. {CHOOSE_IT}")
    return Path(installed)


def run(arguments: Sequence[str | Path], feedback: QgsProcessingFeedback, *, is_quiet: bool = False) -> str:
    """Gives what the program prints. Its progress and warnings go to `feedback`, and its errors are raised."""
    errors = []
    kinds: Counter[str] = Counter()
    with start(arguments) as process, ThreadPoolExecutor(1) as reader:
        assert process.stdout and process.stderr
        printed = reader.submit(process.stdout.read)
        try:
            for entry in log(process.stderr, feedback):
                if entry["level"] == "error":
                    errors.append(sentence(entry))
                elif not is_quiet:
                    kind = entry.get("kind", "")
                    kinds[kind] += 1
                    if kind not in KINDS_FROM_THE_MAP or kinds[kind] <= EXAMPLES:
                        pass_on(entry, feedback)
        except BaseException:
            process.terminate()
            raise
    for kind, things in KINDS_FROM_THE_MAP.items():
        if kinds[kind] > EXAMPLES:
            feedback.pushWarning(f"There are {kinds[kind]} {things} in all. Check shows them in the layer Warnings.")
    if process.returncode:
        raise QgsProcessingException("\n".join(errors) or f"plowplan stopped with status {process.returncode}.")
    return printed.result().strip()


def pass_on(entry: dict[str, Any], feedback: QgsProcessingFeedback) -> None:
    if entry["level"] == "warning":
        feedback.pushWarning(sentence(entry))
    else:
        feedback.setProgressText(entry["message"])
        feedback.setProgress(percent_done(entry, feedback.progress()))


def percent_done(entry: dict[str, Any], so_far: float) -> float:
    if "percent" in entry:
        return SEARCH_BEGINS + (SEARCH_ENDS - SEARCH_BEGINS) * float(entry["percent"]) / 100
    return STAGE_PERCENT.get(entry.get("stage", ""), so_far)


def start(arguments: Sequence[str | Path]) -> subprocess.Popen[str]:
    try:
        return subprocess.Popen(
            [str(find()), "--log-format=json", *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            creationflags=NO_CONSOLE_WINDOW,
        )
    except OSError as error:
        raise QgsProcessingException(f"The plowplan program does not start: {error}. {CHOOSE_IT}") from error


def log(stream: IO[str], feedback: QgsProcessingFeedback) -> Iterator[dict[str, Any]]:
    """The entries as they come. A thread reads them, so that a silent program can still be cancelled."""
    lines: queue.Queue[str | None] = queue.Queue()

    def read() -> None:
        try:
            for line in stream:
                lines.put(line)
        finally:
            lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while not feedback.isCanceled():
        try:
            line = lines.get(timeout=0.1)
        except queue.Empty:
            continue
        if line is None:
            return
        if line.strip():
            yield parse(line)
    raise Cancelled


def parse(line: str) -> dict[str, Any]:
    """Errors of usage come as plain text."""
    try:
        entry = json.loads(line)
    except ValueError:
        entry = None
    is_entry = isinstance(entry, dict) and {"level", "message"} <= entry.keys()
    return dict(entry) if is_entry else {"level": "error", "message": line.strip()}


def sentence(entry: dict[str, Any]) -> str:
    if not entry.get("file"):
        return str(entry["message"])
    line = f", line {entry['line']}" if entry.get("line") else ""
    return f"{Path(entry['file']).name}{line}: {entry['message']}. {entry['remedy']}"
