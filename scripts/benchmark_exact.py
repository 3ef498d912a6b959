#!/usr/bin/env python3
"""Measures `plowplan exact` and `plowplan decompose`, and checks every answer with code of its own.

DATA holds exact/*.jsonl (one instance a line, with its `expected` answer) and pace/*.gr with pace/best-known.csv.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Wrong(Exception):
    """An answer that does not hold."""


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise Wrong(fault)


def run(*command: object) -> tuple[str, float]:
    """The output of a command, and its CPU seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def replay_route(instance: Json, route: Json) -> None:
    edges, depot = instance["edges"], route["depot"]
    require(any(d["at"] == depot and route["method"] in d["materials"] for d in instance["depots"]), "wrong depot")
    at, driven, trip_start = depot, 0, 0
    starts: dict[tuple[int, str], list[int]] = defaultdict(list)
    for index in route["walk"]:
        edge = edges[index]
        require(at in (edge["from"], edge["to"]), "the walk jumps")
        starts[index, at].append(driven)
        require(len(starts[index, at]) <= edge.get("max_passes", len(route["walk"])), "too many passes")
        driven += edge["length"]
        require(driven - trip_start <= instance.get("max_trip", driven), "a trip is too long")
        at = edge["to"] if at == edge["from"] else edge["from"]
        if at == depot:
            trip_start = driven
    require(at == depot and driven <= instance["max_length"], "the walk is open or too long")
    for index in route["maintains"]:
        edge = edges[index]
        require(edge["method"] == route["method"], "wrong method")
        gaps = instance.get("max_gap", {}).get(str(edge["priority"]), [driven])
        for times in (starts[index, edge["from"]], starts[index, edge["to"]]):
            require(bool(times), "a direction is not driven")
            for number, (start, following) in enumerate(pairwise([*times, times[0] + driven])):
                require(following - start <= gaps[min(number, len(gaps) - 1)], "a gap is too long")


def replay(instance: Json, answer: Json) -> None:
    for route in answer["routes"]:
        replay_route(instance, route)
    maintained = sorted(index for route in answer["routes"] for index in route["maintains"])
    require(maintained == list(range(len(instance["edges"]))), "an edge is not maintained once")
    require(answer["vehicles"] == len(answer["routes"]), "the routes are miscounted")


def questions(expected: Json) -> list[tuple[str, list[object], str, object]]:
    """Each question's name and options, and the key and value that its answer must have."""
    if "o" in expected:
        return [("--vehicles", ["--vehicles", expected["o"]], "feasible", expected["feasible"])]
    fewest: tuple[str, list[object], str, object] = ("fewest", [], "vehicles", expected["vehicles"])
    if "unfairness" in expected:
        return [fewest, ("--fairest", ["--fairest"], "unfairness", expected["unfairness"])]
    return [fewest]


def measure_exact(program: Path, data: Path, seconds: float) -> int:
    wrong = 0
    print("| File | Question | Right | Slowest, s | Total, s | Algorithms |\n|---|---|---|---|---|---|")
    for file in sorted((data / "exact").glob("*.jsonl")):
        results: dict[str, list[tuple[bool, float, str]]] = defaultdict(list)
        for number, line in enumerate(file.read_text().splitlines(), 1):
            instance = json.loads(line)
            for name, options, key, value in questions(instance.pop("expected")):
                with tempfile.TemporaryDirectory() as folder:
                    path = Path(folder, "instance.json")
                    path.write_text(json.dumps(instance))
                    output, cpu = run(program, "exact", path, "--time-limit", seconds, *options)
                answer, right = json.loads(output), True
                try:
                    require(answer["feasible"] is not None, "undecided")
                    require(answer[key] == value, f"{key} is {answer[key]}, not {value}")
                    if answer["feasible"]:
                        replay(instance, answer)
                except Wrong as fault:
                    print(f"{file.name}, line {number}, {name}: {fault}", file=sys.stderr)
                    right, wrong = False, wrong + 1
                results[name].append((right, cpu, str(answer["algorithm"])))
        for name, rows in results.items():
            rights, times, algorithms = zip(*rows, strict=True)
            used = ", ".join(f"{algorithm} {count}" for algorithm, count in Counter(algorithms).most_common())
            score = f"{sum(rights)} of {len(rows)}"
            print(f"| {file.name} | {name} | {score} | {max(times):.2f} | {sum(times):.2f} | {used} |")
    return wrong


def checked_width(graph: str, decomposition: str) -> int:
    header, *edges = (line.split() for line in graph.splitlines() if line and line[0] != "c")
    lines = [line.split() for line in decomposition.splitlines()[1:]]
    bags = {line[1]: set(line[2:]) for line in lines if line[0] == "b"}
    links = [line for line in lines if line[0] != "b"]
    is_tree = sorted(int(child) for parent, child in links if int(parent) < int(child)) == [*range(2, len(bags) + 1)]
    require(is_tree and len(links) == len(bags) - 1, "the bags do not form a tree")
    holders: dict[str, set[str]] = defaultdict(set)
    for name, bag in bags.items():
        for vertex in bag:
            holders[vertex].add(name)
    shared = Counter(vertex for a, b in links for vertex in bags[a] & bags[b])
    vertices = [str(vertex + 1) for vertex in range(int(header[2]))]
    require(all(len(holders[v]) == shared[v] + 1 for v in vertices), "a vertex's bags are not one subtree")
    require(all(holders[a] & holders[b] for a, b in edges), "an edge is in no bag")
    return max(map(len, bags.values())) - 1


def measure_widths(program: Path, data: Path) -> None:
    """The graphs of the challenge get 1 s each and are summed. Any other gets 6 s."""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for row in csv.DictReader((data / "pace" / "best-known.csv").read_text().splitlines()):
        file = data / "pace" / row["file"]
        group, seconds = ("ex*.gr, summed", 1) if file.name.startswith("ex") else (file.name, 6)
        quick, cpu = run(program, "decompose", file)
        timed, _ = run(program, "decompose", file, "--time-limit", seconds)
        widths = {name: checked_width(file.read_text(), tree) for name, tree in (("quick", quick), ("timed", timed))}
        totals[group].update(widths, known=int(row["width"]), ms=round(1000 * cpu))
    print("| Graph | Quick | Quick, ms | With a time limit | Best known |\n|---|---|---|---|---|")
    for group, total in totals.items():
        print(f"| {group} | {total['quick']} | {total['ms']} | {total['timed']} | {total['known']} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--program", type=Path, default=Path("target/release/plowplan"))
    parser.add_argument("--only", choices=["exact", "widths"])
    parser.add_argument("--time-limit", type=float, default=5, help="seconds for each exact question")
    args = parser.parse_args()
    wrong = measure_exact(args.program, args.data, args.time_limit) if args.only != "widths" else 0
    if args.only != "exact":
        measure_widths(args.program, args.data)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
