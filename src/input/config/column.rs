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
    From = "from",
    To = "to",
    FromLon = "from_lon" | "from longitude" | "from x",
    FromLat = "from_lat" | "from latitude" | "from y",
    ToLon = "to_lon" | "to longitude" | "to x",
    ToLat = "to_lat" | "to latitude" | "to y",
    FromKm = "from_km" | "km from" | "start km" | "begin km" | "od km" | "km od" | "von km" | "km von" | "from mile"
        | "from miles" | "from mp" | "begin mp" | "from milepost" | "start chainage" | "from chainage",
    ToKm = "to_km" | "km to" | "end km" | "do km" | "km do" | "bis km" | "km bis" | "to mile" | "to miles" | "to mp"
        | "end mp" | "to milepost" | "end chainage" | "to chainage",
    Priority = "priority",
    Method = "method",
    Directions = "directions",
    Depot = "depot",
    Vehicle = "vehicle",
    Passes = "passes",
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
    Cost = "cost",
    Available = "available",
}
