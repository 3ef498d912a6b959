#!/usr/bin/env python3
"""Print the made-up GPS log of a storm, in which a plan's trucks are slower than planned and give up early."""

import argparse
import json
import math
import random
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

START = datetime.fromisoformat("2027-01-12T03:00:00+02:00")
EVERY_SECONDS = 15
SLOWER = 1.25
SHARE_DRIVEN = 0.85
NOISE_DEGREES = 4e-5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a published plan")
    routes, noise = defaultdict(list), random.Random(1)
    for step in json.loads((parser.parse_args().folder / "steps.geojson").read_bytes())["features"]:
        routes[step["properties"]["vehicle"]].append(step)
    print("vehicle,time,lon,lat,working")
    for vehicle, steps in routes.items():
        now = 0
        for step in steps[: round(SHARE_DRIVEN * len(steps))]:
            own, hops = step["properties"], list(pairwise(step["geometry"]["coordinates"]))
            narrowing = math.cos(math.radians(hops[0][0][1]))
            lengths = [math.hypot((b[0] - a[0]) * narrowing, b[1] - a[1]) for a, b in hops]
            begins, ends = (60 * SLOWER * own[key] for key in ("start_minutes", "end_minutes"))
            pace = (ends - begins) / sum(lengths)
            for (a, b), length in zip(hops, lengths, strict=True):
                while now < begins + pace * length:
                    share = max(now - begins, 0) / (pace * length)
                    lon, lat = (x + share * (y - x) + noise.gauss(0, NOISE_DEGREES) for x, y in zip(a, b, strict=True))
                    time, works = START + timedelta(seconds=now), own["action"] == "treat" and now >= begins - 60
                    print(f"{vehicle},{time.isoformat()},{lon:.5f},{lat:.5f},{'yes' if works else 'no'}")
                    now += EVERY_SECONDS
                begins += pace * length


if __name__ == "__main__":
    main()
