#!/usr/bin/env python3
"""Writes the program's tables of coordinate systems and datums, from the EPSG register as PROJ has it.

usage: generate_crs.py      (needs: pip install pyproj)

Check the result with scripts/sample_crs.py, as .ci/run does.
"""

import math
import re
import sqlite3
import warnings
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pyproj
from pyproj import CRS
from pyproj.transformer import Transformer, TransformerGroup

FOLDER = Path(__file__).parents[1] / "src/input/layer/crs"
# Those that the program's library computes as PROJ does.
PROJECTIONS = {"longlat", "tmerc", "utm", "lcc", "aea", "laea", "sterea", "somerc", "omerc", "krovak", "cass", "merc"}
EARTH_KEYS = ("+ellps", "+datum", "+a=", "+b=", "+rf=", "+towgs84", "+nadgrids", "+no_defs", "+type", "+vunits")
# Where PROJ itself is less sure than this, its answer depends on its version and on the grids that are installed.
WORST_ACCURACY_M = 5
# The register has changed its mind about these datums, or PROJ reads them with a grid that it comes with.
UNSETTLED = {1048, 1217, 6125, 6145, 6220, 6264, 6272, 6307, 6613, 6705}
# Likewise these systems, which GDAL 3.6 puts on another datum.
UNSETTLED_SYSTEMS = {2170, 3787, 900913}
# Likewise outside Austria.
MGI_FERRO = 4805
NEGLIGIBLE_M = 4
STEP_KEYS = ("x", "y", "z", "rx", "ry", "rz", "s", "px", "py", "pz")
METRES_AN_ARC_SECOND, METRES_A_PPM = 31, 6.4


class Shift(NamedTuple):
    accuracy_m: float
    area: tuple[float, float, float, float]
    # `None` where it cannot be used.
    helmert: list[float] | None

    def metres(self) -> float:
        weights = [1, 1, 1, *[METRES_AN_ARC_SECOND] * 3, METRES_A_PPM]
        return float(sum((a * b) ** 2 for a, b in zip(self.helmert or [], weights, strict=False)) ** 0.5)


def about_the_centre(values: dict[str, str]) -> list[float]:
    """The seven parameters of a step, which may turn and scale about a point of its own."""
    x, y, z, rx, ry, rz, s, px, py, pz = (float(values.get(key, 0)) for key in STEP_KEYS)
    if values.get("convention") == "coordinate_frame":
        rx, ry, rz = -rx, -ry, -rz
    turn, scale = math.radians(1 / 3600), s * 1e-6
    x -= scale * px + turn * (ry * pz - rz * py)
    y -= scale * py + turn * (rz * px - rx * pz)
    z -= scale * pz + turn * (rx * py - ry * px)
    return [x, y, z, rx, ry, rz, s]


def helmert(operation: Transformer) -> list[float] | None:
    """As PROJ's +towgs84 has it. The steps are small, so that they add up."""
    total = [0.0] * 7
    for step in operation.definition.split(" step "):
        values = dict(word.partition("=")[::2] for word in step.split())
        if values.get("proj") in ("helmert", "molobadekas"):
            sign = -1 if "inv" in values else 1
            total = [before + sign * own for before, own in zip(total, about_the_centre(values), strict=True)]
        elif values.get("proj") not in (
            "pipeline",
            "noop",
            "axisswap",
            "unitconvert",
            "push",
            "pop",
            "cart",
            "longlat",
        ):
            return None
    return total


def shifts(code: int) -> list[Shift]:
    """In the order in which PROJ prefers them."""
    found = []
    for operation in TransformerGroup(code, 4326).transformers:
        area, accuracy = operation.area_of_use, operation.accuracy
        if area and accuracy >= 0:
            is_at_sea = "- offshore" in area.name.split(".")[0]
            usable = helmert(operation) if accuracy <= WORST_ACCURACY_M and not is_at_sea else None
            found.append((is_at_sea and "onshore" not in area.name, Shift(accuracy, area.bounds, usable)))
    return [shift for _, shift in sorted(found, key=lambda pair: (pair[0], pair[1].accuracy_m))]


def shifts_text(system: CRS) -> str | None:
    """Empty for a datum that needs no shift, and `None` for one that has none to use."""
    assert system.ellipsoid
    found = shifts(system.to_epsg() or 0)
    is_modern = (
        abs(system.ellipsoid.semi_major_metre - 6378137) < 1
        and abs(system.ellipsoid.inverse_flattening - 298.257) < 0.01
    )
    if is_modern and all(shift.metres() < NEGLIGIBLE_M for shift in found[:1]):
        return ""
    if system.to_epsg() == MGI_FERRO:
        del found[1:]
    while found and found[-1].helmert is None:
        found.pop()

    def numbers(values: list[float] | tuple[float, ...] | None) -> str:
        return ",".join(f"{value + 0:.10g}" for value in values or [])

    return " ".join(f"{numbers(shift.area)}:{numbers(shift.helmert)}" for shift in found) or None


