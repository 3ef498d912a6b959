#!/usr/bin/env python3
"""Finds how many edges `plowplan exact` can decide, for each kind of question, on seeded road-like instances."""

import argparse
import json
import random
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmark_exact import Json, replay

SIZES = [6, 8, 10, 12, 15, 20, 30, 50, 75, 100, 150, 200, 300]


@dataclass(frozen=True)
class Family:
    """The limits are shares of the work, which is every edge driven once each way."""

    name: str
    options: str
    cycles: bool
    length: float
    trip: float | None = None
    gap: float | None = None


FAMILIES = [
    Family("Two vehicles, length only", "--vehicles 2", cycles=True, length=0.52),
    Family("Three vehicles, length only", "--vehicles 3", cycles=True, length=0.36),
    Family("Four vehicles, length only", "--vehicles 4", cycles=True, length=0.28),
    Family("One route with trips, tree", "--vehicles 1", cycles=False, length=1.3, trip=0.5),
    Family("One route with trips, graph", "--vehicles 1", cycles=True, length=1.3, trip=0.5),
    Family("One route with gaps, tree", "--vehicles 1", cycles=False, length=1.4, gap=0.75),
    Family("One route with gaps, graph", "--vehicles 1", cycles=True, length=1.4, gap=0.75),
    Family("Two vehicles with trips and gaps", "--vehicles 2", cycles=True, length=0.8, trip=0.5, gap=0.4),
    Family("Fairest route with trips, tree", "--fairest", cycles=False, length=1.3, trip=0.65),
    Family("Fairest route, graph", "--fairest", cycles=True, length=1.1),
]


def network(rng: random.Random, size: int, cycles: bool) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """A stem from the depot and a tree grown on a grid. With cycles, every sixth edge closes one."""
    edges, places = [((0, -1), (0, 0))], [(0, 0)]
    while len(edges) < size:
        (x, y), (dx, dy) = rng.choice(places), rng.choice([(0, 1), (1, 0), (0, -1), (-1, 0)])
        start, end = (x, y), (x + dx, y + dy)
        closes = end in places
        is_due = cycles and len(edges) - len(places) < len(edges) // 6
        if end[1] >= 0 and (is_due or not closes) and (start, end) not in edges and (end, start) not in edges:
            edges.append((start, end))
            places += [] if closes else [end]
    return edges


def instance(family: Family, size: int, seed: int) -> Json:
    rng = random.Random(seed)
    edges: list[Json] = [
        {"from": str(a), "to": str(b), "length": rng.randint(1, 20), "priority": 1 if index < size / 5 else 2}
        for index, (a, b) in enumerate(network(rng, size, family.cycles))
    ]
    work = 2 * sum(edge["length"] for edge in edges)
    result = {
        "edges": [edge | {"method": "salt", "max_passes": 3} for edge in edges],
        "depots": [{"at": edges[0]["from"], "materials": ["salt"]}],
        "max_length": round(family.length * work),
    }
    if family.trip:
        result["max_trip"] = round(family.trip * work)
    if family.gap:
        result["max_gap"] = {"1": [round(family.gap * work)]}
    return result


def decide(program: Path, problem: Json, options: str, seconds: int) -> bool | None:
    """Whether the instance is feasible, or None if that takes more CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(problem))
        run = subprocess.run(
            [str(program), "exact", str(path), *options.split()],
            capture_output=True,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds)),
        )
    if run.returncode < 0:
        return None
    run.check_returncode()
    answer = json.loads(run.stdout)
    if answer["feasible"]:
        replay(problem, answer)
    return None if answer["feasible"] is None else bool(answer["feasible"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("target/release/plowplan"))
    parser.add_argument("--seconds", type=int, default=2, help="CPU seconds for each instance")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    print("| Question | Edges | Yes | No |\n|---|---|---|---|")
    for family in FAMILIES:
        reach, verdicts = 0, []
        for size in SIZES:
            for seed in range(args.seeds):
                verdicts.append(decide(args.program, instance(family, size, seed), family.options, args.seconds))
                if verdicts[-1] is None:
                    break
            if verdicts[-1] is None:
                break
            reach = size
        print(f"| {family.name} | {reach} | {verdicts.count(True)} | {verdicts.count(False)} |", flush=True)


if __name__ == "__main__":
    main()
