"""Data flows one way through `src`: no stage imports a later one, and no circle of files crosses a folder."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

SRC = Path(__file__).parents[2] / "src"
STAGES = ["model", "input", "attributes", "network", "decomposition", "solver", "formulation", "verify", "review"]
STAGES += ["output", "commands", "cli"]
KEPT_APART = {
    "solver": {"input", "attributes", "network"},
    "verify": {"solver", "formulation", "decomposition"},
    "output": {"solver", "formulation"},
}
Module = tuple[str, ...]


def module_of(file: Path) -> Module:
    parts = file.relative_to(SRC).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


FILES = {module_of(file): file for file in SRC.rglob("*.rs") if file.name != "main.rs"}


@cache
def code(module: Module) -> str:
    """Tests may use any stage, so they are left out."""
    if any(part.endswith("tests") for part in module):
        return ""
    return re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", FILES[module].read_text())[0])


def leaves(tree: str) -> Iterator[list[str]]:
    while inner := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        spread = ",".join(inner[1] + leaf.strip() for leaf in inner[2].split(",") if leaf.strip())
        tree = tree[: inner.start()] + spread + tree[inner.end() :]
    return (leaf.split(" as ")[0].strip().split("::") for leaf in tree.split(","))


@cache
def uses(module: Module) -> list[list[str]]:
    return [leaf for tree in re.findall(r"(?m)^(?: *|pub\S* )use ([^;]+);", code(module)) for leaf in leaves(tree)]


def home(module: Module, path: list[str], depth: int = 0) -> Module | None:
    """The module that defines what a path names, through any re-exports."""
    name, *rest = path or ["*"]
    if name == "*":
        return module
    step = {"crate": (), "self": module, "super": module[:-1]}.get(name, (*module, name))
    if step in FILES:
        return home(step, rest, depth)
    if re.search(rf"\b(struct|enum|trait|type|const|static|fn|macro_rules!) {name}\b|!\({name}\b", code(module)):
        return module
    named = (leaf[:-1] if leaf[-1] == "self" else leaf for leaf in uses(module) if depth < 3)
    found = (home(module, leaf[:-1] + path, depth + 1) for leaf in named if leaf[-1] in (name, "*"))
    return next((module for module in found if module is not None), None)


@cache
def imports(module: Module) -> set[Module]:
    body = re.sub(r"(?m)^(?: *|pub\S* )use [^;]+;", "", code(module))
    paths = [leaf for leaf in uses(module) if leaf[-1] == "*" or re.search(rf"\b{leaf[-1]}\b(?!::[a-z])", body)]
    paths += [path.split("::") for path in re.findall(r"(?<![\w:])\w+(?:::\w+)+", body)]
    return {found for path in paths if (found := home(module, path)) and found != module}


@cache
def reached(start: Module) -> set[Module]:
    seen, queue = set(), [start]
    while queue:
        new = imports(queue.pop()) - seen
        seen |= new
        queue += new
    return seen


def test_no_stage_imports_a_later_one() -> None:
    pairs = [(one, other) for one in FILES if one for other in imports(one)]
    assert len(pairs) > 1000
    later = [(one, other) for one, other in pairs if STAGES.index(other[0]) > STAGES.index(one[0])]
    assert later == []
    assert [(one, other) for one, other in pairs if other[0] in KEPT_APART.get(one[0], ())] == []


def test_no_circle_of_files_crosses_a_folder() -> None:
    crossing = [(one, other) for one in FILES for other in imports(one) if FILES[one].parent != FILES[other].parent]
    assert len(crossing) > 1000
    assert [("::".join(one), "::".join(other)) for one, other in crossing if one in reached(other)] == []
