#!/usr/bin/env python3
"""Prints places in every EPSG system as GDAL converts them, by code and by Esri's WKT.

usage: sample_crs.py > places.txt      (needs GDAL's Python module)
       PLOWPLAN_PLACES=places.txt cargo test --lib every_system -- --ignored --nocapture

Each line is `east north lon lat system`. The places are the middle of the system's area and two towards its corners.
"""

import math

from osgeo import gdal, osr


def system(text: str) -> osr.SpatialReference:
    found = osr.SpatialReference()
    found.SetFromUserInput(text)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def sample(code: str, area: tuple[float, float, float, float], wgs_84: osr.SpatialReference) -> list[str]:
    west, south, east, north = area
    width = (east - west) % 360 or 360
    places = [((west + share * width + 180) % 360 - 180, south + share * (north - south)) for share in (0.5, 0.3, 0.7)]
    own, lines = system(f"EPSG:{code}"), []
    for text in (f"EPSG:{code}", own.ExportToWkt(["FORMAT=WKT1_ESRI"])):
        there = system(text)
        back = osr.CoordinateTransformation(there, wgs_84)
        projection = osr.CoordinateTransformation(there.CloneGeogCS(), there)
        meridian = float(there.GetAttrValue("PRIMEM", 1))
        degrees = math.degrees(there.GetAngularUnits())
        for lon, lat in places:
            x, y, _ = projection.TransformPoint((lon - meridian) / degrees, lat / degrees)
            lines.append(f"{x!r} {y!r} {' '.join(map(repr, back.TransformPoint(x, y)[:2]))} {text}")
    return [line for line in lines if "inf" not in line.split()[:4]]


def main() -> None:
    osr.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    wgs_84 = system("EPSG:4326")
    for about in osr.GetCRSInfoListFromDatabase("EPSG"):
        if about.type in (osr.OSR_CRS_TYPE_PROJECTED, osr.OSR_CRS_TYPE_GEOGRAPHIC_2D) and about.bbox_valid:
            area = about.west_lon_degree, about.south_lat_degree, about.east_lon_degree, about.north_lat_degree
            try:
                print(*sample(about.code, area, wgs_84), sep="\n")
            except RuntimeError:
                continue  # GDAL cannot convert this one either.


if __name__ == "__main__":
    main()
