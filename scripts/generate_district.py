#!/usr/bin/env python3
"""Writes a made-up district, ready for `plowplan plan`: an extract, its two tables and a config.

At scale 1 it has about 600 km of maintained road and three depots. The same seed and scale give the same map.
"""

import argparse
import gzip
import math
import random
from dataclasses import dataclass, field
from itertools import pairwise, product
from pathlib import Path

Village = tuple[int, int]  # column and row
Point = tuple[float, float]  # kilometres east and north

SIDE = 12  # villages along the side of one district
SPACING_KM = 2.8
ORIGIN = (14.0, 49.0)
KM_PER_DEGREE = (73.0, 111.2)
DEPOTS = [(2, 2), (10, 4), (4, 10)]  # in each district, all on numbered roads
ROUNDABOUT_KM = 0.025
STARTS = ["Ash", "Birch", "Cold", "Deer", "Elm", "Fox", "High", "Mill", "Oak", "Red", "Stone", "Wolf"]
ENDS = ["bank", "bridge", "brook", "cliff", "dale", "field", "ford", "hill", "ley", "moor", "well", "wood"]
RULES = Path(__file__).resolve().parent.parent / "config" / "czech.toml"


@dataclass
class Road:
    """Joins two neighbouring villages."""

    ends: tuple[Village, Village]
    tags: dict[str, str]


@dataclass
class Map:
    nodes: list[Point] = field(default_factory=list)
    ways: list[tuple[list[int], dict[str, str]]] = field(default_factory=list)
    turning_circles: set[int] = field(default_factory=set)

    def node(self, point: Point) -> int:
        self.nodes.append(point)
        return len(self.nodes)

    def at(self, node: int) -> Point:
        return self.nodes[node - 1]

    def xml(self) -> str:
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6" generator="generate_district.py">']
        for number, point in enumerate(self.nodes, 1):
            lon, lat = degrees(point)
            end = '><tag k="highway" v="turning_circle"/></node>' if number in self.turning_circles else "/>"
            lines.append(f'<node id="{number}" lon="{lon}" lat="{lat}"{end}')
        for number, (nodes, tags) in enumerate(self.ways, 1):
            children = [f'<nd ref="{node}"/>' for node in nodes] + [f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()]
            lines.append(f'<way id="{number}">{"".join(children)}</way>')
        return "\n".join([*lines, "</osm>", ""])


def degrees(point: Point) -> tuple[str, str]:
    return f"{ORIGIN[0] + point[0] / KM_PER_DEGREE[0]:.5f}", f"{ORIGIN[1] + point[1] / KM_PER_DEGREE[1]:.5f}"


def name(village: Village) -> str:
    district = village[0] // SIDE, village[1] // SIDE
    suffix = "" if district == (0, 0) else f" {district[0]}-{district[1]}"
    return STARTS[(village[0] + 5 * village[1]) % SIDE] + ENDS[village[1] % SIDE] + suffix


