//! The inputs of a plan on a small map, and questions about the plan.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Deref;

use serde_json::Value;

use crate::harness::{Run, Sandbox};
use crate::map::{Map, Spot, degrees, spots};

/// A kilometre takes 2 minutes to treat and 1 to drive. A U-turn takes 1 minute and loading 10.
const RULES: &str = r#"
input = { osm = "map.osm", roads = "roads.csv", depots = "depots.csv" }
vehicle = { shift_hours = 6, treat_kmh = 30, deadhead_kmh = 60, reload_minutes = 10, u_turn_seconds = 60 }
priorities = { 1 = 3, 2 = 6, 3 = 12 }
methods = { salt.capacity_km = 100, grit.capacity_km = 100, plow = {} }
fairness.complaint_seconds = 0
"#;

pub struct Case(Sandbox);

impl Deref for Case {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.0
    }
}

impl Case {
    /// Primary roads are salted at priority 2, from the depot `West` at (0, 0).
    pub fn new(map: &Map) -> Self {
        let case = Self(Sandbox::new());
        case.write("map.osm", map.xml()).write("plan.toml", RULES);
        case.roads("highway,priority,method\nprimary,2,salt").depots(&[("West", (0, 0), "salt grit", "")])
    }

    pub fn roads(self, table: &str) -> Self {
        self.write("roads.csv", format!("{table}\n"));
        self
    }

    pub fn fleet(self, table: &str) -> Self {
        self.write("fleet.csv", table);
        self.set("input.fleet", "'fleet.csv'")
    }

    /// Each depot's name, spot, materials and vehicles.
    pub fn depots(self, depots: &[(&str, Spot, &str, &str)]) -> Self {
        let row = |&(name, spot, materials, vehicles): &(&str, Spot, &str, &str)| {
            format!("{name},{},{},{materials},{vehicles}\n", degrees(spot)[0], degrees(spot)[1])
        };
        self.write(
            "depots.csv",
            format!("name,lon,lat,materials,vehicles\n{}", String::from_iter(depots.iter().map(row))),
        );
        self
    }

    /// Sets a dotted key of the config to a TOML value.
    pub fn set(self, key: &str, value: impl ToString) -> Self {
        let mut config: toml::Table = self.read("plan.toml").parse().unwrap();
        let (sections, key) = key.rsplit_once('.').unwrap_or(("", key));
        let section = sections.split_terminator('.').fold(&mut config, |table, name| {
            table.entry(name).or_insert(toml::Table::new().into()).as_table_mut().unwrap()
        });
        section.insert(key.to_owned(), value.to_string().parse().unwrap());
        self.write("plan.toml", config.to_string());
        self
    }

    pub fn run_plan(&self, flags: &str) -> Run {
        self.run(&format!("plan plan.toml --effort quick {flags}"))
    }

    /// Plans, has the plan verified, and reads it.
    #[track_caller]
    pub fn plan(&self) -> Plan {
        self.run_plan("").exits(0);
        self.run("verify plan.toml out").exits(0);
        self.published("out")
    }

    pub fn published(&self, dir: &str) -> Plan {
        let features = |name| self.json(&format!("{dir}/{name}.geojson"))["features"].as_array().unwrap().clone();
        Plan {
            summary: self.json(&format!("{dir}/summary.json")),
            steps: features("steps"),
            unserved: features("unserved"),
        }
    }

    /// The files at the top of the output folder.
    pub fn snapshot(&self) -> BTreeMap<String, Vec<u8>> {
        let files = fs::read_dir(self.path("out")).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file());
        files.map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap())).collect()
    }
}

pub struct Plan {
    pub summary: Value,
    pub steps: Vec<Value>,
    pub unserved: Vec<Value>,
}

impl Plan {
    pub fn vehicles(&self) -> u64 {
        self.summary["vehicles"].as_u64().unwrap()
    }

    /// Treated, deadhead and unserved, to the nearest kilometre.
    pub fn km(&self) -> [u32; 3] {
        ["treated_km", "deadhead_km", "unserved_km"].map(|key| self.summary[key].as_f64().unwrap().round() as u32)
    }

    /// The time of all cycles.
    pub fn minutes(&self) -> u32 {
        (self.summary["cycle_hours"].as_f64().unwrap() * 60.0).round() as u32
    }

    /// The distinct reasons for which roads are unserved.
    pub fn reasons(&self) -> Vec<&str> {
        distinct(&self.unserved, "reason_code")
    }

    pub fn depots(&self) -> Vec<&str> {
        distinct(&self.steps, "depot")
    }

    /// The values of a step's property, sorted.
    pub fn distinct(&self, property: &str) -> Vec<&str> {
        distinct(&self.steps, property)
    }

    /// The largest value of a step's property, such as `trip`.
    pub fn last(&self, property: &str) -> u64 {
        self.steps.iter().map(|step| step["properties"][property].as_u64().unwrap()).max().unwrap()
    }

    /// Every spot that each vehicle passes, in order.
    pub fn routes(&self) -> BTreeMap<&str, Vec<Spot>> {
        let mut routes = BTreeMap::<_, Vec<_>>::new();
        for step in &self.steps {
            let route = routes.entry(step["properties"]["vehicle"].as_str().unwrap()).or_default();
            route.pop();
            route.extend(spots(step));
        }
        routes
    }

    pub fn drives(&self, run: &[Spot]) -> bool {
        self.routes().values().any(|route| route.windows(run.len()).any(|part| part == run))
    }

    /// The vehicle of each treatment from one spot to the next.
    pub fn treating(&self, hop: [Spot; 2]) -> Vec<&str> {
        let treats =
            |step: &&Value| step["properties"]["action"] == "treat" && spots(step).windows(2).any(|h| h == hop);
        self.steps.iter().filter(treats).map(|step| step["properties"]["vehicle"].as_str().unwrap()).collect()
    }
}

fn distinct<'a>(features: &'a [Value], property: &str) -> Vec<&'a str> {
    let mut values: Vec<_> = features.iter().map(|feature| feature["properties"][property].as_str().unwrap()).collect();
    values.sort_unstable();
    values.dedup();
    values
}
