#!/usr/bin/env python3
"""Measures how authorities' layers are read, matched and imported, for the table in docs/benchmarks.md.

DATA holds layers/ and cases/. It needs GDAL's ogr2ogr.
"""

import argparse
import json
import math
import random
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

Point = tuple[float, float]
Json = dict[str, Any]

METRES_PER_DEGREE = 111_200
RULES = """
[vehicle]
shift_hours = 6.5
treat_kmh = 25
deadhead_kmh = 40
reload_minutes = 15
u_turn_seconds = 30
left_turn_seconds = 60
[priorities]
1 = 6.5
[methods]
sand.capacity_km = 190
salt.capacity_km = 75
"""
SUDBURY = """
[centreline]
name = "FULLSTREETNAME"
oneway = "ONEWAY"
only = { LIFECYCLESTATUS = "ACT" }
[columns]
route_name = ["priority", "method"]
[words]
"*Sand*" = ["1", "sand"]
"*Salt*" = ["1", "salt"]
"Plow*" = "treat"
"No Ac*" = "deadhead"
"Turn *" = "deadhead"
"""
GEORGETOWN = """
[columns]
plow = ["priority", "method"]
[words]
"3*" = ["1", "salt"]
"1*" = "none"
"2*" = "none"
"4*" = "none"
"5*" = "none"
"6*" = "none"
0 = "none"
"""


@dataclass
class Bench:
    program: Path
    data: Path
    scratch: Path

    def run(self, *arguments: object) -> float:
        began = time.monotonic()
        done = subprocess.run([self.program, *map(str, arguments)], capture_output=True, text=True, cwd=self.scratch)
        if done.returncode:
            raise RuntimeError(done.stderr[-2000:])
        return time.monotonic() - began

    def config(self, name: str, more: str = "", **inputs: object) -> Path:
        lines = "".join(f"{key} = {json.dumps(value, default=str)}\n" for key, value in inputs.items())
        path = self.scratch / f"{name}.toml"
        path.write_text(f"format = 2\n[input]\n{lines}{RULES}{more}")
        return path

    def json(self, name: str) -> Json:
        return dict(json.loads((self.scratch / name).read_text()))

    def write(self, name: str, features: list[Json]) -> Path:
        (self.scratch / name).write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return self.scratch / name

    def by_gdal(self, path: object) -> list[Json]:
        command = ["ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:4326", "-dim", "XY", "/vsistdout/", str(path)]
        return list(json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))["features"])

    def served(self, name: str, config: Path) -> None:
        self.run("plan", config, "--time-limit=4", "--out", name)
        summary = self.json(f"{name}/summary.json")
        share = 100 * (1 - summary["unserved_km"] / summary["maintained_km"])
        print(f"{name}: {share:.2f}% of {summary['maintained_km']:.0f} km served, {summary['matched_percent']} matched")

    def imported(self, name: str, config: Path, *arguments: object) -> None:
        seconds = self.run("import", config, *arguments, "--out", name)
        summary = self.json(f"{name}/summary.json")
        totals = summary["by_method"]["sand"]
        keys = ("vehicles", "treated_km", "deadhead_km", "unserved_km", "u_turns", "left_turns")
        print(
            f"{name}: {seconds:.1f} s, {summary['matched_percent']} matched, sand", {key: totals[key] for key in keys}
        )


def metres(a: Point, b: Point) -> float:
    return METRES_PER_DEGREE * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


def sudbury(bench: Bench) -> None:
    folder = bench.data / "layers/sudbury"
    inputs = {
        "centreline": folder / "centreline.gpkg",
        "roads": folder / "routes.gpkg",
        "depots": folder / "depots.gpkg",
    }
    config = bench.config("sudbury", SUDBURY, **inputs)
    bench.served("sudbury", config)
    bench.imported("routes", config, folder / "routes.gpkg", "--by=route_name")
    driven = [folder / "driven.gpkg", "--by=route_name", "--order=Order_"]
    bench.imported("driven", config, *driven)
    bench.imported("driven-with-action", config, *driven, "--action=Activity")
    bench.imported("driven-on-osm", bench.data / "cases/sudbury/plan.toml", *driven)


def scaling(bench: Bench) -> None:
    def moved(coordinates: list[Any], east: float) -> list[Any]:
        is_point = isinstance(coordinates[0], float)
        return [coordinates[0] + east, coordinates[1]] if is_point else [moved(part, east) for part in coordinates]

    def copy(feature: Json, number: int) -> Json:
        return feature | {
            "geometry": feature["geometry"] | {"coordinates": moved(feature["geometry"]["coordinates"], 1.5 * number)}
        }

    folder = bench.data / "layers/sudbury"
    layers = {
        key: bench.by_gdal(folder / f"{name}.gpkg") for key, name in (("centreline", "centreline"), ("roads", "routes"))
    }
    for copies in (1, 10):
        inputs = {
            key: bench.write(
                f"{key}.geojson",
                [copy(f, n) for n in range(copies) for f in features if f["geometry"] and f["geometry"]["coordinates"]],
            )
            for key, features in layers.items()
        }
        config = bench.config("copies", SUDBURY, depots=folder / "depots.gpkg", **inputs)
        print(f"check of {copies} x Sudbury: {bench.run('check', config):.1f} s")


