#!/usr/bin/env python3
"""Drive a plan's longest route through the cab in headless Chromium, with a noisy position each second.

The server is stopped once the page has loaded, and the page is reloaded halfway. Wrong turns are taken afterwards.
"""

import argparse
import bisect
import csv
import json
import math
import random
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from browser import NEXT_FRAME, PHONE, Tab, chromium

Place = tuple[float, float]
METRES_PER_DEGREE = 111_195
NOISE_METRES = 5
LEAST_SHARE = 0.99
NOTICE_SECONDS = 20
WRONG_TURNS = 40
WRONG_METRES_PER_SECOND = 7
# A road that keeps this near the route cannot be told from it.
ALONGSIDE_METRES = 30
# An instruction that comes earlier than this is no help.
EARLIEST_METRES = 300
# Stands in for the phone's receiver, its voice and its downloads.
PHONE_PARTS = """
navigator.geolocation.watchPosition = (listener) => ((self.deliver = listener), 1);
self.heard = [];
speechSynthesis.speak = ({ text }) => heard.push([self.fixNumber, text]);
URL.createObjectURL = (blob) => ((self.saved = blob), "#");
HTMLAnchorElement.prototype.click = () => {};
self.feed = (fixes) => {
  heard.length = 0;
  fixes.forEach(([longitude, latitude, timestamp], number) => {
    self.fixNumber = number;
    deliver({ timestamp, coords: { longitude, latitude, accuracy: 10 } });
  });
  return heard;
};
"""


def between(a: Place, b: Place) -> float:
    return METRES_PER_DEGREE * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


class Line:
    def __init__(self, places: list[Place]) -> None:
        self.places = places
        self.metres = [0.0, *accumulate(between(a, b) for a, b in pairwise(places))]
        self.length = self.metres[-1]

    def at(self, metres: float) -> Place:
        index = min(max(bisect.bisect(self.metres, metres), 1), len(self.places) - 1)
        (x, y), (to_x, to_y) = self.places[index - 1 : index + 1]
        share = min((metres - self.metres[index - 1]) / (self.metres[index] - self.metres[index - 1] or 1), 1)
        return x + share * (to_x - x), y + share * (to_y - y)


class Step(NamedTuple):
    line: Line
    seconds: tuple[float, float]


class Route:
    """The truth, from the plan's data files."""

    def __init__(self, folder: Path) -> None:
        by_vehicle: dict[str, list[Step]] = defaultdict(list)
        self.exits: dict[Place, dict[Place, Line]] = defaultdict(dict)
        for feature in json.loads((folder / "steps.geojson").read_text(encoding="utf-8"))["features"]:
            own, line = feature["properties"], Line([(x, y) for x, y in feature["geometry"]["coordinates"]])
            by_vehicle[own["vehicle"]].append(Step(line, (60 * own["start_minutes"], 60 * own["end_minutes"])))
            self.exits[line.places[0]][line.places[1]] = line
        self.vehicle, self.steps = max(by_vehicle.items(), key=lambda item: sum(s.line.length for s in item[1]))
        self.line = Line([place for step in self.steps for place in step.line.places])
        self.starts = [0.0, *accumulate(step.line.length for step in self.steps)]
        with (folder / "timetable.csv").open(encoding="utf-8-sig") as file:
            rows = [row for row in csv.DictReader(file) if row["vehicle"].lstrip("'") == self.vehicle.lstrip("'")]
        # The lengths are rounded, so each line is put at the nearest start of a step.
        self.turns = [0.0]
        for row in rows[:-1]:
            rough = self.turns[-1] + 1000 * float(row["length_km"])
            self.turns.append(min(self.starts, key=lambda start: abs(start - rough)))

    def metres_each_second(self) -> list[float]:
        knots = Line([(0, 0)])
        knots.metres = [0.0] + [second for step in self.steps for second in step.seconds]
        knots.places += [(metres, 0) for pair in pairwise(self.starts) for metres in pair]
        return [knots.at(second)[0] for second in range(int(knots.metres[-1]) + 5)]

    def wrong_way(self, index: int) -> Line | None:
        """Leaves by another road than this step's, and does not come back for a while."""
        places = self.steps[index - 1].line.places[-2:]
        avoided = {place for step in self.steps[max(index - 2, 0) : index + 6] for place in step.line.places}
        while Line(places[1:]).length < 2 * NOTICE_SECONDS * WRONG_METRES_PER_SECOND:
            free = [line for line in self.exits[places[-1]].values() if avoided.isdisjoint(line.places[1:])]
            if not free:
                return None
            places += free[0].places[1:]
            avoided.update(places)
        return Line(places[1:])


