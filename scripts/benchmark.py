#!/usr/bin/env python3
"""Runs plowplan and PyVRP side by side, audits every answer, and prints the tables of docs/benchmarks.md.

DATA holds cases/ and carp/, and the folder tools/ beside it holds audit.py, variant.py and peer.py. Each result is
added to the results file as it comes, and a run that is already there is not repeated, so a benchmark can be resumed.
"""

import argparse
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import Any

import carp_files

Figures = dict[str, Any]

TWO_SHIFTS, NO_FAIRNESS, NO_PIECES = "two shifts", "complaints ignored", "no exact pieces"
SALT, DRIVING, NO_BORDERS = "salt", "driving", "driving, borders free"
REGIONS = [("plzen", 10), ("plzen", 60), ("addison", 60), ("rhine-neckar", 60), ("portland", 60), ("czechia", 150)]
TOWNS = ["columbus", "andorra", "maribor", "prague", "krems"]
CARP_SECONDS = {"gdb": 1, "egl": 10, "egl-large": 60, "danish": 60, "beijing": 60}


@dataclass(frozen=True)
class Run:
    case: str  # a folder of cases/, or a file of carp/
    seconds: float  # 0 for normal effort
    variant: str = ""
    solver: str = "plowplan"
    seed: int = 1


SUITES = {
    "sudbury": [Run("sudbury", 0), Run("sudbury", 0, SALT)],
    "driving": [
        Run(case, 0, kind) for case in ("addison", "rhine-neckar", "portland") for kind in (DRIVING, NO_BORDERS)
    ],
    "fleets": [Run(case, seconds) for case, seconds in REGIONS] + [Run("plzen", 60, TWO_SHIFTS)],
    "towns": [Run(town, 15, NO_FAIRNESS) for town in TOWNS],
    "fairness": [Run(case, 60, kind) for case in ("plzen", "addison", "portland") for kind in ("", NO_FAIRNESS)],
    "pieces": [Run(case, 10, kind) for case in ("plzen", "addison") for kind in ("", NO_PIECES)],
    "curve": [Run("plzen", seconds) for seconds in (1, 3, 10, 60)]
    + [Run(case, seconds, solver="PyVRP") for case, seconds in (("plzen", 10), ("plzen", 60), ("addison", 60))],
}


