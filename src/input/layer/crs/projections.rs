//! Reads a system in WKT 1, as Esri or GDAL writes it. An error says what is not known.

use super::datums::{Datum, Ellipsoid, Shift};
use super::wkt::Element;
use crate::model::text::{fold, quoted};

pub const WEB_MERCATOR: &str = "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null";

pub fn is_web_mercator(system: &Element) -> bool {
    let words = fold(&[system.name(), system.child("PROJECTION").map_or("", Element::name)].concat());
    system.is("PROJCS") && ["pseudomercator", "webmercator", "auxiliarysphere"].iter().any(|word| words.contains(word))
}

fn unknown(system: &Element) -> String {
    format!("the coordinate system {} is not known", quoted(system.name()))
}

fn geographic<'a>(system: &'a Element<'a>) -> Result<&'a Element<'a>, String> {
    if system.is("GEOGCS") { Ok(system) } else { system.child("GEOGCS").ok_or_else(|| unknown(system)) }
}

pub fn datum(system: &Element) -> Result<(Ellipsoid, Vec<Shift>), String> {
    let geographic = geographic(system)?;
    let datum = geographic.child("DATUM").ok_or_else(|| unknown(system))?;
    let spheroid = datum.child("SPHEROID").and_then(|spheroid| spheroid.number(1).zip(spheroid.number(2)));
    let (radius, inverse_flattening) = spheroid.ok_or_else(|| unknown(system))?;
    let ellipsoid = Ellipsoid { radius, inverse_flattening };
    let own = datum.child("TOWGS84").map(|shift| {
        let numbers = Vec::from_iter((0..7).map(|index| shift.number(index).unwrap_or(0.0).to_string()));
        vec![Shift::everywhere(numbers.join(","))]
    });
    let shifts = Datum::named(datum.name(), ellipsoid).and_then(Datum::shifts).or(own);
    let why = || format!("the shift of the datum {} of {} is not known", quoted(datum.name()), quoted(system.name()));
    Ok((ellipsoid, shifts.ok_or_else(why)?))
}

/// As a PROJ string without the datum.
pub fn projection(system: &Element) -> Result<String, String> {
    let geographic = geographic(system)?;
    let meridian = geographic.child("PRIMEM").and_then(|meridian| meridian.number(1)).filter(|&lon| lon != 0.0);
    let meridian = meridian.map(|lon| format!(" +pm={lon}")).unwrap_or_default();
    let degrees = unit(geographic).map_or(1.0, f64::to_degrees);
    let is_in_degrees = (degrees - 1.0).abs() < 1e-6;
    let Some(method) = system.child("PROJECTION") else {
        let is_plain = is_in_degrees && system.is("GEOGCS");
        return if is_plain { Ok(format!("+proj=longlat{meridian}")) } else { Err(unknown(system)) };
    };
    let not_known = |what, name| format!("the {what} {} of {} is not known", quoted(name), quoted(system.name()));
    let mut parameters = Parameters {
        unread: system.all("PARAMETER").collect(),
        degrees: if is_in_degrees { 1.0 } else { degrees },
        axes: system.all("AXIS").map(|axis| axis.text(1).to_lowercase()).collect(),
    };
    let projection = parameters.projection(&fold(method.name()));
    let projection = projection.ok_or_else(|| not_known("projection", method.name()))?;
    let metres = unit(system).unwrap_or(1.0);
    let [east, north] = [EASTING, NORTHING].map(|names| parameters.take(names).unwrap_or(0.0) * metres);
    match parameters.unread.first() {
        Some(parameter) => Err(not_known("parameter", parameter.name())),
        None => Ok(format!("{projection} +x_0={east} +y_0={north} +to_meter={metres}{meridian}")),
    }
}

fn unit(system: &Element) -> Option<f64> {
    system.child("UNIT")?.number(1)
}