class Cab:
    def __init__(self, tab: Tab, pictures: Path | None) -> None:
        self.tab, self.pictures = tab, pictures
        self.noise, self.clock = random.Random(1), time.time()

    def wait_for(self, condition: str) -> None:
        for _ in range(600):
            if self.tab.value(f"Boolean({condition})"):
                return
            time.sleep(0.05)
        raise RuntimeError(f"the page never had {condition}")

    def text(self, element: str) -> str:
        return str(self.tab.value(f"{NEXT_FRAME}.then(() => document.getElementById('{element}').textContent)"))

    def message(self, name: str) -> str:
        return str(self.tab.value(f"plowplanPage.words.messages['{name}'].split('{{')[0]"))

    def click(self, selector: str, index: int = 0) -> None:
        self.tab.value(f"document.querySelectorAll('{selector}')[{index}].click()")

    def drive(self, places: list[Place]) -> list[tuple[int, str]]:
        """What is said, and at which of the places."""
        fixes = []
        for lon, lat in places:
            east, north = (self.noise.gauss(0, NOISE_METRES) / METRES_PER_DEGREE for _ in range(2))
            self.clock += 1
            fixes.append([lon + east / math.cos(math.radians(lat)), lat + north, 1000 * self.clock])
        heard: Any = self.tab.value(f"feed({json.dumps(fixes)})")
        return [(number, text) for number, text in heard]

    def picture(self, name: str) -> None:
        if self.pictures:
            self.tab.value(NEXT_FRAME)
            self.tab.save_picture(self.pictures / f"{name}.png")


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass

    def end_headers(self) -> None:
        # Only the service worker may keep the page alive.
        self.send_header("Cache-Control", "no-store")
        super().end_headers()


@contextmanager
def serving(folder: Path) -> Iterator[str]:
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=str(folder))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def whole_route(cab: Cab, route: Route, url: str) -> Iterator[str]:
    metres = route.metres_each_second()
    half = len(metres) // 2
    heard = [(metres[fix], text) for fix, text in cab.drive([route.line.at(at) for at in metres[:half]])]
    cab.picture("driving")
    cab.tab.open(url)
    cab.wait_for("self.deliver")
    cab.click("#sound")
    heard += [(metres[half + fix], text) for fix, text in cab.drive([route.line.at(at) for at in metres[half:]])]

    spoken: Any = cab.tab.value("plowplanRoute.lines.map((line) => line.spoken)")
    given, unheard = 0, heard
    for text, turn in zip(spoken, route.turns, strict=True):
        calls = (
            i
            for i, (at, said) in enumerate(unheard)
            if said.startswith(text) and 0 <= turn - at + 1e-6 < EARLIEST_METRES
        )
        if (call := next(calls, None)) is not None:
            given, unheard = given + 1, unheard[call + 1 :]
    alarms = [at for at, said in heard if said.startswith((cab.message("cab-off-route"), cab.message("cab-skipped")))]
    print(f"{route.vehicle}, {route.line.length / 1000:.0f} km: {given} of {len(spoken)} instructions in time")
    if given < LEAST_SHARE * len(spoken):
        yield "too few instructions were given"
    if alarms:
        yield f"false alarms at {[round(at) for at in alarms]} m"
    cab.text("way")
    if cab.tab.value("document.getElementById('again').hidden"):
        yield "the route was not followed to its end"
    cab.click("#save-log")
    log = str(cab.tab.value("saved.text()"))
    if cab.pictures:
        (cab.pictures / "drive.csv").write_text(log, encoding="utf-8", newline="")
    if len(list(csv.DictReader(log.splitlines()))) < len(metres) // 4:
        yield "the log lacks part of the drive"


