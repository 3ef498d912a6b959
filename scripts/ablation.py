#!/usr/bin/env python3
"""Takes each move, step and bound out of the search in turn, and prints what that costs as a Markdown table.

DATA is as for benchmark.py. Runs count work, so only their seconds depend on the machine. Each result is added to the
results file as it comes, and a run that is already there is not repeated.
"""

import argparse
import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from benchmark import table
from benchmark_runs import FROM_SUMMARY, OURS, SHORT_FLEET, Bench, Figures, Run, timed

Case = tuple[str, str]
REGION, TOWN = ("plzen", "driving combined"), ("portland", "driving storm")
BY_METHOD, MIXED = ("plzen", ""), ("plzen", "mixed")
STORES, SHORT = ("plzen", "combined stores once"), ("plzen", SHORT_FLEET)
REPEATING_TOWN, MOUNTAINS = ("portland", "driving"), ("andorra", "")
COUNTY = ("addison", "")
WINDOWS = "windows"

# What is left out, and the cases in which it has a part.
PARTS: dict[str, list[Case]] = {
    "two_opt_star": [REGION, TOWN],
    "resequence": [REGION, TOWN],
    "relocate_branch": [REGION, TOWN],
    "hand_over": [REGION, TOWN],
    "pair_and_patch": [REGION, TOWN],
    "change_depot": [REGION],
    "change_pattern": [BY_METHOD, MOUNTAINS],
    "swap_laps": [BY_METHOD, MOUNTAINS],
    "change_kind": [MIXED],
    "reshape_trips": [STORES],
    "chains": [TOWN],
    "urgent_first": [REPEATING_TOWN],
    "weights": [MOUNTAINS, COUNTY],
    "cooling": [REGION, TOWN],
    "laps": [BY_METHOD, MOUNTAINS],
    "head_start": [SHORT],
    "needless_trips": [REGION],
    WINDOWS: [REGION, TOWN],
    "fairness": [REGION],
    "cutting_planes": [MOUNTAINS],
}
COLUMNS = {"Vehicles": "vehicles", "Fleet cost": "fleet_cost", "Hours": "cycle_hours", "Borders": "borders"}
COLUMNS |= {"Unserved km": "unserved_km", "Complaints": "complaints", "Least hours": "cycle_hours_lower_bound"}
COLUMNS |= {"CPU seconds": "cpu_seconds"}


def plan(bench: Bench, run: Run, left_out: str) -> Figures:
    with tempfile.TemporaryDirectory() as scratch:
        config = Path(scratch, "case/plan.toml")
        bench.copy_case(run, config.parent)
        flags = [f"--effort={run.limit}", f"--seed={run.seed}", "--threads=1", f"--tune=without = ['{left_out}']"]
        figures = timed([bench.programs[OURS], "plan", config, *flags, *["--no-exact-pieces"] * (left_out == WINDOWS)])
        summary = json.loads((config.parent / "out/summary.json").read_text())
        return figures | {key: summary[key] for key in [*FROM_SUMMARY, *COLUMNS.values()] if key in summary}


def main() -> None:
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", nargs="*", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--effort", default="quick")
    parser.add_argument("--plowplan", type=Path, default=root / "target/release/plowplan")
    parser.add_argument("--results", type=Path, default=root / "target/ablation.jsonl")
    options = parser.parse_args()
    bench, seeds = Bench(options.data.resolve(), {OURS: options.plowplan.resolve()}), range(1, 1 + options.seeds)

    trials = sorted({(case, left_out) for name in options.only for case in PARTS[name] for left_out in ("", name)})
    saved = map(json.loads, options.results.read_text().splitlines()) if options.results.exists() else []
    results = {tuple(entry["run"]): entry["figures"] for entry in saved}
    keys = [(*case, options.effort, seed, left_out) for seed in seeds for case, left_out in trials]
    keys = [key for key in keys if key not in results]
    with ThreadPoolExecutor(2) as pool:
        found = pool.map(lambda key: plan(bench, Run(key[0], key[2], key[1], seed=key[3]), key[4]), keys)
        for key, figures in zip(keys, found, strict=True):
            results[key] = figures
            with options.results.open("a") as log:
                print(json.dumps({"run": key, "figures": figures}), file=log)

    def cell(case: Case, left_out: str, key: str) -> str:
        """With nothing left out, the mean and the range over the seeds. Otherwise the change in the mean."""
        whole, own = ([results[*case, options.effort, s, name].get(key) or 0 for s in seeds] for name in ("", left_out))
        return f"{mean(own) - mean(whole):+.1f}" if left_out else f"{mean(own):.1f} ± {(max(own) - min(own)) / 2:.1f}"

    rows = [[" ".join(case), name, *(cell(case, name, key) for key in COLUMNS.values())] for case, name in trials]
    table(["Case", "Without", *COLUMNS], rows)


if __name__ == "__main__":
    main()