def timed(command: list[str | Path]) -> Figures:
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"failed: {' '.join(map(str, command))}")
    return {"wall_seconds": round(time.monotonic() - began, 1), "memory_mb": usage.ru_maxrss // 1024}


def copy_case(source: Path, folder: Path, variant: str, tools: Path) -> str:
    """Returns the variant's config."""
    if variant in (DRIVING, NO_BORDERS):
        subprocess.run([sys.executable, "-B", tools / "variant.py", source, folder, DRIVING], check=True)
    else:
        shutil.copytree(source, folder, copy_function=shutil.copyfile)
        folder.chmod(0o755)
    text = (folder / ("salt.toml" if variant == SALT else "plan.toml")).read_text()
    if variant == NO_BORDERS:
        return re.sub(r"border_seconds = \d+", "border_seconds = 0", text)
    if variant == TWO_SHIFTS:
        return text.replace("[vehicle]", "[vehicle]\nshifts_per_cycle = 2")
    return text + "\n[fairness]\ncomplaint_seconds = 0\n" if variant == NO_FAIRNESS else text


def plan_map(options: argparse.Namespace, run: Run) -> Figures:
    source, tools = options.data.resolve() / "cases" / run.case, options.data.resolve().parent / "tools"
    with tempfile.TemporaryDirectory() as scratch:
        config, out = Path(scratch, "case/plan.toml"), Path(scratch, "case/out")
        text = copy_case(source, config.parent, run.variant, tools)
        config.write_text(text)
        if run.solver == "PyVRP":
            figures = timed([sys.executable, "-B", tools / "peer.py", config, out, str(run.seconds)])
            # PyVRP lets two vehicles share a road, so its plan is held to that rule.
            config.write_text(text.replace("[vehicle]", "[vehicle]\nsame_vehicle = false"))
        else:
            flags = [f"--seed={run.seed}", "--threads=2"] + ([f"--time-limit={run.seconds}"] if run.seconds else [])
            flags += ["--no-exact-pieces"] if run.variant == NO_PIECES else []
            figures = timed([options.plowplan, "plan", config, *flags])
        audit = subprocess.run([sys.executable, "-B", tools / "audit.py", config, out], capture_output=True, text=True)
        *faults, verdict = audit.stdout.splitlines() or [audit.stderr]
        print(*faults, sep="\n", end="\n" * bool(faults), file=sys.stderr)
        summary = json.loads((out / "summary.json").read_text())
    kept = {
        key: summary[key] for key in ("vehicles_lower_bound", "complaints", "pieces", "maintained_km") if key in summary
    }
    return figures | kept | dict(json.loads(verdict))


def solve_carp(options: argparse.Namespace, run: Run) -> Figures:
    path = options.data / "carp" / run.case
    instance = carp_files.read(path)
    if run.solver == "PyVRP":
        try:
            return {"cost": instance.cost(carp_files.solve_with_pyvrp(instance, run.seconds, run.seed))}
        except ValueError:
            return {"cost": None}
    flags = [f"--time-limit={run.seconds}", f"--seed={run.seed}", "--threads=1"]
    answer = json.loads(subprocess.check_output([options.plowplan, "carp", path, *flags]))
    if instance.cost(answer["routes"]) != answer["cost"]:
        raise RuntimeError(f"{run.case}: the routes do not cost {answer['cost']}")
    return {"cost": answer["cost"]}


def table(header: list[str], rows: Iterable[list[Any]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print("\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines), end="\n\n")


def print_maps(results: dict[Run, Figures]) -> None:
    def row(case: str, variant: str, solver: str, seconds: float) -> list[Any]:
        runs = [figures for run, figures in results.items() if key(run) == (case, variant, solver, seconds)]
        keys = ("vehicles_lower_bound", "cycle_hours", "unserved_km", "complaints", "skipped_ends", "memory_mb")
        middles = [f"{median(run[key] for run in runs):g}" if key in runs[0] else "" for key in keys]
        fleets = ", ".join(str(run["vehicles"]) for run in runs)
        pieces = "/".join(
            str(sum(counts)) for counts in zip(*(r.get("pieces", {}).values() for r in runs), strict=True)
        )
        return [case, variant, solver, seconds, fleets, *middles, pieces, sum(run["faults"] for run in runs)]

    def key(run: Run) -> tuple[str, str, str, float]:
        return run.case, run.variant, run.solver, run.seconds

    header = ["Case", "Variant", "Solver", "Seconds", "Vehicles by seed", "Lower bound", "Cycle hours", "Unserved km"]
    header += ["Complaints", "Skipped ends", "MB", "Pieces tried/improved/tight/undecided", "Faults"]
    table(
        header, (row(*group) for group in sorted({key(run) for run in results if "/" not in run.case and run.seconds}))
    )


def print_driving(results: dict[Run, Figures]) -> None:
    columns = {"Vehicles": "vehicles", "Hours": "cycle_hours", "Longest": "longest_hours", "Deadhead km": "deadhead_km"}
    columns |= {"Left turns": "left_turns", "U-turns": "u_turns", "Borders": "borders", "Driven km": "driven_km"}
    columns |= {"Passed over km": "passed_over_km", "Faults": "faults"}
    rows = (
        [run.case, run.variant, run.seed, *map(figures.get, columns.values())]
        for run, figures in results.items()
        if not run.seconds
    )
    table(["Case", "Variant", "Seed", *columns], rows)


def print_carp(results: dict[Run, Figures], best: dict[str, int]) -> None:
    def gap(runs: list[Run]) -> str:
        if any(results[run]["cost"] is None for run in runs):
            return "no valid answer"
        return f"{mean(100 * (results[run]['cost'] / best[run.case] - 1) for run in runs):.2f}%" if runs else ""

    def row(name: str, seconds: int) -> list[Any]:
        runs = [run for run in results if run.case.startswith(f"{name}/")]
        ours, theirs = ([run for run in runs if run.solver == solver] for solver in ("plowplan", "PyVRP"))
        shared = [run for run in ours if run.case in {other.case for other in theirs}]
        return [name, seconds, len(ours), gap(ours), len(theirs), gap(shared), gap(theirs)]

    header = ["Set", "Seconds", "Runs", "plowplan's gap", "PyVRP runs", "plowplan on those files", "PyVRP's gap"]
    table(header, (row(name, seconds) for name, seconds in CARP_SECONDS.items()))


def plot(results: dict[Run, Figures], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.4), layout="tight")
    axes = figure.subplots()
    plain = {run: figures for run, figures in results.items() if (run.case, run.variant) == ("plzen", "")}
    for solver in ("plowplan", "PyVRP"):
        times = sorted({run.seconds for run in plain if run.solver == solver})
        fleets = [
            median(f["vehicles"] for r, f in plain.items() if (r.solver, r.seconds) == (solver, t)) for t in times
        ]
        axes.plot(times, fleets, "o-", label=solver)
        for seconds, fleet in zip(times, fleets, strict=True):
            axes.annotate(f"{fleet:g}", (seconds, fleet), xytext=(0, 6), textcoords="offset points", ha="center")
    bound = max((figures.get("vehicles_lower_bound", 0) for figures in plain.values()), default=0)
    axes.axhline(bound, color="grey", linestyle=":", label="lower bound")
    axes.set(xscale="log", xlabel="Seconds", ylabel="Vehicles", title="plzen: vehicles against time")
    axes.margins(y=0.12)
    axes.legend()
    figure.savefig(path)


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--suites", nargs="*", choices=[*SUITES, "carp", "carp-pyvrp"], help="default: all")
    parser.add_argument("--only", default="", help="a regular expression that a case's name must contain")
    parser.add_argument("--seeds", type=int, default=3, help="for plowplan on maps; other runs have one")
    parser.add_argument("--plowplan", type=Path, default=root / "target/release/plowplan")
    parser.add_argument("--results", type=Path, default=root / "target/benchmark.jsonl")
    parser.add_argument("--plot", type=Path, default=root / "target/benchmark.png")
    options = parser.parse_args()

    with (options.data / "carp/best-known.csv").open() as file:
        best = {row["file"]: int(row["best_known"]) for row in csv.DictReader(file)}
    best = {file: cost for file, cost in best.items() if file.split("/")[0] in CARP_SECONDS}
    suites = SUITES | {
        name: [Run(file, CARP_SECONDS[file.split("/")[0]], solver=solver) for file in reversed(best)]
        for name, solver in (("carp", "plowplan"), ("carp-pyvrp", "PyVRP"))
    }
    saved = map(json.loads, options.results.read_text().splitlines()) if options.results.exists() else []
    results = {Run(**entry["run"]): entry["figures"] for entry in saved}
    for name in suites if options.suites is None else options.suites:
        on_map = name in SUITES
        runs = [
            Run(run.case, run.seconds, run.variant, run.solver, seed)
            for seed in range(1, 1 + options.seeds)
            for run in suites[name]
            if re.search(options.only, run.case) and (seed == 1 or on_map and run.solver == "plowplan")
        ]
        runs = [run for run in runs if run not in results]
        solve: Callable[[Run], Figures] = partial(plan_map if on_map else solve_carp, options)
        # A map gets both cores, and a CARPLIB file one.
        with ProcessPoolExecutor(1 if on_map else 2) as pool:
            for run, figures in zip(runs, pool.map(solve, runs), strict=True):
                results[run] = figures
                with options.results.open("a") as log:
                    print(json.dumps({"run": asdict(run), "figures": figures}), file=log)
    print_driving(results)
    print_maps(results)
    print_carp(results, best)
    if any((run.case, run.variant) == ("plzen", "") for run in results):
        plot(results, options.plot)
    return int(any(figures.get("faults") for run, figures in results.items() if run.solver == "plowplan"))


if __name__ == "__main__":
    sys.exit(main())
