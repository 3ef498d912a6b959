//! Reads the fleet table.

use crate::attributes::numbers;
use crate::attributes::vocabulary::{self, Vocabulary};
use crate::input::config::Column::*;
use crate::input::config::{Config, SHIFT_HOURS, SIZES, SPEED_KMH};
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::ids::{DepotId, IdVec, MethodId};
use crate::model::text::{loose_key, name_key, quoted};
use crate::model::units::{Kmh, Seconds, Tonnes};
use crate::model::{Diagnostic, Fleet, FleetRow, MAX_NAME_BYTES, Report, RoadMap, Truck, VehicleSize, is_usable_name};

type Depots = IdVec<DepotId, crate::model::Depot>;

const MAX_ROWS: usize = 10_000;

const LAYOUT: Layout = Layout {
    columns: &[
        Name,
        Count,
        Depot,
        Methods,
        LoadTonnes,
        MaxKmh,
        ShiftHours,
        WeightTonnes,
        AxleTonnes,
        HeightM,
        WidthM,
        LengthM,
        Cost,
        Available,
    ],
    needs: &[&[Name]],
    example: "name,count,methods",
    as_layer: None,
};

/// `None` if the table cannot be read at all. A truck with a faulty cell is kept, so that the rows that name it are
/// not reported too.
pub fn read(reader: &TableReader, depots: &Depots, report: &mut Report) -> Option<Fleet> {
    let config = reader.config;
    let Some(path) = &config.input.fleet else {
        let trucks = config.methods.ids().map(|method| Truck::usual(&config.vehicle, vec![method])).collect();
        return Some(Fleet { trucks, ..Fleet::default() });
    };
    let (rows, problems_before) = (reader.read(path, &LAYOUT, report)?, report.problems.len());
    if rows.len() > MAX_ROWS {
        let message = format!("the table is over the limit of {MAX_ROWS} rows");
        return report.accept(Err(Diagnostic::new(path, message, "Give like trucks one row and a count.")));
    }
    let (words, patience, mut trucks) = (TruckReader::new(config, depots), Patience::new(report), Vec::new());
    for row in &rows {
        if patience.has_run_out(row.file, row.line, report) {
            return None;
        }
        trucks.extend(words.truck(row, report));
    }
    for row in notes(&rows) {
        let remedy =
            "If it is a truck, write 1 under count. If it is a note, remove it or start it with # and a space.";
        report.refuse(row.bad_cell(Name, "stands alone in its row, and may be a note", remedy));
    }
    trucks.sort_by_cached_key(|truck| truck.row.as_ref().map(|row| name_key(&row.name)));
    let fleet = Fleet { trucks: trucks.into(), ..Fleet::default() };
    for (line, message) in namesakes(&fleet) {
        report.refuse(Diagnostic::new(path, message, "Give each truck a name of its own.").at_line(line));
    }
    if fleet.available().next().is_none() && report.problems.len() == problems_before {
        report.refuse(Diagnostic::new(path, "the table has no available truck", "Add a row for each truck."));
    }
    (!fleet.trucks.is_empty()).then_some(fleet)
}

/// An empty cell takes the config's value, so a heading or a footer would be a truck that can do everything.
fn notes<'r, 'a>(rows: &'r [Row<'a>]) -> impl Iterator<Item = &'r Row<'a>> {
    let is_bare = |row: &&Row| row.filled_cells == 1;
    let are_most_filled = 2 * rows.iter().filter(is_bare).count() <= rows.len();
    let is_prose = |name: &str| name.contains(':') || name.split_whitespace().count() > 3;
    rows.iter().filter(is_bare).filter(move |row| row.get(Name).is_some_and(|name| are_most_filled || is_prose(name)))
}

fn namesakes(fleet: &Fleet) -> Vec<(u64, String)> {
    let rows: Vec<_> = fleet.trucks.iter().filter_map(|truck| Some((truck, truck.row.as_ref()?))).collect();
    let mut found = Vec::new();
    for (index, (_, row)) in rows.iter().enumerate() {
        let twin = rows[..index].last().filter(|(_, other)| name_key(&other.name) == name_key(&row.name));
        let group = || rows.iter().find(|(group, _)| group.number_in(&row.name).is_some());
        if let Some((_, other)) = twin.or_else(group) {
            found.push((row.line, format!("the truck {} is also on line {}", quoted(&row.name), other.line)));
        }
    }
    found
}

struct TruckReader<'a> {
    config: &'a Config,
    depots: &'a Depots,
    depot_names: Vocabulary<DepotId>,
    methods: Vocabulary<MethodId>,
    answers: Vocabulary<bool>,
    any: Vocabulary<()>,
}

