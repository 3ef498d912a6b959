#!/usr/bin/env python3
"""Measures how little a plan changes from night to night, and prints a Markdown table with a column for each case.

A case is a folder with plan.toml, a PBF extract, depots.csv and a roads.csv whose rows have no `way`.
It is copied, never changed. Needs pyosmium.
"""

import argparse
import csv
import json
import math
import random
import shutil
import statistics
import subprocess
import tempfile
import time
import tomllib
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import osmium

Hop = tuple[tuple[float, float], ...]
SELECTORS = ("highway", "ref", "name")


@dataclass
class Case:
    folder: Path
    program: Path
    effort: str

    @property
    def config(self) -> dict[str, Any]:
        return tomllib.loads((self.folder / "plan.toml").read_text())

    def plan(self, out: str, *flags: str, effort: str = "") -> float:
        """Plans into a folder, and returns the seconds that it took."""
        command = [str(self.program), "plan", "plan.toml", "--effort", effort or self.effort, "--out", out, *flags]
        started = time.perf_counter()
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        if run.returncode:
            raise SystemExit(run.stderr)
        return time.perf_counter() - started

    def features(self, out: str, layer: str) -> list[Any]:
        return list(json.loads((self.folder / out / f"{layer}.geojson").read_text())["features"])

    def fleet(self, out: str) -> int:
        return len(self.features(out, "routes"))

    def route_bytes(self, out: str) -> list[bytes]:
        return [(self.folder / out / f"{layer}.geojson").read_bytes() for layer in ("routes", "steps")]

    def crews(self, out: str) -> dict[Hop, str]:
        """The vehicle that treats each pair of nodes, in each direction."""
        return {
            (tuple(start), tuple(end)): step["properties"]["vehicle"]
            for step in self.features(out, "steps")
            if step["properties"]["action"] == "treat"
            for start, end in pairwise(step["geometry"]["coordinates"])
        }

    def edit(self, rng: random.Random) -> None:
        """Gives one numbered or named road another priority or method, in a row of its own."""
        roads = [road["properties"] for road in self.features("out", "roads")]
        choices = {}
        for road in roads:
            if key := next((key for key in ("ref", "name") if road[key] and ";" not in road[key]), None):
                choices[road["highway"], key, road[key]] = road
        (highway, key, value), road = rng.choice(sorted(choices.items(), key=lambda choice: choice[0]))
        row = {"highway": highway, key: value, "priority": road["priority"], "method": road["method"]}
        column, section = rng.choice([("priority", "priorities"), ("method", "methods")])
        row[column] = rng.choice([name for name in self.config[section] if name != row[column]])

        path = self.folder / self.config["input"]["roads"]
        with path.open(newline="", encoding="utf-8") as file:
            rows = [old for old in csv.DictReader(file) if any(old.get(s, "") != row.get(s, "") for s in SELECTORS)]
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for each in [*rows, row] for name in each)))
            writer.writeheader()
            writer.writerows([*rows, row])

    def renumber(self) -> None:
        """Gives every OSM object another id, which also reverses their order."""
        path, top = self.folder / self.config["input"]["osm"], 1 << 40
        old = path.rename(path.with_name(f"old-{path.name}"))
        with osmium.SimpleWriter(path) as writer:
            for item in osmium.FileProcessor(old):
                if isinstance(item, osmium.osm.Node):
                    writer.add_node(item.replace(id=top - item.id))
                elif isinstance(item, osmium.osm.Way):
                    writer.add_way(item.replace(id=top - item.id, nodes=[top - node.ref for node in item.nodes]))
                elif isinstance(item, osmium.osm.Relation):
                    members = [(member.type, top - member.ref, member.role) for member in item.members]
                    writer.add_relation(item.replace(id=top - item.id, members=members))


def kept_share(before: dict[Hop, str], after: dict[Hop, str]) -> float:
    """Of the length treated before, the share that the same vehicle treats after."""

    def length(hop: Hop) -> float:
        (lon, lat), (next_lon, next_lat) = hop
        return math.hypot((next_lon - lon) * math.cos(math.radians(lat)), next_lat - lat)

    return sum(length(hop) for hop, crew in before.items() if after.get(hop) == crew) / sum(map(length, before))


def measure(case: Case, edits: int) -> dict[str, str]:
    fresh_seconds = case.plan("out", "--threads", "2")
    first = case.route_bytes("out")
    for threads in ("1", "2", "8"):
        case.plan(f"on-{threads}", "--threads", threads, effort="quick")
    same_on_threads = case.route_bytes("on-1") == case.route_bytes("on-2") == case.route_bytes("on-8")
    case.renumber()
    case.plan("out")
    same_renumbered = case.route_bytes("out") == first

    rng, shares, seconds = random.Random(0), [], []
    for _ in range(edits):
        before = case.crews("out")
        case.edit(rng)
        seconds.append(case.plan("out"))
        shares.append(kept_share(before, case.crews("out")))
    case.plan("fresh")
    return {
        "Fresh run": f"{fresh_seconds:.1f} s",
        "Run after one changed row, median and slowest": f"{statistics.median(seconds):.1f} s, {max(seconds):.1f} s",
        "Treated km that keep their vehicle, median and least": f"{statistics.median(shares):.1%}, {min(shares):.1%}",
        f"Vehicles after {edits} edits, and in a fresh plan": f"{case.fleet('out')}, {case.fleet('fresh')}",
        "Same bytes after renumbering every OSM id": "yes" if same_renumbered else "NO",
        "Same bytes on 1, 2 and 8 threads, at quick effort": "yes" if same_on_threads else "NO",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE")
    parser.add_argument("--plowplan", type=Path, default=Path(__file__).parents[1] / "target/release/plowplan")
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--edits", type=int, default=20)
    args = parser.parse_args()

    columns = []
    for source in args.cases:
        with tempfile.TemporaryDirectory() as folder:
            for file in filter(Path.is_file, source.iterdir()):
                shutil.copyfile(file, Path(folder, file.name))
            columns.append(measure(Case(Path(folder), args.plowplan.resolve(), args.effort), args.edits))
    print("| |", " | ".join(source.resolve().name for source in args.cases), "|")
    print("|---" * (len(columns) + 1) + "|")
    for figure in columns[0]:
        print(f"| {figure} |", " | ".join(column[figure] for column in columns), "|")


if __name__ == "__main__":
    main()
