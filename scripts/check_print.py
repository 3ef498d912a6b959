#!/usr/bin/env python3
"""Print a plan's cards in headless Chromium, on A4 and on Letter, and fail unless each takes one page."""

import argparse
import base64
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from browser import BROKEN_WORDS, PHONE, Tab, chromium


def printed(tab: Tab, page: Path, paper: str | None = None) -> bytes:
    tab.open(page.resolve().as_uri())
    if paper:
        tab.value(f"document.head.lastChild.append('@page {{ size: {paper} }}')")
    return base64.b64decode(tab.call("Page.printToPDF", preferCSSPageSize=True, printBackground=True)["data"])


def problems(tab: Tab, folder: Path, pdfs: Path | None) -> Iterator[str]:
    sheet = max((folder / "drivers").glob("*.html"), key=lambda path: path.stat().st_size)
    for paper in ("A4", "letter"):
        pages = len(re.findall(rb"/Type /Page\b", printed(tab, folder / "cards.html", paper)))
        cards = tab.value("document.querySelectorAll('.card').length")
        if pages != cards:
            yield f"{cards} cards take {pages} pages of {paper}"
    if pdfs:
        for page in (folder / "cards.html", folder / "book.html", sheet):
            (pdfs / f"{page.stem}.pdf").write_bytes(printed(tab, page))
    tab.call("Emulation.setDeviceMetricsOverride", **PHONE)
    tab.open(sheet.resolve().as_uri())
    if words := tab.value(BROKEN_WORDS):
        yield f"on a phone, a word of {sheet.name} is broken: {words}"
    yield from tab.complaints()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a plan with at least one vehicle")
    parser.add_argument("--pdfs", type=Path, help="save the cards, the book and the longest sheet in this folder")
    args = parser.parse_args()
    with chromium() as tab:
        found = list(problems(tab, args.folder, args.pdfs))
    print("\n".join(found) or f"{args.folder}: every card fits its page")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