def wrong_turns(cab: Cab, route: Route) -> Iterator[str]:
    ways = [(index, way) for index in range(1, len(route.steps)) if (way := route.wrong_way(index))]
    depots = [turn for turn, following in pairwise([*route.turns, route.turns[-1]]) if turn == following]
    ways = [(index, way) for index, way in ways if all(abs(route.starts[index] - at) > 100 for at in [0, *depots])]
    alongside = 0
    alarms, delays = (cab.message("cab-off-route"), cab.message("cab-skipped")), []
    for index, way in random.Random(1).sample(ways, min(WRONG_TURNS, len(ways))):
        junction = route.starts[index]
        line = bisect.bisect(route.turns, junction - 100) - 1
        cab.click("#open-menu")
        cab.click("#lines button", line)
        cab.drive([route.line.at(at) for at in range(int(route.turns[line]), int(junction), WRONG_METRES_PER_SECOND)])
        out = [way.at(WRONG_METRES_PER_SECOND * second) for second in range(2 * NOTICE_SECONDS)]
        delays.append(next((fix for fix, said in cab.drive(out) if said.startswith(alarms)), len(out)))
        place = out[NOTICE_SECONDS - 4]
        apart = min(between(place, route.line.at(junction + metres)) for metres in range(0, 200, 4))
        alongside += delays[-1] > NOTICE_SECONDS and apart < ALONGSIDE_METRES
        if len(delays) == 1:
            cab.click("#night")
            cab.picture("wrong-turn")
            onward = [route.line.at(junction + metres) for metres in range(0, 150, WRONG_METRES_PER_SECOND)]
            if cab.message("cab-on-route") not in [said for _, said in cab.drive(out[::-1] + onward)]:
                yield "the truck was not found again after a wrong turn"
    if not delays:
        yield "the route has no junction at which to go wrong"
        return
    timely = sum(delay <= NOTICE_SECONDS for delay in delays)
    print(f"{timely} of {len(delays)} wrong turns noticed in time, in a median {sorted(delays)[len(delays) // 2]} s")
    print(f"{alongside} of the others kept within {ALONGSIDE_METRES} m of the route")
    if timely + alongside < len(delays):
        yield f"a wrong turn was not noticed within {NOTICE_SECONDS} s"


def problems(cab: Cab, folder: Path) -> Iterator[str]:
    route, tab = Route(folder), cab.tab
    tab.call("Emulation.setDeviceMetricsOverride", **PHONE)
    tab.call("Page.addScriptToEvaluateOnNewDocument", source=PHONE_PARTS)
    with serving(folder / "cab") as url:
        tab.open(url)
        cab.wait_for("navigator.serviceWorker.controller")
    tab.open(url)
    cab.picture("trucks")
    names: Any = tab.value("[...document.querySelectorAll('#choices b')].map((name) => name.textContent)")
    cab.click("#choices button", names.index(route.vehicle))
    cab.wait_for("self.deliver")
    cab.click("#close-menu")
    first = cab.text("way")
    cab.click("#forward")
    if cab.text("way") == first:
        yield "the page does not step on by hand"
    cab.click("#other-truck")
    cab.wait_for("!self.deliver && document.querySelector('#choices button')")
    cab.click("#choices button", names.index(route.vehicle))
    cab.wait_for("self.deliver")
    cab.click("#close-menu")
    yield from whole_route(cab, route, url)
    yield from wrong_turns(cab, route)
    cab.click("#open-menu")
    cab.picture("menu")
    if tab.value(f"document.documentElement.scrollWidth > {PHONE['width']} || document.querySelector('img')"):
        yield "the page is wider than a phone, or holds markup from a name"
    yield from tab.complaints()
    yield from (f"request: {other}" for other in tab.requests() if not other.startswith((url, "data:")))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a plan with at least one vehicle")
    parser.add_argument("--save", type=Path, help="save pictures of the page, and its log, in this folder")
    args = parser.parse_args()
    with chromium() as tab:
        found = list(problems(Cab(tab, args.save), args.folder))
    print("\n".join(found) or f"{args.folder}: the cab follows the route")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
