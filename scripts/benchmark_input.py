#!/usr/bin/env python3
"""Measures how plowplan reads large inputs. Needs osmium-tool.

ingest  joins copies of the given extracts into one large file, and reads it with plowplan and with osmium.
rows    matches ever more rows to the roads of one extract.

Both run `plowplan check` on a network of one way, so that the later stages cost next to nothing.
"""

import argparse
import itertools
import json
import os
import random
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

RUNS = 3
RULES = Path(__file__).resolve().parent.parent / "config" / "czech.toml"
# The only road that is planned, so that `check` does little but read the extract.
ONE_ROAD = "n1 x0 y0\nn2 x0.001 y0\nw1 Thighway=road,ref=BENCHMARK Nn1,n2\n"


def measure(*command: str | Path) -> str:
    """The least CPU time of a few runs, and that run's peak memory, as two table cells."""
    costs = []
    for _ in range(RUNS):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"failed: {' '.join(map(str, command))}")
        costs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    seconds, megabytes = min(costs)
    return f"{seconds:.2f} s | {megabytes:.0f} MB"


def check(plowplan: str, extract: Path, folder: Path) -> str:
    rules = RULES.read_text(encoding="utf-8").replace("region.osm.pbf", extract.resolve().as_posix())
    (folder / "plan.toml").write_text(f"{rules}\n[network]\nhighways = []\n", encoding="utf-8")
    return measure(plowplan, "check", folder / "plan.toml")


def osmium(*arguments: str | Path) -> str:
    return subprocess.run(["osmium", *arguments], check=True, capture_output=True, text=True).stdout


def join_copies(extracts: list[Path], megabytes: int, folder: Path) -> Path:
    (folder / "road.opl").write_text(ONE_ROAD)
    parts, size = [folder / "road.opl"], 0
    for number, extract in enumerate(itertools.cycle(extracts), 1):
        if size >= megabytes * 1_000_000:
            break
        ordered, part = folder / "sorted.osm.pbf", folder / f"{number}.osm.pbf"
        osmium("sort", extract, "-O", "-o", ordered)
        osmium("renumber", ordered, "--start-id", str(number * 100_000_000), "-o", part)
        parts.append(part)
        size += part.stat().st_size
    osmium("merge", *parts, "-o", folder / "joined.osm.pbf")
    return folder / "joined.osm.pbf"


def ingest(args: argparse.Namespace, folder: Path) -> None:
    joined, roads = join_copies(args.extracts, args.megabytes, folder), folder / "roads.osm.pbf"
    (folder / "roads.csv").write_text("ref,priority,method\nBENCHMARK,1,plow\n")
    (folder / "depots.csv").write_text("name,lon,lat,materials\nDepot,0,0,\n")

    def line(extract: Path) -> str:
        return f"| plowplan check | {extract.stat().st_size / 1e6:.0f} MB | {check(args.plowplan, extract, folder)} |"

    print("| Command | Extract | CPU | Memory |\n|---|---|---|---|")
    cost = measure("osmium", "tags-filter", joined, "w/highway", "-O", "-o", roads)
    print(f"| osmium tags-filter | {joined.stat().st_size / 1e6:.0f} MB | {cost} |")
    print(line(joined))
    print(line(roads))


def write_tables(extract: Path, count: int, folder: Path) -> None:
    """Half the rows name a way, and half a stretch between two points. Only the first maintains anything."""
    listing = osmium("export", extract, "-f", "geojsonseq", "--geometry-types=linestring", "--attributes=id")
    features = [json.loads(line) for line in listing.replace("\x1e", "").splitlines()]
    ways = [(way["properties"], way["geometry"]["coordinates"]) for way in features if "highway" in way["properties"]]
    first, ((lon, lat), *_) = ways.pop(0)
    (folder / "depots.csv").write_text(f"name,lon,lat,materials\nDepot,{lon},{lat},\n")
    numbered = [way for way in ways if way[0].get("ref") not in (None, first.get("ref"))]
    lines, rng = ["ref,way,from,to,priority,method", f",{first['@id']},,,1,plow"], random.Random(1)
    for _ in range(count // 2):
        tags, nodes = rng.choice(numbered)
        ends = ",".join(f"{x + rng.uniform(-1e-4, 1e-4):.7f} {y:.7f}" for x, y in rng.sample(nodes, 2))
        lines += [f"{tags['ref']},,{ends},none,", f",{rng.choice(ways)[0]['@id']},,,none,"]
    (folder / "roads.csv").write_text("\n".join(lines), encoding="utf-8")


def rows(args: argparse.Namespace, folder: Path) -> None:
    print("| Rows | CPU | Memory |\n|---|---|---|")
    for count in args.counts:
        # In another process, because a child's peak memory starts at its parent's.
        with ProcessPoolExecutor(1) as pool:
            pool.submit(write_tables, args.extract, count, folder).result()
        print(f"| {count:,} | {check(args.plowplan, args.extract, folder)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--plowplan", default="target/release/plowplan", help="the program to measure")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("ingest")
    command.add_argument("extracts", nargs="+", type=Path)
    command.add_argument("--megabytes", type=int, default=60)
    command.set_defaults(run=ingest)
    command = commands.add_parser("rows")
    command.add_argument("extract", type=Path)
    command.add_argument("--counts", nargs="+", type=int, default=[0, 50_000, 100_000, 200_000])
    command.set_defaults(run=rows)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        args.run(args, Path(folder))


if __name__ == "__main__":
    main()