def through_road(line: int, runs_east: bool) -> dict[str, str] | None:
    """Every twelfth row and column of villages lies on a primary road, and two in between on secondary ones."""
    if line % SIDE == 6:
        return {"highway": "primary", "ref": str(1 + 2 * (line // SIDE) + runs_east)}
    if line % 4 == 2:
        return {"highway": "secondary", "ref": str(101 + 2 * (line // 4) + runs_east)}
    return None


def choose_roads(villages: list[Village], rng: random.Random) -> list[Road]:
    """The through roads, enough minor ones to reach every village, and some more that close loops."""
    group = {village: village for village in villages}

    def root(village: Village) -> Village:
        while group[village] != village:
            group[village] = group[group[village]]
            village = group[village]
        return village

    pairs = [((x, y), other) for x, y in villages for other in ((x + 1, y), (x, y + 1)) if other in group]
    rng.shuffle(pairs)
    main = {(a, b): through_road(a[1], True) if a[1] == b[1] else through_road(a[0], False) for a, b in pairs}
    roads: list[Road] = []
    for a, b in sorted(pairs, key=lambda pair: main[pair] is None):
        if main[a, b] or root(a) != root(b) or rng.random() < 0.45:
            group[root(a)] = root(b)
            tertiary = {"highway": "tertiary", "ref": str(10001 + len(roads))}
            roads.append(Road((a, b), main[a, b] or (tertiary if rng.random() < 0.8 else {"highway": "unclassified"})))
    return roads


def add_winding_way(osm: Map, start: int, end: int, tags: dict[str, str], rng: random.Random) -> None:
    (x, y), (end_x, end_y) = osm.at(start), osm.at(end)
    east, north = end_x - x, end_y - y
    bends = [rng.uniform(-0.06, 0.06) / wave for wave in (1, 2, 3)]
    steps = max(2, round(math.hypot(east, north) / 0.25))
    nodes = [start]
    for along in (step / steps for step in range(1, steps)):
        aside = sum(bend * math.sin(wave * math.pi * along) for wave, bend in enumerate(bends, 1))
        nodes.append(osm.node((x + along * east - aside * north, y + along * north + aside * east)))
    osm.ways.append(([*nodes, end], tags))


def add_roundabout(osm: Map, centre: Point) -> list[int]:
    """Returns its nodes to the east, north, west and south."""
    angles = [step * math.pi / 4 for step in range(8)]
    ring = [
        osm.node((centre[0] + ROUNDABOUT_KM * math.cos(a), centre[1] + ROUNDABOUT_KM * math.sin(a))) for a in angles
    ]
    osm.ways.append(([*ring, ring[0]], {"highway": "primary", "junction": "roundabout"}))
    return ring[::2]


def draw(columns: int, rows: int, rng: random.Random) -> tuple[Map, dict[Village, list[int]]]:
    """Returns the map, and the nodes by which roads leave each village to the east, north, west and south."""
    osm, exits = Map(), {}
    villages = list(product(range(columns), range(rows)))
    for x, y in villages:
        centre = (SPACING_KM * (x + rng.uniform(-0.3, 0.3)), SPACING_KM * (y + rng.uniform(-0.3, 0.3)))
        is_busy = x % 4 == y % 4 == 2 and 6 in (x % SIDE, y % SIDE)
        exits[x, y] = add_roundabout(osm, centre) if is_busy else [osm.node(centre)] * 4
        if not is_busy and rng.random() < 0.4:
            end = osm.node((centre[0] + rng.uniform(0.2, 0.3), centre[1] - rng.uniform(0.2, 0.3)))
            osm.turning_circles.add(end)
            add_winding_way(osm, exits[x, y][0], end, {"highway": "residential", "name": f"{name((x, y))} Lane"}, rng)
    for road in choose_roads(villages, rng):
        a, b = road.ends
        side = int(a[0] == b[0])
        add_winding_way(osm, exits[a][side], exits[b][side + 2], road.tags, rng)
    # Two diagonals in each district cross without a junction.
    for x, y in product(range(7, columns, SIDE), range(3, rows, SIDE)):
        add_winding_way(osm, exits[x, y][0], exits[x + 1, y + 1][0], {"highway": "tertiary", "bridge": "yes"}, rng)
        add_winding_way(osm, exits[x + 1, y][0], exits[x, y + 1][0], {"highway": "tertiary"}, rng)
    return osm, exits


def roads_table(osm: Map, rng: random.Random) -> list[str]:
    numbers = [tags["ref"] for _, tags in osm.ways if tags["highway"] == "tertiary" and "ref" in tags]
    bus_routes = sorted(rng.sample(numbers, len(numbers) // 10))
    return [
        "highway,ref,priority,method,treat_kmh,deadhead_kmh,u_turn_seconds,passes,note",
        "primary,,1,chemical,30,50,180,lanes,",
        "secondary,,2,chemical,,45,90,,",
        "tertiary,,3,inert,,,,,",
        "unclassified,,3,plow,,,,,",
        *(f",{number},2,chemical,,,,,bus route" for number in bus_routes),
    ]


def generate(folder: Path, scale: int, seed: int) -> float:
    """Returns the maintained length in kilometres."""
    rng = random.Random(seed)
    high = max(factor for factor in range(1, math.isqrt(scale) + 1) if scale % factor == 0)
    wide = scale // high
    osm, exits = draw(SIDE * wide, SIDE * high, rng)
    yards = [(SIDE * i + x, SIDE * j + y) for i, j in product(range(wide), range(high)) for x, y in DEPOTS]
    depots = [",".join([name(yard), *degrees(osm.at(exits[yard][0])), "chemical inert"]) for yard in yards]

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "district.osm.gz").write_bytes(gzip.compress(osm.xml().encode(), mtime=0))
    texts = {
        "roads.csv": "\n".join([*roads_table(osm, rng), ""]),
        "depots.csv": "\n".join(["name,lon,lat,materials", *depots, ""]),
        "plan.toml": "\n".join(settings(RULES.read_text(encoding="utf-8"))).replace(
            "region.osm.pbf", "district.osm.gz"
        ),
    }
    for file, text in texts.items():
        (folder / file).write_text(text, encoding="utf-8")
    maintained = (nodes for nodes, tags in osm.ways if tags["highway"] != "residential")
    return sum(math.dist(osm.at(a), osm.at(b)) for nodes in maintained for a, b in pairwise(nodes))


def settings(rules: str) -> list[str]:
    """The lines of a commented config that set something, up to its optional sections."""
    lines = [line.split("#")[0].rstrip() for line in rules.split("[fairness]")[0].splitlines()]
    lines = [line for line in lines if line and line != "[network]"]
    return [*(f"\n{line}" if line.startswith("[") else line for line in lines), ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write the four files")
    parser.add_argument("--scale", type=int, default=1, help="how many districts side by side, such as 10 or 100")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if not 1 <= args.scale <= 150:
        parser.error("--scale must be from 1 to 150")
    print(f"{args.folder}: {generate(args.folder, args.scale, args.seed):.0f} km, {3 * args.scale} depots")


if __name__ == "__main__":
    main()
