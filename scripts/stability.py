#!/usr/bin/env python3
"""Plays a season with a fixed fleet, night by night, and prints a Markdown table with a column for each case.

A case is a folder with plan.toml, an extract, and a fleet.csv whose rows have any number of trucks.
It is copied, never changed. The script stops if a night fails or breaks a rule. Needs pyosmium.
"""

import argparse
import random
import shutil
import statistics
import tempfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from season import FIRST_DAY, Case, Season, kept_share


def spread(values: Sequence[float], form: str) -> str:
    return f"{statistics.median(values):{form}}, {max(values):{form}}"


def is_repeatable(case: Case) -> dict[str, str]:
    def routes(threads: int) -> bytes:
        case.run("plan", "plan.toml", "--fresh", "--effort=quick", f"--threads={threads}", "--out=again")
        return (case.folder / "again/steps.geojson").read_bytes()

    first = routes(1)
    on_threads = routes(8) == first
    case.renumber()
    return {
        "Same bytes on 1 and 8 threads": "yes" if on_threads else "NO",
        "Same bytes after renumbering every OSM id": "yes" if routes(2) == first else "NO",
    }


def measure(case: Case, nights: int, seed: int) -> dict[str, str]:
    fresh_seconds = case.plan(FIRST_DAY)
    season = Season(case, random.Random(seed))
    case.run("approve", "out")
    approved, unserved_at_first = case.routes(), case.summary()["unserved_km"]

    seconds, sheets, moved, lost, displaced = [], [], [], [], []
    for night in range(1, nights + 1):
        day, before = FIRST_DAY + timedelta(night), case.crews()
        season.pass_day(day)
        seconds.append(case.plan(day))
        summary = case.summary()
        sheets.append(len(summary["new_sheets"]))
        moved.append(1 - kept_share(before, case.crews()))
        lost.append(summary["unserved_km"] - unserved_at_first)
        displaced.append(len(summary["displaced_vehicles"]))
    case.plan(season.undo(FIRST_DAY + timedelta(nights + 1)))
    back = sum(case.routes().get(name) == route for name, route in approved.items())
    return {
        "Trucks": str(len(approved)),
        "Closures, workshop stays, bus routes and map edits": ", ".join(map(str, season.counts.values())),
        "Nights that pass `verify`": str(len(seconds)),
        "Seconds for a fresh plan": f"{fresh_seconds:.0f}",
        "Seconds a night, median and most": spread(seconds, ".1f"),
        "New sheets a night, median and most": spread(sheets, ".0f"),
        "Treated km that leave their truck in a night, median and most": spread(moved, ".1%"),
        "Unserved km beyond the approved plan's, median and most": spread(lost, ".1f"),
        "Routes that are not the approved ones, median and most": spread(displaced, ".0f"),
        "Approved routes that are back, with everything undone": str(back),
    } | is_repeatable(case)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE")
    parser.add_argument("--plowplan", type=Path, default=Path(__file__).parents[1] / "target/release/plowplan")
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--nights", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    columns = []
    for source in args.cases:
        with tempfile.TemporaryDirectory() as folder:
            for file in filter(Path.is_file, source.iterdir()):
                shutil.copyfile(file, Path(folder, file.name))
            columns.append(measure(Case(Path(folder), args.plowplan.resolve(), args.effort), args.nights, args.seed))
    print("| |", " | ".join(source.resolve().name for source in args.cases), "|")
    print("|---" * (len(columns) + 1) + "|")
    for figure in columns[0]:
        print(f"| {figure} |", " | ".join(column[figure] for column in columns), "|")


if __name__ == "__main__":
    main()
