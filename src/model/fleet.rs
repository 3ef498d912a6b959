//! The trucks that a plan may use.

use super::ids::{DepotId, IdVec, MethodId, TruckId};
use super::text::name_key;
use super::units::{Kmh, Metres, Seconds, Tonnes};
use super::{Method, SizeSet, Spread, VehicleRules, VehicleSize};

/// The longest that a vehicle's name may be, as it becomes a file's.
pub const MAX_NAME_BYTES: usize = 60;

#[derive(Clone, Debug, Default)]
pub struct Fleet {
    /// The table's rows by name, or without one a truck for each method. Those that a road is tied to follow.
    pub trucks: IdVec<TruckId, Truck>,
    /// One of each class of sizes that the map's limits tell apart.
    pub sizes: Vec<VehicleSize>,
    /// How many of them may work in all, where a what-if says so.
    pub most_vehicles: Option<u32>,
    /// The vehicles that a what-if does without.
    pub withdrawn: Vec<String>,
}

/// One truck, or several alike.
#[derive(Clone, Debug)]
pub struct Truck {
    /// `None` where there is no table.
    pub row: Option<FleetRow>,
    /// Of a single truck. Others are numbered.
    pub name: Option<String>,
    /// `None` is any number.
    pub count: Option<u32>,
    pub depot: Option<DepotId>,
    pub methods: Vec<MethodId>,
    pub load: Option<Tonnes>,
    pub max_speed: Option<Kmh>,
    pub shift: Seconds,
    pub size: VehicleSize,
    /// Its one class among the fleet's sizes.
    pub size_class: SizeSet,
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FleetRow {
    pub name: String,
    pub line: u64,
    /// As written, whether or not the trucks are available.
    pub count: Option<u32>,
}

/// How much one trip may spread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Capacity {
    Unlimited,
    Treated(Metres),
    /// All driving counts.
    Driven(Metres),
    Weight(Tonnes),
}

impl Truck {
    /// Any number of the config's vehicle.
    pub fn usual(rules: &VehicleRules, methods: Vec<MethodId>) -> Self {
        Self {
            row: None,
            name: None,
            count: None,
            depot: None,
            methods,
            load: None,
            max_speed: None,
            shift: rules.shift,
            size: rules.size,
            size_class: SizeSet::ALL,
            cost: 1.0,
        }
    }

    /// Its own name, or else that of its row.
    pub fn title(&self) -> &str {
        self.name.as_ref().or(self.row.as_ref().map(|row| &row.name)).map_or("", String::as_str)
    }

    pub fn is_available(&self) -> bool {
        self.count != Some(0)
    }

    pub fn capacity(&self, method: &Method) -> Capacity {
        match (self.load, method.capacity) {
            (Some(load), _) if method.spreads() => Capacity::Weight(load),
            (_, Some(length)) if method.counts_driven => Capacity::Driven(length),
            (_, Some(length)) => Capacity::Treated(length),
            (_, None) => Capacity::Unlimited,
        }
    }

    /// The length of road that one load is enough for.
    pub fn reach(&self, method: &Method, spread: Spread) -> Option<Metres> {
        match self.capacity(method) {
            Capacity::Unlimited => None,
            Capacity::Treated(length) => Some(Metres(length.0 / spread.lanes())),
            Capacity::Driven(length) => Some(length),
            Capacity::Weight(load) => Some(Metres(load.0 / method.material(Metres(1.0), spread)?.0)),
        }
    }

    /// The number in a name such as `Large-3`, if it is one of this row's.
    pub fn number_in(&self, name: &str) -> Option<u32> {
        let count = self.row.as_ref().filter(|_| self.name.is_none())?.count;
        self.any_number_in(name).filter(|number| (1..=count.unwrap_or(u32::MAX)).contains(number))
    }

    /// The same, though the row may have fewer trucks.
    fn any_number_in(&self, name: &str) -> Option<u32> {
        number_after(&self.row.as_ref()?.name, name)
    }
}

/// The 3 of `Large-3`, for the row `Large`.
pub fn number_after(row: &str, name: &str) -> Option<u32> {
    let (stem, digits) = name.rsplit_once('-')?;
    let number = digits.parse().ok().filter(|number: &u32| number.to_string() == digits)?;
    (name_key(stem) == name_key(row)).then_some(number)
}

impl Fleet {
    pub fn has_table(&self) -> bool {
        self.trucks.iter().any(|truck| truck.row.is_some())
    }

