//! The columns of the planner's tables, which `[columns]` can give other headers.

macro_rules! columns {
    ($($column:ident = $name:literal $(| $alias:literal)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Column { $($column,)* }

        impl Column {
            pub const ALL: &[Self] = &[$(Self::$column,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$column => $name,)* }
            }

            /// Other headers that mean this column in a table that lacks its name.
            pub fn aliases(self) -> &'static [&'static str] {
                match self { $(Self::$column => &[$($alias),*],)* }
            }
        }
    };
}

columns! {
    Highway = "highway",
    Ref = "ref" | "road number" | "road no",
    Name = "name" | "road name" | "street name" | "depot name" | "depot",
    Way = "way" | "way id" | "osm way" | "osm way id" | "osm id",
    Area = "area",
    RoadFeature = "road_feature",
    From = "from",
    To = "to",
    FromLon = "from_lon" | "from longitude" | "from x",
    FromLat = "from_lat" | "from latitude" | "from y",
    ToLon = "to_lon" | "to longitude" | "to x",
    ToLat = "to_lat" | "to latitude" | "to y",
    FromKm = "from_km" | "km from" | "start km" | "begin km" | "od km" | "km od" | "von km" | "km von"
        | "start chainage" | "from chainage",
    ToKm = "to_km" | "km to" | "end km" | "do km" | "km do" | "bis km" | "km bis" | "end chainage" | "to chainage",
    FromMiles = "from_miles" | "from mile" | "from mp" | "begin mp" | "from milepost",
    ToMiles = "to_miles" | "to mile" | "to mp" | "end mp" | "to milepost",
    LengthKm = "length_km",
    LengthMiles = "length_miles",
    Km = "km" | "chainage",
    Miles = "miles" | "mile" | "milepost" | "mp",
    Wkt = "wkt" | "wkt geom" | "geometry" | "geom" | "the geom",
    FirstDay = "first_day" | "start date" | "from date" | "date from" | "closed from" | "start" | "since",
    LastDay = "last_day" | "end date" | "to date" | "date to" | "closed until" | "end" | "until",
    Reason = "reason",
    Priority = "priority",
    Method = "method",
    Directions = "directions",
    Depot = "depot",
    Vehicle = "vehicle",
    Passes = "passes",
    Abreast = "abreast",
    DriverNote = "driver_note" | "driver notes" | "drivers note",
    MeasuredSamples = "measured_samples",
    SpreadM = "spread_m",
    TreatKmh = "treat_kmh",
    DeadheadKmh = "deadhead_kmh",
    UTurnSeconds = "u_turn_seconds",
    Lon = "lon" | "longitude" | "long" | "lng" | "x",
    Lat = "lat" | "latitude" | "y",
    Materials = "materials" | "material" | "methods" | "method",
    Vehicles = "vehicles" | "max vehicles",
    Order = "order",
    Count = "count",
    Methods = "methods" | "method" | "materials",
    LoadTonnes = "load_tonnes" | "load t",
    MaxKmh = "max_kmh",
    ShiftHours = "shift_hours",
    WeightTonnes = "weight_tonnes" | "weight t",
    AxleTonnes = "axle_tonnes" | "axle t",
    HeightM = "height_m",
    WidthM = "width_m",
    LengthM = "length_m",
    SpreadFt = "spread_ft",
    TreatMph = "treat_mph",
    DeadheadMph = "deadhead_mph",
    LoadTons = "load_tons",
    MaxMph = "max_mph",
    WeightTons = "weight_tons",
    AxleTons = "axle_tons",
    HeightFt = "height_ft",
    WidthFt = "width_ft",
    LengthFt = "length_ft",
    Cost = "cost",
    Available = "available",
    Time = "time" | "timestamp" | "gps time" | "fix time" | "message time" | "event time" | "time utc" | "date time"
        | "date fixed" | "recorded at" | "čas" | "zeit" | "heure",
    Date = "date" | "day" | "datum",
    Working = "working" | "spreader" | "spreading" | "salting" | "activity" | "activity type" | "event" | "event type",
    Plough = "plough" | "plow" | "ploughing" | "plowing" | "blade",
}

impl Column {
    /// Any table may have a `note` or a `measured` of the planner's own, and any log a second time.
    pub fn has_common_title(self) -> bool {
        matches!(self, Self::DriverNote | Self::MeasuredSamples | Self::Date)
    }

    /// More aliases, which a roads table may use for notes of the planner's own.
    pub fn aliases_in_a_log(self) -> &'static [&'static str] {
        const VEHICLE: [&str; 13] = [
            "vehicle name",
            "vehicle id",
            "truck",
            "truck name",
            "truck id",
            "unit",
            "unit id",
            "asset",
            "asset name",
            "device",
            "device id",
            "vozidlo",
            "fahrzeug",
        ];
        if self == Self::Vehicle { &VEHICLE } else { &[] }
    }

    /// The column that gives the same in a US unit. Distances along a road have theirs in each layout, row by row.
    pub fn us_twin(self) -> Option<Self> {
        Some(match self {
            Self::SpreadM => Self::SpreadFt,
            Self::TreatKmh => Self::TreatMph,
            Self::DeadheadKmh => Self::DeadheadMph,
            Self::LoadTonnes => Self::LoadTons,
            Self::MaxKmh => Self::MaxMph,
            Self::WeightTonnes => Self::WeightTons,
            Self::AxleTonnes => Self::AxleTons,
            Self::HeightM => Self::HeightFt,
            Self::WidthM => Self::WidthFt,
            Self::LengthM => Self::LengthFt,
            _ => return None,
        })
    }
}