def proj_string(system: CRS) -> str:
    try:
        return system.to_proj4()
    except pyproj.exceptions.CRSError:
        return ""


def projection(system: CRS) -> str | None:
    words = proj_string(system).split() or [""]
    is_in_grads = system.is_geographic and system.axis_info[0].unit_name == "grad"
    if is_in_grads or words[0].removeprefix("+proj=") not in PROJECTIONS or any(w.startswith("+R") for w in words):
        return None
    return " ".join(word for word in words if not word.startswith(EARTH_KEYS) and word != "+units=m")


def names(register: sqlite3.Connection, datum: int) -> list[str]:
    """The datum's own name first, then its aliases and those of its systems in degrees."""
    query = """
        WITH own(kind, code, name) AS (
            SELECT 'geodetic_datum', code, name FROM geodetic_datum WHERE auth_name = 'EPSG' AND code = :datum UNION ALL
            SELECT 'geodetic_crs', code, name FROM geodetic_crs
            WHERE auth_name = 'EPSG' AND datum_code = :datum AND type = 'geographic 2D' AND NOT deprecated)
        SELECT name FROM own UNION ALL
        SELECT alt_name FROM alias_name JOIN own ON table_name = kind AND alias_name.code = own.code"""
    found = (name.removesuffix(" ensemble") for (name,) in register.execute(query, {"datum": datum}))
    plain = (re.sub(r"^(D|GCS)_", "", name) for name in found)
    return list({re.sub(r"[\W_]", "", name.lower()): name for name in plain if not name.isdigit()}.values())


def main() -> None:
    warnings.simplefilter("ignore")
    register = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
    flat = register.execute("""
        SELECT code, code, datum_code, deprecated FROM geodetic_crs WHERE auth_name = 'EPSG' AND type LIKE 'geographic%'
        UNION ALL SELECT p.code, g.code, g.datum_code, 1 FROM projected_crs p
        JOIN geodetic_crs g ON g.code = p.geodetic_crs_code AND g.auth_name = 'EPSG' WHERE p.auth_name = 'EPSG'
        ORDER BY 4, 1""").fetchall()
    compounds = defaultdict(list)
    for code, horizontal in register.execute("SELECT code, horiz_crs_code FROM compound_crs WHERE auth_name = 'EPSG'"):
        compounds[horizontal].append(code)

    datums: dict[int, str] = {}
    systems: dict[str, list[str]] = defaultdict(list)
    for code, base, datum, _ in flat:
        if datum not in datums:
            geographic = CRS.from_epsg(base)
            assert geographic.ellipsoid
            shape = f"{geographic.ellipsoid.semi_major_metre:.10g}\t{geographic.ellipsoid.inverse_flattening:.12g}"
            text = None if datum in UNSETTLED else shifts_text(geographic)
            datums[datum] = (
                f"{datum}\t{shape}\t{'|'.join(names(register, datum))}\t{'?' if text is None else text or '0'}"
            )
        # Some programs read a withdrawn code as its successor, and some do not.
        own = CRS.from_epsg(code)
        is_settled = code not in UNSETTLED_SYSTEMS and all(
            proj_string(new) == proj_string(own) for new in own.get_non_deprecated()
        )
        if (definition := projection(own)) and is_settled:
            systems[definition] += [f"{alias}:{datum}" for alias in [code, *compounds[code]]]

    version = pyproj.database.get_database_metadata("EPSG.VERSION")
    credit = (
        f"# Made by scripts/generate_crs.py from the EPSG Dataset {version}, which IOGP owns. It is not that dataset.\n"
    )
    about = "# Code, radius, inverse flattening, names, and the shift to WGS 84: 0, ? or a list of AREA:HELMERT.\n"
    (FOLDER / "datums.tsv").write_text(credit + about + "".join(f"{datums[code]}\n" for code in sorted(datums)))
    lines = sorted(f"{definition}\t{' '.join(codes)}\n" for definition, codes in systems.items())
    (FOLDER / "systems.tsv").write_text(credit + "# A projection, and each CODE:DATUM that has it.\n" + "".join(lines))


if __name__ == "__main__":
    main()