impl<'a> TruckReader<'a> {
    fn new(config: &'a Config, depots: &'a Depots) -> Self {
        let answers =
            [["yes", "y", "true", "1"].map(|word| (word, true)), ["no", "n", "false", "0"].map(|word| (word, false))];
        Self {
            config,
            depots,
            depot_names: vocabulary::depots(config, depots),
            methods: vocabulary::methods(config),
            answers: Vocabulary::new(config, loose_key, answers.into_iter().flatten()),
            any: Vocabulary::new(config, loose_key, [("any", ())]),
        }
    }

    fn truck(&self, row: &Row, report: &mut Report) -> Option<Truck> {
        let config = self.config;
        let methods = match row.get(Methods) {
            Some(_) => self.methods.read_list(row, Methods, "method", report),
            None => config.methods.ids().collect(),
        };
        let mut truck = Truck::usual(&config.vehicle, methods);
        let mut number = |column, range| report.accept(numbers::within(row, column, range)).flatten();
        truck.load = number(LoadTonnes, 0.001..=200.0).map(Tonnes);
        truck.max_speed = number(MaxKmh, SPEED_KMH).map(Kmh);
        truck.shift = number(ShiftHours, SHIFT_HOURS).map_or(truck.shift, |hours| Seconds(3600.0 * hours));
        truck.cost = number(Cost, 0.0..=1e12).unwrap_or(truck.cost);
        for (column, dimension, range) in SIZES {
            let is_any = row.get(column).is_some_and(|cell| self.any.meaning(cell).is_some());
            if let Some(value) = if is_any { Some(VehicleSize::ANY) } else { number(column, range) } {
                truck.size.set(dimension, value);
            }
        }
        truck.size = truck.size.laden(truck.load);
        if !self.depots.is_empty() {
            truck.depot = report.accept(self.depot_names.read(row, Depot)).flatten();
        }
        let count = report.accept(self.count(row)).unwrap_or(Some(1));
        let is_available = report.accept(self.answers.read(row, Available)).flatten().unwrap_or(true);
        truck.count = if is_available { count } else { Some(0) };
        if truck.is_available() {
            report.accept(self.check_load(row, &truck));
            report.accept(self.check_home(row, &truck));
        }

        let name = report.accept(row.require(Name))?.to_owned();
        // Room for a hyphen and a number.
        if !is_usable_name(&format!("{name}-0000")) {
            let remedy = format!("Use one line of at most {} bytes, as it becomes a file's name.", MAX_NAME_BYTES - 5);
            report.refuse(row.bad_cell(Name, "cannot be a truck's", remedy));
        } else if !name.contains(char::is_alphanumeric) {
            // A rule drawn under the table would otherwise be a truck that can do everything.
            let remedy = "Give the truck a name, or remove the row.";
            report.refuse(row.bad_cell(Name, "has no letter or digit", remedy));
        }
        truck.name = (count == Some(1)).then(|| name.clone());
        Some(Truck { row: Some(FleetRow { name, line: row.line, count }), ..truck })
    }

    fn count(&self, row: &Row) -> Result<Option<u32>, Diagnostic> {
        if row.get(Count).is_some_and(|cell| self.any.meaning(cell).is_some()) {
            return Ok(None);
        }
        Ok(numbers::count(row, Count, "Write a whole number, or any.")?.or(Some(1)))
    }

    fn check_load(&self, row: &Row, truck: &Truck) -> Result<(), Diagnostic> {
        let mut methods = truck.methods.iter().map(|&method| &self.config.methods[method]);
        match methods.find(|method| truck.load.is_some() && method.spreads() && method.grams_per_m2.is_none()) {
            Some(method) => Err(row.bad_cell(
                LoadTonnes,
                &format!("cannot be turned into km of {}, which has no rate", method.name),
                format!("Add grams_per_m2 under [methods.{}], or leave the load empty.", method.name),
            )),
            None => Ok(()),
        }
    }

    fn check_home(&self, row: &Row, truck: &Truck) -> Result<(), Diagnostic> {
        match truck.depot.map(|depot| &self.depots[depot]) {
            Some(home) if home.max_vehicles == Some(0) => Err(row.bad_cell(
                Depot,
                "is a store, which houses no truck",
                "Name another depot, or give it vehicles.",
            )),
            _ => Ok(()),
        }
    }
}

/// Without a table a vehicle has one method: for one that roads are tied to, that of most of them.
pub fn give_methods_to_tied_vehicles(map: &mut RoadMap, config: &Config) {
    for id in map.fleet.trucks.ids() {
        if map.fleet.trucks[id].row.is_none() && map.fleet.trucks[id].methods.is_empty() {
            let mut lengths = IdVec::<MethodId, u64>::filled(0, config.methods.len());
            for (duty, length) in map.segments.iter().filter_map(|segment| Some((segment.duty?, segment.length))) {
                lengths[duty.method] += if duty.vehicle == Some(id) { length.millimetres() } else { 0 };
            }
            map.fleet.trucks[id].methods.extend(lengths.ids().max_by_key(|&method| lengths[method]));
        }
    }
}