    pub fn available(&self) -> impl Iterator<Item = (TruckId, &Truck)> + Clone {
        self.trucks.entries().filter(|(_, truck)| truck.is_available())
    }

    /// Those that could be used for a method.
    pub fn with_method(&self, method: MethodId) -> impl Iterator<Item = &Truck> + Clone {
        self.available().map(|(_, truck)| truck).filter(move |truck| truck.methods.contains(&method))
    }

    pub fn named(&self, name: &str) -> Option<TruckId> {
        let key = name_key(name);
        let is_own = |&id: &TruckId| self.trucks[id].name.as_ref().is_some_and(|own| name_key(own) == key);
        self.trucks
            .ids()
            .find(is_own)
            .or_else(|| self.trucks.ids().find(|&id| self.trucks[id].number_in(name).is_some()))
    }

    /// What the `vehicle` column of a roads table names: one truck, or a row for any of its trucks.
    pub fn tie_named(&self, name: &str) -> Option<TruckId> {
        let is_row =
            |&id: &TruckId| self.trucks[id].row.as_ref().is_some_and(|row| name_key(&row.name) == name_key(name));
        self.named(name).or_else(|| self.trucks.ids().find(is_row))
    }

    /// Whether a truck may treat a road that is tied to another, or to a row.
    pub fn honours(&self, truck: TruckId, tie: TruckId) -> bool {
        let (own, tied) = (&self.trucks[truck], &self.trucks[tie]);
        truck == tie || tied.name.is_none() && tied.row.is_some() && own.row == tied.row
    }

    /// Whether a name is like those of a row's trucks, and beyond their count.
    pub fn is_beyond_count(&self, name: &str) -> bool {
        self.named(name).is_none() && self.trucks.iter().any(|truck| truck.any_number_in(name).is_some())
    }

    /// Equal for two names of one vehicle. Those that the fleet does not know become file names, which ignore case.
    pub fn identity(&self, name: &str) -> String {
        if self.named(name).is_some() { name_key(name) } else { format!("/{}", name.to_lowercase()) }
    }

    /// The truck that a published vehicle is: by its name, by its row, or where there is no table by its method.
    pub fn identify(&self, name: &str, row: Option<&str>, method: Option<MethodId>) -> Option<TruckId> {
        let is_it = |truck: &Truck| match &truck.row {
            Some(own) => Some(own.name.as_str()) == row,
            None => truck.name.is_none() && truck.methods.first().copied() == method,
        };
        self.named(name).or_else(|| self.trucks.ids().find(|&id| is_it(&self.trucks[id])))
    }

    /// With so many trucks in all. Any beyond those that it has are like those of its largest row.
    pub fn resized(&self, trucks: u32) -> Self {
        let mut fleet = Self { most_vehicles: Some(trucks), ..self.clone() };
        let owned = self.trucks.iter().map(|truck| truck.count).sum::<Option<u32>>();
        let largest = self.available().filter(|(_, truck)| truck.row.is_some()).max_by_key(|(_, truck)| truck.count);
        if let Some((more @ 1.., (_, like))) = owned.map(|owned| trucks.saturating_sub(owned)).zip(largest) {
            let row = like.row.as_ref().map(|row| FleetRow { name: "Extra".to_owned(), count: None, line: row.line });
            fleet.trucks.push(Truck { row, name: None, count: Some(more), depot: None, ..like.clone() });
        }
        fleet
    }

    /// The truck that a road's `vehicle` names. One of several alike gets an entry of its own.
    ///
    /// Where there is no table, any name is that of a vehicle.
    pub fn single_out(&mut self, rules: &VehicleRules, name: &str) -> Option<TruckId> {
        let single = match self.named(name) {
            Some(id) if self.trucks[id].name.is_some() => return Some(id),
            Some(id) => {
                let group = &mut self.trucks[id];
                let name = format!("{}-{}", group.row.as_ref()?.name, group.number_in(name)?);
                let count = Some(group.is_available().into());
                group.count = group.count.map(|count| count.saturating_sub(1));
                Truck { name: Some(name), count, ..group.clone() }
            }
            None if self.has_table() || !is_usable_name(name) => return None,
            None => Truck { name: Some(name.to_owned()), count: Some(1), ..Truck::usual(rules, Vec::new()) },
        };
        Some(self.trucks.push(single))
    }
}

pub fn is_usable_name(name: &str) -> bool {
    (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains(char::is_control)
}
