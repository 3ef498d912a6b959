#!/usr/bin/env python3
"""Use a plan's report in headless Chromium as a reader would, and fail on any console error or request."""

import argparse
import base64
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

PATIENCE_SECONDS = 300
NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
PICK_LAST_VEHICLE = """{
  const list = document.getElementById("vehicle");
  list.selectedIndex = list.length - 1;
  list.dispatchEvent(new Event("change"));
  list.selectedOptions[0].text;
}"""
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
        reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"]["description"])
        return reply["result"].get("value")

    def open(self, url: str) -> None:
        if error := self.call("Page.navigate", url=url).get("errorText"):
            raise RuntimeError(f"{url}: {error}")
        while self.value("location.protocol + document.readyState") != "file:complete":
            time.sleep(0.02)
        self.value(NEXT_FRAME)

    def save_picture(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot", captureBeyondViewport=True)["data"]))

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
        flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--hide-scrollbars"]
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


def map_problems(tab: Tab) -> Iterator[str]:
    tab.value("document.getElementById('map').scrollIntoView({ block: 'center' })")
    actions: dict[str, Callable[[], object]] = {
        "choosing a vehicle": lambda: tab.value(PICK_LAST_VEHICLE),
        "zooming": lambda: tab.value("document.getElementById('zoom-in').click()"),
        "dragging": tab.drag,
    }
    for name, act in actions.items():
        before = tab.map_pixels()
        act()
        if tab.map_pixels() == before:
            yield f"{name} does not change the map"
    chosen = tab.value("document.querySelector('#chosen b').innerText")
    if not str(tab.value(PICK_LAST_VEHICLE)).startswith(f"{chosen} "):
        yield "the map does not name the chosen vehicle"


def phone_problems(tab: Tab, report: str, picture: Path | None) -> Iterator[str]:
    tab.call("Emulation.setDeviceMetricsOverride", **PHONE)
    tab.open(report)
    if picture:
        tab.save_picture(picture)
    tab.value("document.querySelectorAll('details').forEach((details) => (details.open = true))")
    if tab.value(f"document.documentElement.scrollWidth > {PHONE['width']}"):
        yield "the page is wider than a phone"
    if words := tab.value(BROKEN_WORDS):
        yield f"on a phone, a word is broken: {words}"


def problems(tab: Tab, folder: Path, picture: Path | None, phone_picture: Path | None) -> Iterator[str]:
    report = (folder / "report.html").resolve().as_uri()
    started = time.monotonic()
    tab.open(report)
    print(f"report.html opened in {time.monotonic() - started:.1f} s")
    if picture:
        tab.save_picture(picture)
    yield from map_problems(tab)
    if tab.value("document.querySelectorAll('script, img').length") != 2:
        yield "the report holds more than its own data and script"
    sheet = str(tab.value("document.querySelector('#chosen a').href"))
    tab.open(sheet)
    if not tab.value("document.querySelector('li.treat') && !document.querySelector('script, img')"):
        yield "the chosen vehicle's sheet has no instructions, or holds markup from a name"
    yield from phone_problems(tab, report, phone_picture)

    for event in tab.events:
        method, details = event["method"], event["params"]
        if method in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            yield f"console: {details}"
        elif method == "Network.requestWillBeSent" and details["request"]["url"] not in (report, sheet, "data:,"):
            yield f"request: {details['request']['url']}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a plan with at least one vehicle")
    parser.add_argument("--picture", type=Path, help="save the whole page to this PNG file")
    parser.add_argument("--phone-picture", type=Path, help="the same, as a phone shows it")
    args = parser.parse_args()
    with chromium() as tab:
        found = list(problems(tab, args.folder, args.picture, args.phone_picture))
    print("\n".join(found) or f"{args.folder}: Chromium finds no problem")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
