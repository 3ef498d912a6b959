//! Roads that are picked by what they are like, and given to a row of the fleet.

use crate::case::Case;
use crate::map::Map;

/// A block with a bridge and a hill. Off it are a forked close, a close with a turning loop, and a street that the map cuts.
fn block() -> Case {
    let map = Map::in_metres()
        .road(&[(0, 0), (500, 0), (1000, 0)])
        .way(&[(1000, 0), (1000, 1000)], "bridge=yes ref=7")
        .way(&[(1000, 1000), (0, 1000)], "incline=-12%")
        .way(&[(0, 1000), (0, 0)], "incline=3%")
        .road(&[(500, 0), (500, 200), (600, 300)])
        .road(&[(500, 200), (400, 300)])
        .road(&[(1000, 0), (1200, 0), (1230, 20), (1230, -20), (1200, 0)])
        .road(&[(0, 1000), (0, 1200), (0, 1400)])
        .without_node((0, 1400))
        .way(&[(0, 0), (-300, 0)], "highway=residential bridge=yes");
    Case::new(&map).set("format", 2).set("vehicle.u_turn_seconds", 0)
}

fn metres_of(case: &Case, key: &str, value: &str) -> u32 {
    let roads = case.json("out/roads.geojson")["features"].as_array().unwrap().clone();
    let own =
        roads.iter().map(|road| &road["properties"]).filter(|road| road[key].as_str().unwrap().starts_with(value));
    (own.map(|road| road["length_km"].as_f64().unwrap()).sum::<f64>() * 100.0).round() as u32 * 10
}

#[test]
fn bridges_and_hills_beat_a_road_s_own_row_and_bring_no_other_road_in() {
    let case =
        block().roads("highway,ref,road_feature,priority,method\nprimary,,,3,plow\n,7,,3,\n,,bridge,1,\n,,Steep,2,");
    case.plan();
    assert_eq!(["1", "2"].map(|class| metres_of(&case, "priority", class)), [1000, 1000]);
    assert_eq!(metres_of(&case, "highway", "residential"), 0);
    case.roads("road_feature,priority\nbrige,1").run_plan("").exits(2).logs("Did you mean bridge?");
}

#[test]
fn the_pickups_get_the_dead_ends() {
    let case = block().fleet("name,count,cost\nLorry,1,1\nPickup,3,2");
    let case = case.roads("highway,road_feature,priority,method,vehicle\nprimary,,2,plow,Lorry\n,dead end,,,pickup");
    let plan = case.plan();
    assert_eq!((metres_of(&case, "vehicle", "Pickup-"), plan.km()[2]), (790, 0));
    let case = case.fleet("name,count\nLorry,1\nPickup,0");
    case.run_plan("--accept-loss").exits(0).logs("tied to Pickup, which is not available");
}
