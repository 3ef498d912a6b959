//! How far each datum lies from WGS 84. Esri's files name a datum and leave this out.

use crate::model::text::fold;

const NO_SHIFT: &str = "0,0,0";
const S_JTSK: &str = "572.213,85.334,461.94,4.9732,1.529,5.2484,3.5378";

/// Helmert shifts from the EPSG register, each with how the datum's names start once folded.
const SHIFTS: [(&str, &[&str]); 14] = [
    (
        NO_SHIFT,
        &[
            "wgs1984",
            "wgs84",
            "worldgeodeticsystem1984",
            "northamerican1983",
            "northamericandatum1983",
            "nad1983",
            "nad83",
            "etrs",
            "etrf",
            "euref",
            "europeanterrestrialreference",
            "rgf1993",
            "reseaugeodesiquefrancais1993",
            "sweref99",
            "irenet95",
            "lithuania1994",
            "latvia1992",
            "estonia1997",
            "islandsnet",
            "islandsnetwork",
            "slovenia1996",
            "sloveniageodeticdatum1996",
            "retedinamicanazionale2008",
            "croatianterrestrial",
            "gda1994",
            "gda2020",
            "geocentricdatumofaustralia",
            "nzgd2000",
            "newzealandgeodeticdatum2000",
            "jgd20",
            "japanesegeodeticdatum20",
            "korea2000",
            "sirgas",
        ],
    ),
    ("446.448,-125.157,542.06,0.15,0.247,0.842,-20.489", &["osgb1936", "osgb36", "ordnancesurveyofgreatbritain1936"]),
    (S_JTSK, &["sjtsk", "systemjednotne", "systemoftheunifiedtrigonometrical"]),
    ("565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725", &["amersfoort"]),
    ("674.374,15.056,405.346", &["ch1903"]),
    ("-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747", &["belge1972", "reseaunationalbelge1972"]),
    ("598.1,73.7,418.2,0.202,0.045,-2.455,6.7", &["deutscheshauptdreiecksnetz"]),
    ("577.326,90.129,463.919,5.137,1.474,5.297,2.4232", &["mgi", "militargeographische"]),
    ("482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15", &["tm65", "tm75", "geodeticdatumof1965"]),
    ("52.17,-71.82,-14.9", &["hungarian1972", "hungariandatum1972"]),
    ("-96.062,-82.428,-121.753,4.801,0.345,-1.376,1.496", &["kkj", "kartastokoordinaattijarjestelma"]),
    ("414.1,41.3,603.1,-0.855,2.141,-7.023,0", &["rt1990", "riketskoordinatsystem1990"]),
    ("-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598", &["luxembourg1930", "luxembourgreferenceframe"]),
    ("-199.87,74.79,246.62", &["ggrs1987", "greekgeodeticreferencesystem1987"]),
];

pub fn shift(datum: &str) -> Option<&'static str> {
    let name = fold(datum.strip_prefix("D_").unwrap_or(datum));
    // The Balkans' datum is not Austria's.
    if name.starts_with("mgi1901") {
        return None;
    }
    SHIFTS.iter().find(|(_, starts)| starts.iter().any(|start| name.starts_with(start))).map(|(shift, _)| *shift)
}

/// The register's own shift for the Czech and Slovak grid is 12 m out.
pub fn corrected(definition: &str) -> String {
    definition.replace("589,76,480,0,0,0,0", S_JTSK)
}

/// Whether a PROJ string has a shift that needs no grid file, or lies on the ellipsoid of the modern datums.
pub fn is_tied_to_wgs_84(definition: &str) -> bool {
    let has = |words: &[&str]| words.iter().any(|word| definition.contains(word));
    !has(&["+datum=NAD27"]) && has(&["+towgs84=", "+datum=", "+nadgrids=@null", "+ellps=GRS80", "+ellps=WGS84"])
}
