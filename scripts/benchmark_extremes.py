#!/usr/bin/env python3
"""Measures plowplan on the smallest inputs and on crowded ones, for two tables of docs/benchmarks.md.

districts  cuts districts out of the cases in DATA, and counts those whose fleet and time are proven the least.
crowds     plans a made-up grid with thousands of depots or turn restrictions, and times it against its limit.
"""

import argparse
import csv
import json
import random
import shutil
import tempfile
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

from benchmark import table
from benchmark_runs import timed

CASES = ["plzen", "addison", "andorra", "maribor"]
DISTRICT_ROADS = [25, 50, 100]
DEPOTS_A_CASE = 2
GRID_SIDE = 80
BLOCK_DEGREES = 0.002
LIMIT_SECONDS = 10
RULES = Path(__file__).resolve().parent.parent / "config" / "czech.toml"

Spot = tuple[int, int]


def plan(program: Path, config: Path, *flags: str) -> dict[str, Any]:
    figures = timed([program, "plan", config, "--fresh", "--threads=2", *flags])
    return figures | dict(json.loads((config.parent / "out/summary.json").read_text()))


def square_round(lon: float, lat: float, lines: list[list[list[float]]], count: int) -> str:
    """The smallest square that holds so many of the lines whole, as GeoJSON."""
    reach = sorted(max(max(abs(x - lon), abs(y - lat)) for x, y in line) for line in lines)[count - 1]
    ring = [[lon + east * reach, lat + north * reach] for east, north in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


def districts(program: Path, data: Path, scratch: Path) -> None:
    summaries: dict[int, list[dict[str, Any]]] = {count: [] for count in DISTRICT_ROADS}
    for name in CASES:
        folder = shutil.copytree(data / "cases" / name, scratch / name, copy_function=shutil.copyfile)
        folder.chmod(0o755)
        config = folder / "plan.toml"
        plan(program, config, "--time-limit=0.1")
        roads = json.loads((folder / "out/roads.geojson").read_text())["features"]
        lines = [road["geometry"]["coordinates"] for road in roads]
        config.write_text(config.read_text().replace("[input]", '[input]\nboundary = "district.geojson"'))
        depots = list(csv.DictReader((folder / "depots.csv").read_text().splitlines()))[:DEPOTS_A_CASE]
        for depot, count in product(depots, DISTRICT_ROADS):
            square = square_round(float(depot["lon"]), float(depot["lat"]), lines, count)
            (folder / "district.geojson").write_text(square)
            summaries[count].append(plan(program, config))

    def row(count: int, plans: list[dict[str, Any]]) -> list[Any]:
        fleets = [summary["vehicles"] for summary in plans]
        proven = [sum(words in summary.get("proof", "") for summary in plans) for words in ("fewer vehicles", "time")]
        return [count, len(plans), f"{min(fleets)} to {max(fleets)}", *proven, median(s["seconds"] for s in plans)]

    header = ["Roads", "Districts", "Vehicles", "Fleet proven", "Time proven", "Median seconds"]
    table(header, [row(count, plans) for count, plans in summaries.items()])


def grid_osm(restrictions: int, rng: random.Random) -> str:
    """Each block's side is a way. Half of the restrictions are via a node, and half via a way."""
    nodes = {spot: number for number, spot in enumerate(product(range(GRID_SIDE), repeat=2), 1)}
    sides = [((x, y), end) for x, y in nodes for end in ((x + 1, y), (x, y + 1)) if end in nodes]
    ways = {frozenset(side): number for number, side in enumerate(sides, 1)}
    parts = [f'<node id="{n}" lon="{x * BLOCK_DEGREES}" lat="{y * BLOCK_DEGREES}"/>' for (x, y), n in nodes.items()]
    for number, (start, end) in enumerate(sides, 1):
        refs = f'<nd ref="{nodes[start]}"/><nd ref="{nodes[end]}"/>'
        parts.append(f'<way id="{number}">{refs}<tag k="highway" v="tertiary"/></way>')

    def member(role: str, *spots: Spot) -> str:
        kind, ref = ("node", nodes[spots[0]]) if len(spots) == 1 else ("way", ways[frozenset(spots)])
        return f'<member type="{kind}" ref="{ref}" role="{role}"/>'

    inner = list(product(range(2, GRID_SIDE - 2), repeat=2))
    for number, (x, y) in enumerate(rng.sample(inner, restrictions), 1):
        via = [(x, y), (x + 1, y)][: 1 + number % 2]
        members = member("from", (x - 1, y), (x, y)) + member("via", *via) + member("to", via[-1], (via[-1][0], y + 1))
        tags = '<tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/>'
        parts.append(f'<relation id="{number}">{members}{tags}</relation>')
    return f'<osm version="0.6">{"".join(parts)}</osm>'


def crowds(program: Path, _data: Path, scratch: Path) -> None:
    rules = RULES.read_text(encoding="utf-8").replace("region.osm.pbf", "grid.osm")
    (scratch / "plan.toml").write_text(rules, encoding="utf-8")
    (scratch / "roads.csv").write_text("highway,priority,method\ntertiary,2,chemical\n")
    rows = []
    for depots, restrictions in ((4, 0), (5000, 0), (4, 5000), (5000, 5000)):
        rng = random.Random(1)
        (scratch / "grid.osm").write_text(grid_osm(restrictions, rng))
        spots = enumerate(rng.sample(list(product(range(GRID_SIDE), repeat=2)), depots))
        lines = [f"D{number},{x * BLOCK_DEGREES:.4f},{y * BLOCK_DEGREES:.4f},chemical\n" for number, (x, y) in spots]
        (scratch / "depots.csv").write_text("".join(["name,lon,lat,materials\n", *lines]))
        summary = plan(program, scratch / "plan.toml", f"--time-limit={LIMIT_SECONDS}")
        rows.append([depots, restrictions, LIMIT_SECONDS, *(summary[k] for k in ("seconds", "memory_mb", "vehicles"))])
    table(["Depots", "Restrictions", "Limit", "Seconds", "MB", "Vehicles"], rows)


def main() -> None:
    suites = {"districts": districts, "crowds": crowds}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--suites", nargs="*", choices=suites, default=list(suites))
    parser.add_argument("--plowplan", type=Path, default=Path(__file__).parents[1] / "target/release/plowplan")
    options = parser.parse_args()
    for name in options.suites:
        with tempfile.TemporaryDirectory() as scratch:
            suites[name](options.plowplan, options.data, Path(scratch))


if __name__ == "__main__":
    main()
