//! Coordinate systems. One whose datum is not known is refused, as a guess would move every road by about 100 m.

mod datums;
mod projections;
mod wkt;

use proj4rs::Proj;
use proj4rs::transform::transform;

use self::datums::{Datum, Ellipsoid, Shift};
use crate::model::text::quoted;
use crate::model::units::Position;

const REGISTER: &str = include_str!("systems.tsv");
const WGS_84: &str = "+proj=longlat +datum=WGS84";

#[derive(Clone, Debug, PartialEq)]
pub struct Crs {
    /// A PROJ string.
    definition: String,
    /// Without it, the definition itself leads to WGS 84.
    datum: Option<(Ellipsoid, Vec<Shift>)>,
}

impl Crs {
    pub fn wgs_84() -> Self {
        Self { definition: WGS_84.to_owned(), datum: None }
    }

    /// From a code such as `EPSG:27700`, a PROJ string or WKT. An error says what is not known.
    pub fn stated(text: &str) -> Result<Self, String> {
        let (text, upper) = (text.trim(), text.to_uppercase());
        if text.starts_with('+') {
            Self::from_proj(text)
        } else if text.contains('[') {
            Self::from_wkt(text)
        } else if upper.contains("CRS84") {
            Ok(Self::wgs_84())
        } else {
            // A system of heights may follow, after a comma or a plus.
            let mut parts = text.split([',', '+']).map(|part| part.rsplit([':', '/']).next().unwrap_or_default());
            let code = parts.find(|code| code.trim().parse::<u32>().is_ok());
            code.filter(|&code| code == text || upper.contains("EPSG"))
                .and_then(Self::from_code)
                .unwrap_or_else(|| Err(format!("the coordinate system {} is not known", quoted(text))))
        }
    }

    /// `None` for a code that is not in the register.
    pub(super) fn from_code(code: &str) -> Option<Result<Self, String>> {
        let code = code.trim();
        let (projection, datum) = REGISTER.lines().find_map(|line| {
            let (projection, systems) = line.split_once('\t')?;
            let datum = systems.split(' ').find_map(|system| system.strip_prefix(code)?.strip_prefix(':'))?;
            Some((projection, Datum::with_code(datum)?))
        })?;
        if code == "3857" {
            return Some(Self::from_proj(projections::WEB_MERCATOR));
        }
        let name = format!("EPSG:{code}");
        let shifts = datum.shifts().ok_or_else(|| format!("{name} has a datum whose shift is not known"));
        Some(shifts.and_then(|shifts| Self::new(projection, datum.ellipsoid, shifts, &name)))
    }

    pub(super) fn from_wkt(text: &str) -> Result<Self, String> {
        let root = wkt::parse(text).ok_or("its coordinate system is not valid WKT")?;
        let system = root.horizontal();
        if let Some(Ok(crs)) = system.epsg_code().and_then(Self::from_code) {
            return Ok(crs);
        }
        if projections::is_web_mercator(system) {
            return Self::from_proj(projections::WEB_MERCATOR);
        }
        let (ellipsoid, shifts) = projections::datum(system)?;
        let name = format!("the coordinate system {}", quoted(system.name()));
        Self::new(&projections::projection(system)?, ellipsoid, shifts, &name)
    }

    /// It must have a shift that needs no grid file, or lie on the ellipsoid of the modern datums.
    fn from_proj(definition: &str) -> Result<Self, String> {
        let ties = ["+towgs84=", "+datum=", "+nadgrids=@null", "+ellps=GRS80", "+ellps=WGS84"];
        if definition.contains("+datum=NAD27") || !ties.iter().any(|tie| definition.contains(tie)) {
            return Err("the coordinate system has a datum whose shift is not known".to_owned());
        }
        Self { definition: definition.to_owned(), datum: None }.checked("the coordinate system")
    }

    fn new(projection: &str, ellipsoid: Ellipsoid, shifts: Vec<Shift>, name: &str) -> Result<Self, String> {
        if projection == "+proj=longlat" && shifts.is_empty() {
            return Ok(Self::wgs_84());
        }
        Self { definition: format!("{projection} {}", ellipsoid.definition()), datum: Some((ellipsoid, shifts)) }
            .checked(name)
    }

    fn checked(self, name: &str) -> Result<Self, String> {
        match Proj::from_proj_string(&self.definition) {
            Ok(system) if system.is_latlong() || system.has_inverse() => Ok(self),
            _ => Err(format!("{name} has a projection that is not known")),
        }
    }

    /// Turns east and north into a position, or `None` if they lie off the Earth or where the datum has no shift.
    pub fn placer(&self) -> impl Fn([f64; 2]) -> Option<Position> {
        let system = |definition: &str| Proj::from_proj_string(definition).ok();
        let (own, wgs_84) = (system(&self.definition), system(WGS_84));
        let degrees = self
            .datum
            .as_ref()
            .map_or(WGS_84.to_owned(), |(ellipsoid, _)| format!("+proj=longlat {}", ellipsoid.definition()));
        let shifted = |shift: &Shift| system(&format!("{degrees} +towgs84={}", shift.helmert.as_ref()?));
        let shifts: Vec<_> =
            self.datum.iter().flat_map(|(_, shifts)| shifts).map(|shift| (shift, shifted(shift))).collect();
        let degrees = system(&degrees);
        move |mut point| {
            if self.definition != WGS_84 {
                point = convert(own.as_ref()?, degrees.as_ref()?, point)?;
            }
            if !shifts.is_empty() {
                let (_, shifted) = shifts.iter().find(|(shift, _)| shift.covers(point))?;
                point = convert(shifted.as_ref()?, wgs_84.as_ref()?, point)?;
            }
            let [lon, lat] = point;
            (lon.abs() <= 180.0 && lat.abs() <= 90.0).then(|| Position::from_degrees(lon, lat))
        }
    }
}

/// Into a system of degrees.
fn convert(from: &Proj, to: &Proj, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let mut point = if from.is_latlong() { (x.to_radians(), y.to_radians(), 0.0) } else { (x, y, 0.0) };
    (x.is_finite() && y.is_finite()).then_some(())?;
    transform(from, to, &mut point).ok()?;
    Some([point.0.to_degrees(), point.1.to_degrees()])
}
