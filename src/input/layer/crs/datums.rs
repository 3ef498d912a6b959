//! How far each datum lies from WGS 84. Esri's files name a datum and leave this out.

use crate::model::text::fold;

const REGISTER: &str = include_str!("datums.tsv");

/// A shorter name is too little to go by, unless it is the whole of a known one.
const TELLING_LETTERS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipsoid {
    pub radius: f64,
    /// Zero for a sphere.
    pub inverse_flattening: f64,
}

impl Ellipsoid {
    pub fn definition(self) -> String {
        let Self { radius, inverse_flattening } = self;
        if inverse_flattening == 0.0 {
            format!("+a={radius} +b={radius}")
        } else {
            format!("+a={radius} +rf={inverse_flattening}")
        }
    }

    fn is_like(self, other: Self) -> bool {
        (self.radius - other.radius).abs() < 0.5 && (self.inverse_flattening - other.inverse_flattening).abs() < 0.001
    }
}

/// The way to WGS 84 within one area.
#[derive(Clone, Debug, PartialEq)]
pub struct Shift {
    /// West, south, east and north.
    area: [f64; 4],
    /// As `+towgs84` takes it. `None` where no shift is good enough.
    pub helmert: Option<String>,
}

impl Shift {
    pub fn everywhere(helmert: String) -> Self {
        Self { area: [-180.0, -90.0, 180.0, 90.0], helmert: Some(helmert) }
    }

    pub fn covers(&self, [lon, lat]: [f64; 2]) -> bool {
        let [west, south, east, north] = self.area;
        let is_between = if west <= east { west <= lon && lon <= east } else { west <= lon || lon <= east };
        is_between && (south..=north).contains(&lat)
    }

    fn parse(text: &str) -> Option<Self> {
        let (area, helmert) = text.split_once(':')?;
        let area: Vec<_> = area.split(',').filter_map(|number| number.parse().ok()).collect();
        Some(Self { area: area.try_into().ok()?, helmert: (!helmert.is_empty()).then(|| helmert.to_owned()) })
    }
}

#[derive(Clone, Copy)]
pub struct Datum {
    code: &'static str,
    pub ellipsoid: Ellipsoid,
    names: &'static str,
    shifts: &'static str,
}

impl Datum {
    fn all() -> impl Iterator<Item = Self> {
        REGISTER.lines().filter_map(|line| {
            let [code, radius, flattening, names, shifts] = Vec::from_iter(line.split('\t')).try_into().ok()?;
            let ellipsoid = Ellipsoid { radius: radius.parse().ok()?, inverse_flattening: flattening.parse().ok()? };
            Some(Self { code, ellipsoid, names, shifts })
        })
    }

    pub fn with_code(code: &str) -> Option<Self> {
        Self::all().find(|datum| datum.code == code)
    }

    /// Programs cut a name short, or add to it. Either will do, if all that it could mean have the same shifts.
    pub fn named(name: &str, ellipsoid: Ellipsoid) -> Option<Self> {
        let name = key(name.trim_start_matches("D_").trim_start_matches("GCS_"));
        let likeness = |known: String| {
            let shared = known.len().min(name.len());
            let is_alike = known.starts_with(&name) || name.starts_with(&known);
            (known == name || is_alike && shared >= TELLING_LETTERS).then_some((known == name, shared))
        };
        let candidates = Self::all().filter(|datum| datum.ellipsoid.is_like(ellipsoid));
        let scored = |datum: Self| Some((datum.names.split('|').map(key).filter_map(likeness).max()?, datum));
        let found: Vec<_> = candidates.filter_map(scored).collect();
        let &(most, best) = found.iter().rev().max_by_key(|(likeness, _)| *likeness)?;
        let is_exact = most.0;
        (is_exact || found.iter().all(|(likeness, other)| *likeness < most || other.shifts == best.shifts))
            .then_some(best)
    }

    /// The first that covers a place holds there. Empty for a datum that needs none, and `None` if none is known.
    pub fn shifts(self) -> Option<Vec<Shift>> {
        if self.shifts == "0" { Some(Vec::new()) } else { self.shifts.split(' ').map(Shift::parse).collect() }
    }
}

/// Writers drop the small words.
fn key(name: &str) -> String {
    name.split([' ', '_']).map(fold).filter(|word| word != "of" && word != "the").collect()
}