def others(bench: Bench) -> None:
    layers = bench.data / "layers"
    streets = layers / "georgetown/SnowRemovalPrioritization.zip"
    (bench.scratch / "yard.csv").write_text("name,lon,lat,materials\nYard,-84.5588,38.2098,salt\n")
    bench.served(
        "georgetown", bench.config("georgetown", GEORGETOWN, centreline=streets, roads=streets, depots="yard.csv")
    )

    (bench.scratch / "yard.csv").write_text("name,lon,lat,materials\nYard,-89.5043,43.0972,sand\n")
    (bench.scratch / "all.csv").write_text("highway,priority,method\nresidential,1,sand\ntertiary,1,sand\n")
    config = bench.config("middleton", osm=layers / "middleton/middleton.osm.pbf", roads="all.csv", depots="yard.csv")
    bench.imported("middleton", config, *sorted((layers / "middleton").glob("*.gpkg")))

    # Far from any road, each line is published whole as a doubt.
    lines = layers / "manchester/Carriageway.zip"
    words = '[columns]\nPriority = ["priority", "method"]\n[words]\n' + "".join(
        f'"{word}" = ["1", "salt"]\n'
        for word in {f["properties"]["Priority"] for f in bench.by_gdal(f"/vsizip/{lines}")}
        if word
    )
    config = bench.config(
        "manchester", words, osm=layers / "middleton/middleton.osm.pbf", roads=lines, depots="yard.csv"
    )
    bench.run("network", config, "--out", "manchester")
    theirs = bench.by_gdal(f"/vsizip/{lines}")
    pairs = [
        (f["geometry"], theirs[f["properties"]["feature"] - 1]["geometry"])
        for f in bench.json("manchester/doubts.geojson")["features"]
    ]
    offsets = [metres(a["coordinates"][0], b["coordinates"][0]) for a, b in pairs if b["type"] == "LineString"]
    print(f"manchester: {len(offsets)} lines, at most {max(offsets):.2f} m from GDAL's")


def redrawn(bench: Bench) -> None:
    def maintained(config: Path, name: str) -> dict[frozenset[Point], float]:
        bench.run("network", config, "--out", name)
        roads = [f for f in bench.json(f"{name}/network.geojson")["features"] if f["properties"]["priority"]]
        bench.write(f"{name}.geojson", roads)
        hops = [hop for road in roads for hop in pairwise(map(tuple, road["geometry"]["coordinates"]))]
        return {frozenset(hop): metres(*hop) for hop in hops}

    def shift(lat: float) -> Point:
        angle, degrees = rng.uniform(0, math.tau), rng.uniform(0, 8) / METRES_PER_DEGREE
        return degrees * math.cos(angle) / math.cos(math.radians(lat)), degrees * math.sin(angle)

    rng = random.Random(1)
    for case in ("addison", "prague"):
        source = bench.data / "cases" / case
        truth = maintained(source / "plan.toml", case)
        simple = ["ogr2ogr", "-f", "GeoJSON", "-simplify", str(3 / METRES_PER_DEGREE), "/vsistdout/", f"{case}.geojson"]
        for manner in ("each point", "each line", "all alike"):
            lines = json.loads(subprocess.check_output(simple, cwd=bench.scratch))["features"]
            for line in lines:
                points = line["geometry"]["coordinates"]
                whole = shift(points[0][1]) if manner == "each line" else (0, 8 / METRES_PER_DEGREE)
                moves = [shift(lat) if manner == "each point" else whole for _, lat in points]
                line["geometry"]["coordinates"] = [
                    [p[0] + m[0], p[1] + m[1]] for p, m in zip(points, moves, strict=True)
                ]
                line["properties"] = {key: line["properties"][key] for key in ("priority", "method")}
            text = re.sub(r'^(osm|depots) = "', rf"\g<0>{source}/", (source / "plan.toml").read_text(), flags=re.M)
            text = re.sub(r"^roads = .*", f'roads = "{bench.write("lines.geojson", lines)}"', text, flags=re.M)
            (bench.scratch / "redrawn.toml").write_text(text)
            found = maintained(bench.scratch / "redrawn.toml", "redrawn")
            both = sum(length for hop, length in found.items() if hop in truth)
            shares = (100 * both / sum(roads.values()) for roads in (truth, found))
            print("{}, moving {}: {:.2f}% found, {:.2f}% right".format(case, manner, *shares))


def main() -> None:
    suites = {suite.__name__: suite for suite in (sudbury, scaling, others, redrawn)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--suites", nargs="*", choices=suites, default=list(suites))
    parser.add_argument("--plowplan", type=Path, default=Path(__file__).parent.parent / "target/release/plowplan")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.suites:
            suites[name](Bench(options.plowplan.resolve(), options.data.resolve(), Path(scratch)))


if __name__ == "__main__":
    main()
