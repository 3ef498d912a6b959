"""Makes one run of a benchmark, and returns its figures."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import carp_files
import season

Figures = dict[str, Any]

OURS, OTHER, PEER = "plowplan", "other build", "PyVRP"
TWO_SHIFTS, NO_FAIRNESS, NO_WINDOWS = "two shifts", "complaints ignored", "no windows"
SALT, NO_BORDERS, WHAT_IF = "salt", "driving, borders free", "what-if"
STATED, SALT_ABREAST = "defaults stated", "salt abreast"
FROM_SUMMARY = ["vehicles", "vehicles_lower_bound", "cycle_hours", "cycle_hours_lower_bound", "exact_percent"]
FROM_SUMMARY += ["unserved_km", "complaints", "wait_factor"]


@dataclass(frozen=True)
class Run:
    case: str  # a folder of cases/, or a file of carp/
    limit: float | str  # seconds, or an effort
    variant: str = ""  # one of those above, or words for variant.py
    solver: str = OURS
    seed: int = 1


@dataclass(frozen=True)
class Bench:
    data: Path
    programs: dict[str, Path]

    def tool(self, name: str) -> list[str | Path]:
        return [sys.executable, "-B", self.data.parent / "tools" / name]

    def copy_case(self, run: Run, folder: Path) -> str:
        """Returns the variant's config."""
        source, words = self.data / "cases" / run.case, run.variant.removesuffix(", borders free").split()
        if run.variant in ("", SALT, SALT_ABREAST, TWO_SHIFTS, NO_FAIRNESS, NO_WINDOWS, WHAT_IF, STATED):
            shutil.copytree(source, folder, copy_function=shutil.copyfile)
            folder.chmod(0o755)
        else:
            subprocess.run([*self.tool("variant.py"), source, folder, *words], check=True)
        text = (folder / ("salt.toml" if run.variant in (SALT, SALT_ABREAST) else "plan.toml")).read_text()
        if run.variant == SALT_ABREAST:
            header, *rows = (folder / "salt.csv").read_text().splitlines()
            (folder / "salt.csv").write_text("\n".join([f"{header},abreast", *(f"{row},2" for row in rows)]))
        if run.variant == NO_BORDERS:
            return re.sub(r"border_seconds = \d+", "border_seconds = 0", text)
        if run.variant == TWO_SHIFTS:
            return text.replace("[vehicle]", "[vehicle]\nshifts_per_cycle = 2")
        return text + "\n[fairness]\ncomplaint_seconds = 0\n" if run.variant == NO_FAIRNESS else text

    def plan_map(self, run: Run) -> Figures:
        with tempfile.TemporaryDirectory() as scratch:
            config, out = Path(scratch, "case/plan.toml"), Path(scratch, "case/out")
            text = self.copy_case(run, config.parent)
            text = with_stated_defaults(text) if run.variant == STATED else text
            config.write_text(text)
            if run.solver == PEER:
                figures = timed([*self.tool("peer.py"), config, out, str(run.limit)])
                # PyVRP lets two vehicles share a road, so its plan is held to that rule.
                config.write_text(text.replace("[vehicle]", "[vehicle]\nsame_vehicle = false"))
                return figures | self.audit(config, out)
            limit = f"--effort={run.limit}" if isinstance(run.limit, str) else f"--time-limit={run.limit}"
            flags = [limit, f"--seed={run.seed}", "--threads=2", *["--no-exact-pieces"] * (run.variant == NO_WINDOWS)]
            figures = timed([self.programs[run.solver], "plan", config, *flags])
            summary = json.loads((out / "summary.json").read_text())
            figures |= {key: summary[key] for key in FROM_SUMMARY if key in summary}
            stages = {stage["stage"]: stage["seconds"] for stage in summary["provenance"]["stages"]}
            figures["export_seconds"] = stages["export"]
            if isinstance(run.limit, str):
                figures |= json.loads(subprocess.check_output([*self.tool("shape.py"), out]))
            if run.variant == WHAT_IF:
                figures |= self.without_a_truck(config, flags)
            # plowplan replays every plan itself, so the slow audit is spent on one seed.
            return figures | self.audit(config, out) if run.solver == OURS and run.seed == 1 else figures

    def without_a_truck(self, config: Path, flags: list[str]) -> Figures:
        case = season.Case(config.parent, self.programs[OURS], "")
        trial = timed([case.program, "what-if", config, "--without=V001", "--out", case.folder / "trial", *flags])
        kept = season.kept_share(case.crews("out"), case.crews("trial"))
        return {"trial_seconds": trial["seconds"], "kept_percent": round(100 * kept, 1)}

    def audit(self, config: Path, out: Path) -> Figures:
        audit = subprocess.run([*self.tool("audit.py"), config, out], capture_output=True, text=True, check=False)
        *faults, verdict = audit.stdout.splitlines() or [audit.stderr]
        print(*faults, sep="\n", end="\n" * bool(faults), file=sys.stderr)
        return dict(json.loads(verdict))

    def solve_carp(self, run: Run, *options: str) -> Figures:
        path = self.data / "carp" / run.case
        instance = carp_files.read(path)
        if run.solver == PEER:
            try:
                return {"cost": instance.cost(carp_files.solve_with_pyvrp(instance, float(run.limit), run.seed))}
            except ValueError:
                return {"cost": None}
        flags = [f"--time-limit={run.limit}", f"--seed={run.seed}", "--threads=1", *options]
        answer = json.loads(subprocess.check_output([self.programs[run.solver], "carp", path, *flags]))
        if instance.cost(answer["routes"]) != answer["cost"]:
            raise RuntimeError(f"{run.case}: the routes do not cost {answer['cost']}")
        return {"cost": answer["cost"]}


def with_stated_defaults(config: str) -> str:
    """So that builds with other defaults plan for the same truck on the same roads."""
    size = "[vehicle]\nweight_tonnes = 18\nheight_m = 3.4\nwidth_m = 2.55"
    return config.replace("[vehicle]", size) + "\n[network]\nexempt = false\n"


def timed(command: list[str | Path]) -> Figures:
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"failed: {' '.join(map(str, command))}")
    seconds = {"seconds": round(time.monotonic() - began, 1), "cpu_seconds": round(usage.ru_utime, 1)}
    return seconds | {"memory_mb": usage.ru_maxrss // 1024}
