"""A case on disk, and what a winter does to its files."""

import csv
import json
import math
import random
import shutil
import subprocess
import time
import tomllib
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

import osmium

Hop = tuple[tuple[float, float], ...]
Row = dict[str, object]
Item = osmium.osm.Node | osmium.osm.Way | osmium.osm.Relation
FIRST_DAY = date(2030, 11, 30)
LONGEST_CLOSURE, LONGEST_REPAIR = timedelta(7), timedelta(4)
BUS_ROADS = 5
MAP_EDITS = [{"oneway": "yes"}, {"maxweight": "3.5"}, {"access": "private"}, {"highway": "unclassified"}]


@dataclass
class Case:
    folder: Path
    program: Path
    effort: str

    @property
    def config(self) -> dict[str, Any]:
        return tomllib.loads((self.folder / "plan.toml").read_text())

    def input(self, key: str) -> Path:
        return self.folder / str(self.config["input"][key])

    def run(self, *words: str) -> None:
        run = subprocess.run([self.program, *words], cwd=self.folder, capture_output=True, text=True, check=False)
        if run.returncode:
            raise SystemExit(f"plowplan {' '.join(words)}\n{run.stdout}{run.stderr}")

    def plan(self, day: date) -> float:
        """Plans and verifies, and returns the seconds that planning took."""
        started = time.perf_counter()
        self.run("plan", "plan.toml", f"--effort={self.effort}", f"--date={day}")
        seconds = time.perf_counter() - started
        self.run("verify", "plan.toml", "out")
        return seconds

    def summary(self) -> dict[str, Any]:
        return dict(json.loads((self.folder / "out/summary.json").read_text()))

    def features(self, layer: str, out: str = "out") -> list[Any]:
        return list(json.loads((self.folder / out / f"{layer}.geojson").read_text())["features"])

    def routes(self, out: str = "out") -> dict[str, list[tuple[Hop, str]]]:
        """Each pair of nodes that each vehicle drives, and what it does there."""
        routes: dict[str, list[tuple[Hop, str]]] = defaultdict(list)
        for step in self.features("steps", out):
            about, points = step["properties"], map(tuple, step["geometry"]["coordinates"])
            routes[about["vehicle"]] += [(hop, about["action"]) for hop in pairwise(points)]
        return routes

    def crews(self, out: str = "out") -> dict[Hop, str]:
        return {hop: name for name, route in self.routes(out).items() for hop, action in route if action == "treat"}

    def rewrite_map(self, change: Callable[[Item], object]) -> None:
        path = self.input("osm")
        old = path.rename(path.with_name(f"old-{path.name}"))
        with osmium.SimpleWriter(path) as writer:
            for item in osmium.FileProcessor(old):
                if isinstance(item, Item):
                    writer.add(change(item))

    def renumber(self) -> None:
        """Gives every OSM object another id, which also reverses their order."""
        top = 1 << 40

        def renumbered(item: Item) -> object:
            if isinstance(item, osmium.osm.Way):
                return item.replace(id=top - item.id, nodes=[top - node.ref for node in item.nodes])
            if isinstance(item, osmium.osm.Relation):
                return item.replace(id=top - item.id, members=[(m.type, top - m.ref, m.role) for m in item.members])
            return item.replace(id=top - item.id)

        self.rewrite_map(renumbered)


