#!/usr/bin/env python3
"""Use a report in headless Chromium as a reader would, and fail on any console error or request."""

import argparse
import re
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from browser import BROKEN_WORDS, PHONE, Tab, chromium

PICK_LAST_VEHICLE = """{
  const list = document.getElementById("vehicle");
  list.selectedIndex = list.length - 1;
  list.dispatchEvent(new Event("change"));
  list.selectedOptions[0].text;
}"""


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


def review_problems(tab: Tab) -> Iterator[str]:
    """Goes to the first road that was missed, or else late, and clicks across the middle of the map."""
    before = tab.map_pixels()
    tab.value("document.querySelector('[data-stretches]').click()")
    if tab.map_pixels() == before:
        yield "a road in a list is not shown on the map"
    tab.value("document.getElementById('zoom-all').click()")
    box: Any = tab.value("document.getElementById('map').getBoundingClientRect().toJSON()")
    for x in range(int(box["left"] + box["width"] / 4), int(box["right"] - box["width"] / 4), 6):
        for kind in ("mousePressed", "mouseReleased"):
            tab.call("Input.dispatchMouseEvent", type=kind, x=x, y=box["top"] + box["height"] / 2, button="left")
        if re.search(r"\d\d:\d\d ", str(tab.value("document.querySelector('#chosen span').innerText"))):
            return
    yield "no click on a road says when it was passed"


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
    if tab.value("document.querySelectorAll('script, img').length") != 2:
        yield "the report holds more than its own data and script"
    sheet = ""
    if (folder / "coverage.geojson").exists():
        yield from review_problems(tab)
    else:
        yield from map_problems(tab)
        sheet = str(tab.value("document.querySelector('#chosen a').href"))
        tab.open(sheet)
        if not tab.value("document.querySelector('li.treat') && !document.querySelector('script, img')"):
            yield "the chosen vehicle's sheet has no instructions, or holds markup from a name"
    yield from phone_problems(tab, report, phone_picture)

    yield from tab.complaints()
    yield from (f"request: {url}" for url in tab.requests() if url not in (report, sheet, "data:,"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a plan with at least one vehicle, or a review")
    parser.add_argument("--picture", type=Path, help="save the whole page to this PNG file")
    parser.add_argument("--phone-picture", type=Path, help="the same, as a phone shows it")
    args = parser.parse_args()
    with chromium() as tab:
        found = list(problems(tab, args.folder, args.picture, args.phone_picture))
    print("\n".join(found) or f"{args.folder}: Chromium finds no problem")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
