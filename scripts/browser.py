"""Headless Chromium, for the scripts that check a plan's pages."""

import base64
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

PATIENCE_SECONDS = 300
NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
PAGE_LEFT = (
    "target navigated",
    "context was destroyed",
    "Cannot find default execution context",
    "Cannot find context",
)
PHONE = {"width": 375, "height": 740, "deviceScaleFactor": 1, "mobile": True}
BROKEN_WORDS = """{
  const [texts, range, broken] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range(), []];
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/(?<!\\S)\\p{L}{2,20}(?!\\S)/gu)) {
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      if (new Set([...range.getClientRects()].map((box) => box.top)).size > 1) broken.push(word);
    }
  }
  broken.slice(0, 5).join(", ");
}"""


class Tab:
    """One page, driven over the DevTools protocol."""

    def __init__(self, commands: IO[bytes], replies: IO[bytes]) -> None:
        self.commands, self.replies = commands, replies
        self.unread = b""
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            chunk = self.replies.read(1 << 20)
            if not chunk:
                raise RuntimeError("Chromium stopped")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: object) -> dict[str, Any]:
        self.commands.write(json.dumps({"id": 1, "method": method, "params": params} | self.session).encode() + b"\0")
        while "id" not in (message := self.receive()):
            if message["method"] == "Page.javascriptDialogOpening":
                raise RuntimeError("the page ran a script that opens a dialog")
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return dict(message["result"])

    def value(self, script: str) -> object:
        """None if the page is left before it has answered."""
        try:
            reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        except RuntimeError as error:
            if any(words in str(error) for words in PAGE_LEFT):
                return None
            raise
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"]["description"])
        return reply["result"].get("value")

    def open(self, url: str) -> None:
        if error := self.call("Page.navigate", url=url).get("errorText"):
            raise RuntimeError(f"{url}: {error}")
        while self.value("location.protocol + document.readyState") != f"{url.split(':')[0]}:complete":
            time.sleep(0.02)
        self.value(NEXT_FRAME)

    def save_picture(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot", captureBeyondViewport=True)["data"]))

    def complaints(self) -> list[str]:
        """Whatever reached the console."""
        kinds = ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
        return [f"console: {event['params']}" for event in self.events if event["method"] in kinds]

    def requests(self) -> list[str]:
        return [event["params"]["request"]["url"] for event in self.events if event["method"].endswith("WillBeSent")]

    def map_pixels(self) -> str:
        return str(self.value(f"{NEXT_FRAME}.then(() => document.getElementById('map').toDataURL())"))

    def drag(self) -> None:
        window = self.call("Page.getLayoutMetrics")["cssLayoutViewport"]
        x, y = window["clientWidth"] / 2, window["clientHeight"] / 2
        for kind, shift in (("mousePressed", 0), ("mouseMoved", 60), ("mouseReleased", 60)):
            self.call("Input.dispatchMouseEvent", type=kind, x=x + shift, y=y, button="left", clickCount=1)


@contextmanager
def chromium() -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = ["--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}", "--window-size=1280,900"]
        flags += [
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--hide-scrollbars",
        ]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium has no sandbox for root, as whom CI often runs.
        # The protocol runs over descriptors 3 and 4, so no port is opened.
        launch = f'exec timeout {PATIENCE_SECONDS} chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
        command = ["sh", "-c", launch, "sh", *flags]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as browser:
            assert browser.stdin and browser.stdout
            try:
                yield Tab(browser.stdin, browser.stdout)
            finally:
                browser.terminate()