class Season:
    """Starts from a planned case, and fixes its fleet at the trucks of that plan."""

    def __init__(self, case: Case, rng: random.Random) -> None:
        self.case, self.rng = case, rng
        self.roads = case.features("roads")
        classes = {road["properties"]["highway"] for road in self.roads}
        ways = osmium.FileProcessor(case.input("osm"), osmium.osm.WAY)
        self.ways = [way.id for way in ways if way.tags.get("highway") in classes]
        self.first_map = shutil.copyfile(case.input("osm"), case.folder / "first-map")
        with case.input("fleet").open(newline="", encoding="utf-8") as file:
            rows = {row["name"]: row for row in csv.DictReader(file)}
        names = [route["properties"]["vehicle"] for route in case.features("routes")]
        self.trucks = {name: rows[name.rsplit("-", 1)[0]] | {"name": name, "count": "1"} for name in names}
        self.back_on = dict.fromkeys(names, FIRST_DAY)
        self.closures: list[Row] = []
        self.bus_routes: dict[str, Row] = {}
        # The chance of each event on one day.
        self.chances = {self.close: 0.4, self.break_down: 0.15, self.add_bus_route: 0.1, self.edit_map: 0.1}
        self.counts = dict.fromkeys(self.chances, 0)

        config, tables = case.folder / "plan.toml", '[input]\nclosures = "closures.csv"\nexceptions = "buses.csv"'
        config.write_text(config.read_text().replace("[input]", tables))
        self.write_tables(FIRST_DAY)
        case.plan(FIRST_DAY)

    def pass_day(self, day: date) -> None:
        for event, chance in self.chances.items():
            if self.rng.random() < chance:
                event(day)
                self.counts[event] += 1
        self.write_tables(day)

    def undo(self, day: date) -> date:
        """Returns a day on which all is as at first. The closures stay in their table, as they would."""
        self.bus_routes.clear()
        shutil.copyfile(self.first_map, self.case.input("osm"))
        day += max(LONGEST_CLOSURE, LONGEST_REPAIR)
        self.write_tables(day)
        return day

    def close(self, day: date) -> None:
        road, last_day = self.rng.choice(self.roads), day + LONGEST_CLOSURE * self.rng.random()
        self.closures.append({"first_day": day, "last_day": last_day, "reason": "Works", "wkt": wkt(road)})

    def break_down(self, day: date) -> None:
        self.back_on[self.rng.choice(list(self.trucks))] = day + timedelta(self.rng.randint(1, LONGEST_REPAIR.days))

    def add_bus_route(self, _day: date) -> None:
        """The roads of one priority that lie nearest to a place move up to the next more urgent one."""
        hours = self.case.config["priorities"]
        ranks = sorted(hours, key=hours.get)
        first = self.rng.choice([road for road in self.roads if road["properties"]["priority"] != ranks[0]])
        was, place = first["properties"]["priority"], first["geometry"]["coordinates"][0]
        alike = [road for road in self.roads if road["properties"]["priority"] == was]
        for road in sorted(alike, key=lambda road: math.dist(road["geometry"]["coordinates"][0], place))[:BUS_ROADS]:
            self.bus_routes[wkt(road)] = {"priority": ranks[ranks.index(was) - 1], "wkt": wkt(road)}

    def edit_map(self, _day: date) -> None:
        way, tags = self.rng.choice(self.ways), self.rng.choice(MAP_EDITS)
        self.case.rewrite_map(lambda it: it.replace(tags=dict(it.tags) | tags) if it.is_way() and it.id == way else it)

    def write_tables(self, day: date) -> None:
        trucks: list[Row] = [
            row | {"available": "yes" if self.back_on[name] <= day else "no"} for name, row in self.trucks.items()
        ]
        write_table(self.case.input("fleet"), list(trucks[0]), trucks)
        write_table(self.case.input("closures"), ["first_day", "last_day", "reason", "wkt"], self.closures)
        write_table(self.case.input("exceptions"), ["priority", "wkt"], list(self.bus_routes.values()))


def wkt(road: dict[str, Any]) -> str:
    return f"LINESTRING ({', '.join(f'{lon} {lat}' for lon, lat in road['geometry']['coordinates'])})"


def write_table(path: Path, columns: list[str], rows: list[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        writer.writerows(rows)


def kept_share(before: dict[Hop, str], after: dict[Hop, str]) -> float:
    """Of the length treated before, the share that the same vehicle treats after."""

    def length(hop: Hop) -> float:
        (lon, lat), (next_lon, next_lat) = hop
        return math.hypot((next_lon - lon) * math.cos(math.radians(lat)), next_lat - lat)

    return sum(length(hop) for hop, crew in before.items() if after.get(hop) == crew) / sum(map(length, before))
