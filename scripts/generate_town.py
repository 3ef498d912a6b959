#!/usr/bin/env python3
"""Writes the layers of the made-up town: a careless centreline, a depot, and the routes that are driven today."""

import json
import random
import sys
from itertools import product
from pathlib import Path
from typing import Any

Point = tuple[float, float]
Feature = dict[str, Any]

BLOCK_M, SIDE = 400, 6
ORIGIN = (500_000, 5_540_000)
NAMES = ["Alder", "Birch", "Cedar", "Hazel", "Larch", "Maple"]


def feature(kind: str, coordinates: object, **properties: object) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def corner(east: int, north: int, slip: float, rng: random.Random) -> Point:
    x, y = (
        start + BLOCK_M * blocks + rng.uniform(-slip, slip) for start, blocks in zip(ORIGIN, (east, north), strict=True)
    )
    return round(x, 1), round(y, 1)


def layers(rng: random.Random) -> dict[str, list[Feature]]:
    streets, routes = [], []
    for row, step, runs_east in product(range(SIDE), range(SIDE - 1), (True, False)):
        ends = [(along, row) if runs_east else (row, along) for along in (step, step + 1)]
        is_main = row == 2
        name = f"{NAMES[row]} {'Street' if runs_east else 'Avenue'}"
        line = [corner(*end, 0.6, rng) for end in ends]
        kind, snow = ("Arterial", "A") if is_main else ("Local", "B")
        streets.append(feature("LineString", line, STREET=name, CLASS=kind, SNOW=snow, STATUS="ACT"))
        # Today's routes come from another survey, and have forgotten the last street.
        if row < SIDE - 1 or not runs_east:
            route = "Main" if is_main else ["West", "East"][ends[0][0] >= SIDE // 2]
            routes.append(feature("LineString", [corner(*end, 5, rng) for end in ends], ROUTE=route))
    planned = [corner(0, 0, 0, rng), corner(-1, 0, 0, rng)]
    streets.append(feature("LineString", planned, STREET="New Street", CLASS="Local", SNOW=None, STATUS="PLANNED"))
    return {"streets": streets, "routes": routes, "depots": [feature("Point", corner(2, 2, 0, rng), NAME="Yard")]}


def main(folder: Path) -> None:
    crs = json.dumps({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25833"}})
    for name, features in layers(random.Random(1)).items():
        lines = ",\n".join(map(json.dumps, features))
        text = f'{{"type": "FeatureCollection", "crs": {crs}, "features": [\n{lines}\n]}}\n'
        (folder / f"{name}.geojson").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
