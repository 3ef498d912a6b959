#!/usr/bin/env python3
"""Runs plowplan beside another build of it and beside PyVRP, and prints the tables of docs/benchmarks.md.

DATA holds cases/ and carp/, and the folder tools/ beside it holds audit.py, variant.py, shape.py and peer.py. Each
result is added to the results file as it comes, and a run that is already there is not repeated.
"""

import argparse
import csv
import json
import re
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from pathlib import Path
from statistics import mean, median
from typing import Any

from benchmark_runs import (
    NO_BORDERS,
    NO_FAIRNESS,
    NO_WINDOWS,
    OTHER,
    OURS,
    PEER,
    SALT,
    SALT_ABREAST,
    STATED,
    TWO_SHIFTS,
    WHAT_IF,
    Bench,
    Figures,
    Run,
)

Results = dict[Run, Figures]

MAPS = ["plzen", "rhine-neckar", "portland", "addison", "columbus", "andorra", "maribor", "prague", "krems"]
CARP_SECONDS = {"gdb": 1, "egl": 10, "egl-large": 60, "beijing": 60}
FLEETS = [WHAT_IF, "combined", "once", "combined stores once", "trucks=82", TWO_SHIFTS]

FLEET = {"Vehicles": "vehicles", "Hours": "cycle_hours"}
BOUNDS = {"Least vehicles": "vehicles_lower_bound", "Least hours": "cycle_hours_lower_bound"}
COST = {"Seconds": "seconds", "Writing": "export_seconds", "MB": "memory_mb"}
DRIVING = {"Longest": "longest_hours", "Deadhead km": "deadhead_km", "Left turns": "left_turns", "U-turns": "u_turns"}
DRIVING |= {"Borders": "borders", "Passed over km": "passed_over_km"}
SHAPE = {"Stray %": "stray_percent", "Sides apart %": "sides_apart_percent"}
TRIAL = {"What-if, seconds": "trial_seconds", "Km kept, %": "kept_percent"}

# Each suite's runs, and the columns of its table.
SUITES: dict[str, tuple[list[Run], dict[str, str]]] = {
    "maps": (
        [Run(case, 15, STATED, solver) for case in MAPS for solver in (OTHER, OURS)],
        FLEET | BOUNDS | {"Exact %": "exact_percent"} | COST,
    ),
    "country": (
        [Run("czechia", 60, STATED, solver) for solver in (OTHER, OURS)],
        FLEET | BOUNDS | {"Exact %": "exact_percent"} | COST,
    ),
    "windows": (
        [Run(case, 15, variant) for case in MAPS for variant in ("", NO_WINDOWS)],
        FLEET | BOUNDS | {"Exact %": "exact_percent"},
    ),
    "sudbury": (
        [Run("sudbury", "normal", variant) for variant in ("", SALT, SALT_ABREAST)],
        FLEET | DRIVING | SHAPE | COST,
    ),
    "shape": ([Run(case, "normal", "driving storm") for case in ("maribor", "portland")], FLEET | SHAPE),
    "driving": (
        [Run(case, "normal", variant) for case in ("addison", "rhine-neckar") for variant in ("driving", NO_BORDERS)],
        FLEET | DRIVING,
    ),
    "fleets": (
        [Run("plzen", "normal", variant) for variant in FLEETS],
        FLEET | {"Wait factor": "wait_factor", "Unserved km": "unserved_km"} | COST | TRIAL,
    ),
    "rules": (
        [Run(case, 4, variant) for case in MAPS for variant in ("mixed", "driving mixed stores once")]
        + [Run("czechia", 30, variant) for variant in ("mixed", "driving mixed stores once")],
        FLEET | {"Unserved km": "unserved_km"} | COST,
    ),
    "complaints": (
        [Run(case, 15, variant) for case in ("plzen", "addison", "portland") for variant in ("", NO_FAIRNESS)],
        FLEET | {"Complaints": "complaints", "By the audit": "skipped_ends"},
    ),
    "pyvrp": ([Run("plzen", 60, solver=solver) for solver in (OURS, PEER)], FLEET),
}


