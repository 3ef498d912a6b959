//! Turns a system in WKT 1, as Esri or GDAL writes it, into a PROJ string.

use super::wkt::Element;
use super::{WEB_MERCATOR, datums};
use crate::model::text::{fold, quoted};

/// An error says what is not known.
pub fn definition(system: &Element) -> Result<String, String> {
    let name = quoted(system.name());
    let unknown = || format!("the coordinate system {name} is not known");
    let geographic = if system.is("GEOGCS") { system } else { system.child("GEOGCS").ok_or_else(unknown)? };
    let datum = geographic.child("DATUM").ok_or_else(unknown)?;
    let ellipsoid = datum.child("SPHEROID").and_then(|spheroid| spheroid.number(1).zip(spheroid.number(2)));
    let (radius, flattening) = ellipsoid.ok_or_else(unknown)?;
    let own_shift = datum
        .child("TOWGS84")
        .map(|shift| Vec::from_iter((0..7).map(|index| shift.number(index).unwrap_or(0.0).to_string())).join(","));
    let shift = datums::shift(datum.name()).map(String::from).or(own_shift);
    let shift = shift.ok_or_else(|| format!("the datum {} of {name} is not known", quoted(datum.name())))?;
    let meridian = geographic.child("PRIMEM").and_then(|meridian| meridian.number(1)).unwrap_or(0.0);
    let shape = if flattening == 0.0 { format!("+b={radius}") } else { format!("+rf={flattening}") };
    let earth = format!("+a={radius} {shape} +towgs84={shift} +pm={meridian}");

    let degrees = unit(geographic).map_or(1.0, f64::to_degrees);
    let is_in_degrees = (degrees - 1.0).abs() < 1e-6;
    let Some(method) = system.child("PROJECTION") else {
        return if is_in_degrees && system.is("GEOGCS") {
            Ok(format!("+proj=longlat {earth}"))
        } else {
            Err(unknown())
        };
    };
    let words = fold(&[system.name(), method.name()].concat());
    if ["pseudomercator", "webmercator", "auxiliarysphere"].iter().any(|word| words.contains(word)) {
        return Ok(WEB_MERCATOR.to_owned());
    }
    let parameters = Parameters { system, degrees: if is_in_degrees { 1.0 } else { degrees } };
    let projection = parameters.projection(&fold(method.name()));
    let projection =
        projection.ok_or_else(|| format!("the projection {} of {name} is not known", quoted(method.name())))?;
    let metres = unit(system).unwrap_or(1.0);
    let [east, north] = ["falseeasting", "falsenorthing"].map(|key| parameters.get(&[key]).unwrap_or(0.0) * metres);
    Ok(format!("{projection} +x_0={east} +y_0={north} +to_meter={metres} {earth}"))
}

fn unit(system: &Element) -> Option<f64> {
    system.child("UNIT")?.number(1)
}

struct Parameters<'a> {
    system: &'a Element<'a>,
    /// In one of the system's angular units.
    degrees: f64,
}

impl Parameters<'_> {
    fn get(&self, keys: &[&str]) -> Option<f64> {
        self.system.all("PARAMETER").find(|parameter| keys.contains(&fold(parameter.name()).as_str()))?.number(1)
    }

    fn angle(&self, keys: &[&str]) -> Option<f64> {
        Some(self.get(keys)? * self.degrees)
    }

    fn projection(&self, method: &str) -> Option<String> {
        let lat = self.angle(&["latitudeoforigin", "latitudeofcenter"]).unwrap_or(0.0);
        let lon = self.angle(&["centralmeridian", "longitudeofcenter", "longitudeoforigin"]).unwrap_or(0.0);
        let first = self.angle(&["standardparallel1"]).unwrap_or(lat);
        let parallels = format!("+lat_1={first} +lat_2={}", self.angle(&["standardparallel2"]).unwrap_or(first));
        let azimuth = self.angle(&["azimuth"]).unwrap_or(0.0);
        let oblique = format!(
            "omerc +lonc={lon} +alpha={azimuth} +gamma={}",
            self.angle(&["rectifiedgridangle"]).unwrap_or(azimuth)
        );
        let kind = match method {
            "transversemercator" | "gausskruger" => "tmerc".to_owned(),
            "lambertconformalconic" | "lambertconformalconic1sp" | "lambertconformalconic2sp" => {
                format!("lcc {parallels}")
            }
            "albers" | "albersconicequalarea" => format!("aea {parallels}"),
            "doublestereographic" | "obliquestereographic" => "sterea".to_owned(),
            "lambertazimuthalequalarea" => "laea".to_owned(),
            "cassini" | "cassinisoldner" => "cass".to_owned(),
            "hotineobliquemercatorazimuthcenter" if (azimuth - 90.0).abs() < 1e-6 => "somerc".to_owned(),
            "hotineobliquemercatorazimuthcenter" => oblique,
            "hotineobliquemercatorazimuthnaturalorigin" | "hotineobliquemercator" => format!("{oblique} +no_uoff"),
            "krovak" if self.runs_south_and_west() => "krovak +axis=swu".to_owned(),
            "krovak" => "krovak".to_owned(),
            _ => return None,
        };
        Some(format!("+proj={kind} +lat_0={lat} +lon_0={lon} +k={}", self.get(&["scalefactor"]).unwrap_or(1.0)))
    }

    fn runs_south_and_west(&self) -> bool {
        self.get(&["xscale"]) == Some(1.0)
            || self.system.all("AXIS").any(|axis| axis.text(1).eq_ignore_ascii_case("south"))
    }
}