// The names of each parameter, folded.
const EASTING: &[&str] = &["falseeasting", "eastingatfalseorigin"];
const NORTHING: &[&str] = &["falsenorthing", "northingatfalseorigin"];
const LATITUDE: &[&str] = &["latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin"];
const LONGITUDE: &[&str] = &[
    "centralmeridian",
    "longitudeofcenter",
    "longitudeoforigin",
    "longitudeofnaturalorigin",
    "longitudeoffalseorigin",
];
const SCALE: &[&str] = &["scalefactor", "scalefactoratnaturalorigin"];
const FIRST_PARALLEL: &[&str] = &["standardparallel1", "latitudeof1ststandardparallel"];
const SECOND_PARALLEL: &[&str] = &["standardparallel2", "latitudeof2ndstandardparallel"];

struct Parameters<'a> {
    unread: Vec<&'a Element<'a>>,
    /// In one of the system's angular units.
    degrees: f64,
    /// The direction of each axis that the system states.
    axes: Vec<String>,
}

impl Parameters<'_> {
    fn take(&mut self, names: &[&str]) -> Option<f64> {
        let index = self.unread.iter().position(|parameter| names.contains(&fold(parameter.name()).as_str()))?;
        let value = self.unread[index].number(1)?;
        self.unread.remove(index);
        Some(value)
    }

    fn angle(&mut self, names: &[&str]) -> Option<f64> {
        Some(self.take(names)? * self.degrees)
    }

    fn projection(&mut self, method: &str) -> Option<String> {
        let [lat, lon] = [LATITUDE, LONGITUDE].map(|names| self.angle(names).unwrap_or(0.0));
        let scale = self.take(SCALE).unwrap_or(1.0);
        let runs_backwards = self.axes.iter().any(|axis| axis == "south" || axis == "west");
        let kind = match method {
            "krovak" => self.krovak(runs_backwards)?,
            _ if runs_backwards => return None,
            "transversemercator" | "gausskruger" => "tmerc".to_owned(),
            "lambertconformalconic" | "lambertconformalconic1sp" | "lambertconformalconic2sp" => {
                format!("lcc {}", self.parallels(lat))
            }
            "albers" | "albersconicequalarea" => format!("aea {}", self.parallels(lat)),
            "doublestereographic" | "obliquestereographic" => "sterea".to_owned(),
            "lambertazimuthalequalarea" => "laea".to_owned(),
            "cassini" | "cassinisoldner" => "cass".to_owned(),
            "hotineobliquemercatorazimuthcenter" => self.oblique(lon)?,
            "hotineobliquemercatorazimuthnaturalorigin" | "hotineobliquemercator" => {
                format!("{} +no_uoff", self.oblique(lon).filter(|kind| kind != "somerc")?)
            }
            _ => return None,
        };
        Some(format!("+proj={kind} +lat_0={lat} +lon_0={lon} +k={scale}"))
    }

    fn parallels(&mut self, origin: f64) -> String {
        let first = self.angle(FIRST_PARALLEL).unwrap_or(origin);
        format!("+lat_1={first} +lat_2={}", self.angle(SECOND_PARALLEL).unwrap_or(first))
    }

    fn oblique(&mut self, lon: f64) -> Option<String> {
        let azimuth = self.angle(&["azimuth"])?;
        let grid = self.angle(&["rectifiedgridangle"]).unwrap_or(azimuth);
        let is_swiss = [azimuth, grid].iter().all(|angle| (angle - 90.0).abs() < 1e-6);
        Some(if is_swiss { "somerc".to_owned() } else { format!("omerc +lonc={lon} +alpha={azimuth} +gamma={grid}") })
    }

    /// Its cone is built into the projection, and Esri tells its two forms apart by a mirror and a rotation.
    fn krovak(&mut self, runs_backwards: bool) -> Option<String> {
        for (name, fixed) in [("azimuth", 30.288_14), ("pseudostandardparallel1", 78.5), ("yscale", 1.0)] {
            self.take(&[name]).is_none_or(|value| (value - fixed).abs() < 1e-5).then_some(())?;
        }
        match (self.take(&["xscale"]), self.take(&["xyplanerotation"]), runs_backwards) {
            (Some(-1.0), Some(90.0), _) | (None, None, false) => Some("krovak".to_owned()),
            (Some(1.0), Some(0.0), _) | (None, None, true) => Some("krovak +axis=swu".to_owned()),
            _ => None,
        }
    }
}
