#!/usr/bin/env python3
"""Takes each move, step and bound out of the search in turn, and prints what that costs as a Markdown table.

DATA is as for benchmark.py. Runs on maps count work, so they repeat on any machine. Each result is added to the results
file as it comes, and a run that is already there is not repeated.
"""

import argparse
import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, stdev
from typing import NamedTuple

from benchmark import table
from benchmark_runs import OURS, Bench, Figures, Run, timed


class Case(NamedTuple):
    name: str
    variant: str = ""
    limit: str = "quick"  # an effort, or the seconds for a CARPLIB file
    trucks: str = "any"


REGION, TOWN = Case("plzen", "driving combined"), Case("portland", "driving storm")
MOUNTAINS = Case("andorra", limit="normal")
WINDOWS = "windows"

# What is left out, and the cases in which it has a part.
PARTS: dict[str, list[Case]] = {
    "chains": [TOWN],
    "urgent_first": [Case("portland", "driving")],
    "head_start": [Case("portland", "driving storm", "normal", "29")],
    "laps": [MOUNTAINS, Case("rhine-neckar")],
    "change_pattern": [MOUNTAINS],
    "change_kind": [Case("plzen", "mixed")],
    "change_depot": [REGION],
    "pair_and_patch": [REGION, TOWN],
    "reshape_trips": [Case("maribor", "driving storm")],
    "two_opt_star": [Case("beijing/Beijing-3.txt", limit="4")],
    "hand_over": [REGION, TOWN],
    "needless_trips": [REGION],
    WINDOWS: [REGION],
    "fairness": [REGION],
    "cutting_planes": [MOUNTAINS],
}
COLUMNS = {"Vehicles": "vehicles", "Fleet cost": "fleet_cost", "Hours": "cycle_hours", "Borders": "borders"}
COLUMNS |= {"Unserved km": "unserved_km", "Complaints": "complaints", "Least hours": "cycle_hours_lower_bound"}
COLUMNS |= {"Cost": "cost"}


def solve(bench: Bench, case: Case, seed: int, left_out: str) -> Figures:
    tune = f"--tune=without = ['{left_out}']"
    if case.limit.isdigit():
        return bench.solve_carp(Run(case.name, int(case.limit), seed=seed), tune)
    flags = [f"--effort={case.limit}", f"--seed={seed}", "--threads=1", *["--no-exact-pieces"] * (left_out == WINDOWS)]
    with tempfile.TemporaryDirectory() as scratch:
        config, fleet = Path(scratch, "case/plan.toml"), Path(scratch, "case/fleet.csv")
        bench.copy_case(Run(case.name, case.limit, case.variant), config.parent)
        if case.trucks != "any":
            fleet.write_text(fleet.read_text().replace(",any,", f",{case.trucks},"))
        timed([bench.programs[OURS], "plan", config, tune, *flags])
        summary = json.loads((config.parent / "out/summary.json").read_text())
        return {key: summary[key] for key in COLUMNS.values() if key in summary}


def main() -> None:
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", nargs="*", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=6, help="runs at normal effort get half as many")
    parser.add_argument("--plowplan", type=Path, default=root / "target/release/plowplan")
    parser.add_argument("--results", type=Path, default=root / "target/ablation.jsonl")
    options = parser.parse_args()
    bench = Bench(options.data.resolve(), {OURS: options.plowplan.resolve()})

    def seeds(case: Case) -> range:
        return range(1, 1 + max(2, options.seeds // (2 if case.limit == "normal" else 1)))

    trials = sorted({(case, left_out) for name in options.only for case in PARTS[name] for left_out in ("", name)})
    saved = map(json.loads, options.results.read_text().splitlines()) if options.results.exists() else []
    results = {(Case(*entry["run"][0]), *entry["run"][1:]): entry["figures"] for entry in saved}
    runs = [(case, seed, name) for case, name in trials for seed in seeds(case) if (case, seed, name) not in results]
    with ThreadPoolExecutor(2) as pool:
        for run, figures in zip(runs, pool.map(lambda run: solve(bench, *run), runs), strict=True):
            results[run] = figures
            with options.results.open("a") as log:
                print(json.dumps({"run": run, "figures": figures}), file=log)

    def cell(case: Case, left_out: str, key: str) -> str:
        """A mean and its standard error: of the figure itself, or of what leaving the part out adds to it."""
        whole, own = ([results[case, seed, name].get(key) or 0 for seed in seeds(case)] for name in ("", left_out))
        values = [after - before for before, after in zip(whole, own, strict=True)] if left_out else whole
        error = stdev(values) / len(values) ** 0.5
        return f"{mean(values):{'+' if left_out else ''}.1f} ± {error:.1f}" if any(whole) else ""

    rows = [[" ".join(case), name, *(cell(case, name, key) for key in COLUMNS.values())] for case, name in trials]
    table(["Case", "Without", *COLUMNS], rows)


if __name__ == "__main__":
    main()
