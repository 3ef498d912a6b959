#!/usr/bin/env python3
"""Make the zip from which QGIS installs the plugin."""

import argparse
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "plugin" / "plowplan"


def package(archive: Path, programs: list[Path], licences: Path | None) -> None:
    files = {path.name: path for path in sorted(PLUGIN.iterdir()) if path.suffix in (".py", ".svg", ".txt")}
    files["LICENSE"] = ROOT / "LICENSE"
    if licences:
        files[licences.name] = licences
    for program in programs:
        files["bin/plowplan.exe" if program.suffix.lower() == ".exe" else "bin/plowplan"] = program
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for name, path in files.items():
            zipped.write(path, f"{PLUGIN.name}/{name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("plowplan-qgis.zip"), help="default: %(default)s")
    parser.add_argument("--program", type=Path, action="append", default=[], help="a build of plowplan to put inside")
    parser.add_argument("--licences", type=Path, help="those of what the programs hold")
    args = parser.parse_args()
    for program in args.program:
        if not program.is_file():
            parser.error(f"{program}: no such file. Build it with cargo build --release.")
    try:
        package(args.out, args.program, args.licences)
    except OSError as error:
        parser.exit(1, f"{error.filename}: {error.strerror}\n")
    print(f"Wrote {args.out}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP.")


if __name__ == "__main__":
    main()
