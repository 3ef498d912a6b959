#!/usr/bin/env python3
"""Print the licences of plowplan and of everything that its programs hold."""

import argparse
import json
import subprocess
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICES = ("licen", "copying", "copyright", "notice", "unlicense")
ALSO_INSIDE = """The programs also hold:
- Rust's standard library, under the MIT or the Apache 2.0 licence, both of which are below
- SQLite and the time zone database, which are in the public domain
- on Windows, the runtime of MinGW-w64 (Zope Public Licence 2.1) and of GCC (GPL 3 with the Runtime Library Exception)
- countries' borders from map data © OpenStreetMap contributors, ODbL
- coordinate systems that derive from the EPSG Dataset, which IOGP owns
"""


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, text=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="+", help="such as x86_64-pc-windows-gnu")
    targets = parser.parse_args().targets
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *(f"--target={target}" for target in targets))
    used = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo("metadata", "--format-version=1", *(f"--filter-platform={target}" for target in targets))
    users: dict[str, list[str]] = defaultdict(list)
    print(f"plowplan\n\n{(ROOT / 'LICENSE').read_text()}\n{ALSO_INSIDE}- these crates:")
    for package in sorted(json.loads(metadata)["packages"], key=lambda package: package["name"]):
        title = f"{package['name']} v{package['version']}"
        if title in used and package["source"]:
            makers = package["repository"] or ", ".join(package["authors"])
            print(f"  {title}: {package['license'] or 'see below'} ({makers})")
            for path in sorted(Path(package["manifest_path"]).parent.iterdir()):
                if path.is_file() and path.name.lower().startswith(NOTICES):
                    users[path.read_text(encoding="utf-8", errors="replace").strip()].append(title)
    for text, titles in users.items():
        print(f"\n{'=' * 79}\n{', '.join(titles)}\n\n{text}")


if __name__ == "__main__":
    main()