def table(header: list[str], rows: Iterable[list[Any]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print("\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines), end="\n\n")


def over_seeds(results: Results, run: Run, key: str) -> list[float]:
    return [figures[key] for other, figures in results.items() if replace(other, seed=1) == run and key in figures]


def print_suite(results: Results, runs: list[Run], columns: dict[str, str]) -> None:
    """Vehicles are given for each seed, and other figures as medians."""

    def cell(run: Run, key: str) -> str:
        values = over_seeds(results, run, key)
        shown = values if key == "vehicles" or not values else [round(median(values), 3)]
        return ", ".join(f"{value:g}" for value in shown)

    columns = columns | {"Faults": "faults"}
    rows = [
        [*asdict(run).values()][:4] + [cell(run, key) for key in columns.values()] for run in runs if run in results
    ]
    if rows:
        table(["Case", "Limit", "Variant", "Solver", *columns], rows)


def print_ratios(results: Results) -> None:
    def total(suite: str, solver: str, key: str) -> float:
        values = [over_seeds(results, run, key) for run in SUITES[suite][0] if run.solver == solver]
        return sum(map(median, values)) if all(values) else 0

    pairs = {
        f"{name} of {suite}, to the other build's": (total(suite, OURS, key), total(suite, OTHER, key))
        for suite in ("maps", "country")
        for name, key in FLEET.items()
    }
    if rows := [[name, f"{a:g} / {b:g}", f"{a / b:.3f}"] for name, (a, b) in pairs.items() if a and b]:
        table(["Sums of medians", "Figures", "Ratio"], rows)


def print_carp(results: Results, best: dict[str, int]) -> None:
    def row(name: str, solver: str) -> list[Any]:
        costs = {run: results[run]["cost"] for run in results if (run.case.split("/")[0], run.solver) == (name, solver)}
        gaps = [100 * (cost / best[run.case] - 1) for run, cost in costs.items() if cost is not None]
        return [name, CARP_SECONDS[name], solver, len(costs), len(gaps), f"{mean(gaps):.2f}%" if gaps else ""]

    if rows := [line for name in CARP_SECONDS for solver in (OURS, PEER) if (line := row(name, solver))[3]]:
        table(["Set", "Seconds", "Solver", "Runs", "Valid", "Mean gap"], rows)


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("other", type=Path, nargs="?", help="another build of plowplan to compare with")
    parser.add_argument("--suites", nargs="*", choices=[*SUITES, "carp", "carp-pyvrp"], help="default: all")
    parser.add_argument("--only", default="", help="a regular expression that a case and its variant must contain")
    parser.add_argument("--seeds", type=int, default=3, help="for plowplan on maps; other runs have one")
    parser.add_argument("--plowplan", type=Path, default=root / "target/release/plowplan")
    parser.add_argument("--results", type=Path, default=root / "target/benchmark.jsonl")
    options = parser.parse_args()
    programs = {OURS: options.plowplan} | ({OTHER: options.other} if options.other else {})
    bench = Bench(options.data.resolve(), {name: path.resolve() for name, path in programs.items()})

    with (options.data / "carp/best-known.csv").open() as file:
        best = {row["file"]: int(row["best_known"]) for row in csv.DictReader(file)}
    limits = {file: CARP_SECONDS[name] for file in best if (name := file.split("/")[0]) in CARP_SECONDS}
    suites = {name: runs for name, (runs, _) in SUITES.items()}
    for name, solver in (("carp", OURS), ("carp-pyvrp", PEER)):
        suites[name] = [Run(file, limit, solver=solver) for file, limit in limits.items()]
    saved = map(json.loads, options.results.read_text().splitlines()) if options.results.exists() else []
    results = {Run(**entry["run"]): entry["figures"] for entry in saved}
    for name in suites if options.suites is None else options.suites:
        on_map = name in SUITES
        runs = [
            replace(run, seed=seed)
            for seed in range(1, 1 + options.seeds)
            for run in suites[name]
            if re.search(options.only, f"{run.case} {run.variant}") and run.solver in (PEER, *programs)
            if seed == 1 or (on_map and run.solver != PEER)
        ]
        runs = [run for run in runs if run not in results]
        # A map gets both cores, and plowplan on a CARPLIB file one.
        with ThreadPoolExecutor(2 if name == "carp" else 1) as pool:
            for run, figures in zip(runs, pool.map(bench.plan_map if on_map else bench.solve_carp, runs), strict=True):
                results[run] = figures
                with options.results.open("a") as log:
                    print(json.dumps({"run": asdict(run), "figures": figures}), file=log)
    for runs, columns in SUITES.values():
        print_suite(results, runs, columns)
    print_ratios(results)
    print_carp(results, best)
    return int(any(figures.get("faults") for run, figures in results.items() if run.solver == OURS))


if __name__ == "__main__":
    sys.exit(main())
