#!/usr/bin/env python3
"""Measures plowplan on the smallest inputs and on crowded ones, for two tables of docs/benchmarks.md.

districts  cuts districts out of the cases in DATA, and counts those whose fleet and time are proven the least.
           Some are extracts of their own, and some a boundary on the whole map.
crowds     plans a made-up grid with thousands of depots or turn restrictions, and times it against its limit.
"""

import argparse
import csv
import json
import math
import random
import shutil
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

from benchmark import table
from benchmark_runs import timed

EXTRACTED_CASE, EXTRACTS_A_SIZE = "plzen", 6
BOUNDED_CASES, BOUNDARIES_A_SIZE = ["addison", "andorra", "maribor"], 2
DISTRICT_ROADS = [25, 50, 100]
GRID_SIDE = 80
BLOCK_DEGREES = 0.002
LIMIT_SECONDS = 10
RULES = Path(__file__).resolve().parent.parent / "config" / "czech.toml"
PLOUGHING = """
input = {{ osm = "map.osm", roads = "roads.csv", depots = "depots.csv" }}
vehicle = {{ shift_hours = {hours}, treat_kmh = 25, deadhead_kmh = 40, reload_minutes = 15, u_turn_seconds = 30 }}
priorities = {{ 1 = 24 }}
methods = {{ plow = {{}} }}
"""

Spot = tuple[int, int]
Point = tuple[float, float]
Line = list[Point]
Summary = dict[str, Any]


def plan(program: Path, config: Path, *flags: str) -> Summary:
    figures = timed([program, "plan", config, "--fresh", "--threads=2", *flags])
    return figures | dict(json.loads((config.parent / "out/summary.json").read_text()))


def open_case(program: Path, source: Path, folder: Path) -> tuple[list[Line], list[Point]]:
    """Copies a case, and returns its maintained roads and its depots."""
    shutil.copytree(source, folder, copy_function=shutil.copyfile).chmod(0o755)
    plan(program, folder / "plan.toml", "--time-limit=0.1")
    roads = json.loads((folder / "out/roads.geojson").read_text())["features"]
    depots = csv.DictReader((folder / "depots.csv").read_text().splitlines())
    lines = [[(lon, lat) for lon, lat in road["geometry"]["coordinates"]] for road in roads]
    return lines, [(float(depot["lon"]), float(depot["lat"])) for depot in depots]


def extracted(program: Path, data: Path, scratch: Path) -> Iterator[tuple[int, Summary]]:
    """Connected roads round a depot, ploughed in shifts that take two vehicles or three."""
    lines, depots = open_case(program, data / "cases" / EXTRACTED_CASE, scratch / "whole")
    (scratch / "roads.csv").write_text("highway,priority,method\nprimary,1,plow\n")
    for (index, depot), count in product(enumerate(depots[:EXTRACTS_A_SIZE]), DISTRICT_ROADS):
        left = sorted(lines, key=lambda line: min(math.dist(line[0], depot), math.dist(line[-1], depot)))
        gate = min(left[0][0], left[0][-1], key=lambda end: math.dist(end, depot))
        nodes, ways = {gate: 1}, []
        for number in range(1, 1 + count):
            line = left.pop(next(at for at, line in enumerate(left) if line[0] in nodes or line[-1] in nodes))
            refs = "".join(f'<nd ref="{nodes.setdefault(point, len(nodes) + 1)}"/>' for point in line)
            ways.append(f'<way id="{number}">{refs}<tag k="highway" v="primary"/></way>')
        points = [f'<node id="{number}" lon="{lon}" lat="{lat}"/>' for (lon, lat), number in nodes.items()]
        (scratch / "map.osm").write_text(f'<osm version="0.6">{"".join(points + ways)}</osm>')
        (scratch / "depots.csv").write_text(f"name,lon,lat,materials\nDepot,{gate[0]},{gate[1]},\n")
        config = scratch / "plan.toml"
        config.write_text(PLOUGHING.format(hours=24))
        work = plan(program, config, "--effort=quick")["treated_km"] / 25
        config.write_text(PLOUGHING.format(hours=work / (1.7, 2.5)[index % 2] + 0.25))
        yield count, plan(program, config)


def bounded(program: Path, data: Path, scratch: Path) -> Iterator[tuple[int, Summary]]:
    """The smallest square round a depot that holds so many roads whole, under the case's own rules."""
    for name in BOUNDED_CASES:
        lines, depots = open_case(program, data / "cases" / name, scratch / name)
        config = scratch / name / "plan.toml"
        config.write_text(config.read_text().replace("[input]", '[input]\nboundary = "district.geojson"'))
        for (lon, lat), count in product(depots[:BOUNDARIES_A_SIZE], DISTRICT_ROADS):
            reach = sorted(max(max(abs(x - lon), abs(y - lat)) for x, y in line) for line in lines)[count - 1]
            ring = [[lon + x * reach, lat + y * reach] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
            square = {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
            config.with_name("district.geojson").write_text(
                json.dumps({"type": "FeatureCollection", "features": [square]})
            )
            yield count, plan(program, config)


def districts(program: Path, data: Path, scratch: Path) -> None:
    rows = []
    for cut in (extracted, bounded):
        found = list(cut(program, data, scratch))
        for count in DISTRICT_ROADS:
            plans = [summary for roads, summary in found if roads == count]
            fleets = [summary["vehicles"] for summary in plans]
            proven = [sum(words in summary.get("proof", "") for summary in plans) for words in ("fewer", "time")]
            gap = median(100 * (summary["cycle_hours"] / summary["cycle_hours_lower_bound"] - 1) for summary in plans)
            rows.append([cut.__name__, count, len(plans), f"{min(fleets)} to {max(fleets)}", *proven, f"{gap:.1f}%"])
    table(["Cut", "Roads", "Districts", "Vehicles", "Fleet proven", "Time proven", "Hours over the bound"], rows)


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
