#!/usr/bin/env python3
"""Reviews made-up logs whose truth is known, and two real storms, and prints Markdown tables.

DATA is as for benchmark.py, with logs/ in it and gps.py among its tools. The peer needs leuvenmapmatching and rtree.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, groupby, pairwise
from pathlib import Path
from typing import Any

from benchmark import table
from benchmark_runs import OURS, Bench, Figures, Run, timed

Place = tuple[float, float]
CASES = ["plzen", "addison", "portland"]
INTERVALS_SECONDS = [15, 60]
STORMS = ["2020-02-20", "2018-01-03"]
COPIES = 10
METRES_PER_DEGREE = 111_195
PEER_FIXES = 2000


def features(file: Path) -> list[Any]:
    return list(json.loads(file.read_text())["features"])


def rows_of(log: Path) -> list[dict[str, str]]:
    with log.open(newline="") as file:
        return list(csv.DictReader(file))


def write_rows(log: Path, rows: Iterator[dict[str, str]]) -> None:
    """One at a time, because this script's memory counts towards that of the programs that it starts."""
    with log.open("w", newline="") as file:
        first = next(rows)
        writer = csv.DictWriter(file, first)
        writer.writeheader()
        writer.writerows(chain([first], rows))


def review(bench: Bench, config: Path, log: Path, out: Path) -> Figures:
    cost = timed([bench.programs[OURS], "review", config, log, "--out", out])
    return dict(json.loads((out / "summary.json").read_text())) | cost


def made_up(bench: Bench, case: str, folder: Path) -> Iterator[list[Any]]:
    config, out = folder / "plan.toml", folder / "out"
    bench.copy_case(Run(case, "quick", "driving"), folder)
    timed([bench.programs[OURS], "plan", config, "--effort=quick"])
    for seconds in INTERVALS_SECONDS:
        log, result = folder / f"{seconds}.csv", folder / f"review-{seconds}"
        subprocess.run([*bench.tool("gps.py"), "write", out, log, str(seconds)], check=True)
        figures = review(bench, config, log, result)
        score = json.loads(subprocess.check_output([*bench.tool("gps.py"), "score", out, result]))
        yield [case, seconds, figures["fixes"], score["right_percent"], score["found_percent"], figures["seconds"]]


def real(bench: Bench, scratch: Path) -> Iterator[list[Any]]:
    city = bench.data / "logs/syracuse"
    config, many = city / "plan.toml", scratch / "many.csv"
    rows = rows_of(city / f"{STORMS[0]}.csv")
    write_rows(many, (row | {"truck_name": f"{copy}-{row['truck_name']}"} for copy in range(COPIES) for row in rows))
    check = timed([bench.programs[OURS], "check", config])
    yield ["check", "", "", "", check["seconds"], check["memory_mb"]]
    for log in [*(city / f"{storm}.csv" for storm in STORMS), many]:
        figures = review(bench, config, log, scratch / log.stem)
        yield [log.stem, *(figures[key] for key in ("fixes", "driven_km", "off_map_km", "seconds", "memory_mb"))]


def beside_peer(bench: Bench, folder: Path) -> Iterator[list[Any]]:
    """On the first fixes of a made-up log, since the peer is slow. Both are scored on the roads of those alone."""
    from leuvenmapmatching.map.inmem import InMemMap
    from leuvenmapmatching.matcher.distance import DistanceMatcher

    timed([bench.programs[OURS], "network", folder / "plan.toml", "--out", folder / "network"])
    by_truck = groupby(sorted(rows_of(folder / "15.csv"), key=lambda row: row["vehicle"]), lambda row: row["vehicle"])
    tracks: list[list[dict[str, str]]] = []
    for _, track in by_truck:
        tracks += [list(track)] if sum(map(len, tracks)) < PEER_FIXES else []
    fixes = sum(map(len, tracks))
    write_rows(folder / "few.csv", chain(*tracks))
    ours = review(bench, folder / "plan.toml", folder / "few.csv", folder / "few")
    squeeze = math.cos(math.radians(float(tracks[0][0]["lat"])))

    def flat(place: Place) -> Place:
        return place[1] * METRES_PER_DEGREE, place[0] * METRES_PER_DEGREE * squeeze

    def hops(feature: Figures) -> list[tuple[Place, Place]]:
        return list(pairwise(flat(place) for place in feature["geometry"]["coordinates"]))

    numbers: dict[Place, int] = {}
    onward: dict[int, list[int]] = defaultdict(list)
    for segment in features(folder / "network/segments.geojson"):
        for hop in hops(segment):
            first, last = (numbers.setdefault(place, len(numbers)) for place in hop)
            onward[first].append(last)
            onward[last] += [] if segment["properties"]["one_way"] else [first]
    graph = {number: (place, onward[number]) for place, number in numbers.items()}
    roads = InMemMap("roads", use_latlon=False, use_rtree=True, index_edges=True, graph=graph)

    began, theirs = time.monotonic(), set[tuple[Place, Place]]()
    for log in tracks:
        places = [flat((float(row["lon"]), float(row["lat"]))) for row in log]
        # It gives up at a wild fix, and is then started again behind it.
        while places:
            matcher = DistanceMatcher(
                roads,
                max_dist=200,
                max_dist_init=50,
                obs_noise=10,
                obs_noise_ne=50,
                dist_noise=50,
                max_lattice_width=10,
            )
            edges, reached = matcher.match(places)
            theirs |= {(graph[edge[0]][0], graph[edge[1]][0]) for edge in edges or []}
            places = places[reached + 2 :]
    seconds = round(time.monotonic() - began, 1)

    steps = features(folder / "out/steps.geojson")
    lanes = {hop for step in steps if step["properties"]["action"] == "treat" for hop in hops(step)}
    truth = set()
    for log in tracks:
        own = [step for step in steps if step["properties"]["vehicle"] == log[0]["vehicle"]]
        # The log's trucks give up after seven tenths of their steps.
        truth |= {hop for step in own[: round(0.7 * len(own))] for hop in hops(step)} & lanes
    covered = features(folder / "few/coverage.geojson")
    claimed = {hop for it in covered if it["properties"]["status"] in ("treated", "driven") for hop in hops(it)}

    def percent(part: set[tuple[Place, Place]], whole: set[tuple[Place, Place]]) -> float:
        return round(100 * sum(math.dist(*hop) for hop in part & whole) / sum(math.dist(*hop) for hop in whole), 2)

    for name, found, took in ((OURS, claimed, ours["seconds"]), ("leuvenmapmatching", theirs, seconds)):
        yield [name, fixes, percent(truth, found & lanes), percent(found, truth), took]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--plowplan", type=Path, default=Path(__file__).parents[1] / "target/release/plowplan")
    parser.add_argument("--peer", action="store_true", help="also run leuvenmapmatching")
    options = parser.parse_args()
    bench = Bench(options.data.resolve(), {OURS: options.plowplan.resolve()})
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row for case in CASES for row in made_up(bench, case, Path(scratch, case))]
        table(["Case", "Seconds apart", "Fixes", "Right %", "Found %", "Seconds"], rows)
        table(["Log", "Fixes", "Driven km", "Off the map km", "Seconds", "MB"], real(bench, Path(scratch)))
        sys.stdout.flush()
        if options.peer:
            table(["Matcher", "Fixes", "Right %", "Found %", "Seconds"], beside_peer(bench, Path(scratch, CASES[-1])))


if __name__ == "__main__":
    main()
