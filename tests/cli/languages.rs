//! What drivers and directors read, in their own language and units and by their own clock.

use crate::case::Case;
use crate::map::Map;

/// Road 605 runs east from the depot, and School Lane goes north from its middle.
fn village() -> Case {
    let map = Map::default()
        .way(&[(0, 0), (2, 0), (5, 0)], "highway=primary ref=605")
        .way(&[(2, 0), (2, 1)], "highway=primary name=Školní");
    Case::new(&map).set("format", 2)
}

fn assert_has(case: &Case, file: &str, parts: &[&str]) {
    let text = case.read(&format!("out/{file}"));
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {file}");
    }
}

#[test]
fn every_page_speaks_czech_and_the_data_files_stay_english() {
    let case = village().set("language", "'cs'");
    case.plan();
    assert_has(&case, "drivers/V001.html", &["lang=\"cs\"", "odbočte", ": Školní", "solte 1,0 km"]);
    assert_has(&case, "cards.html", &["naložte ve středisku West", "Školní"]);
    assert_has(&case, "cab/routes/V001.js", &["solte 1,0 kilometru"]);
    assert_has(&case, "book.html", &["Úseky podle okruhů", "konec silnice"]);
    assert_has(&case, "report.html", &["1 vozidlo na 6,0 km silnic"]);
    assert_has(&case, "plan.qgs", &["Silnice podle pořadí", "Číslo silnice"]);
    assert_has(&case, "steps.geojson", &["\"action\":\"treat\"", "\"method\":\"salt\""]);
}

#[test]
fn a_catalogue_of_ones_own_corrects_a_language_or_adds_one() {
    let case = village().set("language", "'words.ftl'");
    case.write("words.ftl", "\u{feff}language = de\r\nfinish = Feierabend in <{ $depot }>\r\n");
    case.plan();
    assert_has(&case, "drivers/V001.html", &["Feierabend in &lt;West&gt;", "abbiegen"]);
    case.write("words.ftl", "language = pl\nfinish = koniec: { $depot }\n");
    case.plan();
    assert_has(&case, "drivers/V001.html", &["lang=\"pl\"", "koniec: West", "load at West"]);
}

#[test]
fn a_broken_catalogue_is_an_error_with_its_line() {
    let case = village().set("language", "'words.ftl'");
    for (text, cause) in [("finish = { $depot", "not valid Fluent"), ("finish = { $depo }", "no value named")] {
        case.write("words.ftl", format!("# Ours\nleft = port\n{text}"));
        case.run_plan("").exits(2).logs("words.ftl, line 3").logs(cause);
    }
    village().set("language", "'tlh'").run_plan("").exits(2).logs("en, en-US, cs, de, fr");
}

#[test]
fn a_us_config_gives_the_routes_of_its_metric_twin() {
    let rules = |vehicle: &str, salt: &str, roads: &str, fleet: &str| {
        let case = village().roads(roads).fleet(fleet).set("methods.salt", salt);
        case.set("vehicle", format!("{{ shift_hours = 6, reload_minutes = 10, u_turn_seconds = 60, {vehicle} }}"))
    };
    let metric = rules(
        "treat_kmh = 32.18688, deadhead_kmh = 48.28032, height_m = 3.048",
        "{ grams_per_m2 = 23.117588, spread_m = 3.6576 }",
        "highway,name,priority,method,treat_kmh\nprimary,,2,salt,\n,Školní,,,16.09344",
        "name,methods,load_tonnes\nT,salt,0.90718474",
    );
    let us = rules(
        "treat_mph = 20, deadhead_mph = 30, height_ft = 10",
        "{ lb_per_lane_mile = 300, spread_ft = 12 }",
        "highway,name,priority,method,treat_mph\nprimary,,2,salt,\n,Školní,,,10",
        "name,methods,load_tons\nT,salt,1",
    );
    let us = us.set("units", "'us'").set("language", "'en-US'");
    let plan = us.plan();
    assert_eq!((plan.last("trip"), &plan.steps), (2, &metric.plan().steps));
    assert_has(&us, "drivers/T.html", &["size: letter", "0.6 mi", "tons of salt", "turn around"]);
    us.set("vehicle.treat_kmh", 30).run_plan("").exits(2).logs("treat_kmh").logs("treat_mph");
}

#[test]
fn a_start_gives_times_of_day_and_lets_a_deadline_be_one() {
    let case = village().set("goal", "{ start = '23:55', repeat = false }").set("priorities.2", "'01:00'");
    assert_eq!(case.plan().vehicles(), 1);
    assert_has(&case, "timetable.csv", &[",23:55,load,", ",0:05,"]);
    // Loading takes until five past, and the far end is ten minutes further.
    let case = case.set("priorities.2", "'00:10'").set("nightly.max_loss_percent", 100);
    assert_eq!(case.plan().reasons(), ["too_far_for_priority"]);
    case.set("goal", "{ repeat = false }").run_plan("").exits(2).logs("start");
}

#[test]
fn a_drivers_note_is_on_the_sheet_the_card_and_in_the_cab() {
    let case = village().roads("highway,name,priority,method,driver_note\nprimary,,2,salt,\n,Školní,,,Children <b>");
    case.plan();
    assert_has(&case, "drivers/V001.html", &["<strong>Children &lt;b&gt;</strong>"]);
    assert_has(&case, "cards.html", &["Školní: Children &lt;b&gt;"]);
    assert_has(&case, "cab/routes/V001.js", &["Children \\u003cb>"]);
}

#[test]
fn the_book_lists_each_section_once_and_is_a_workbook_too() {
    let case = village().roads("highway,name,priority,method\nprimary,,2,salt\n,Školní,1,salt");
    case.plan();
    let mut book = zip::ZipArchive::new(std::fs::File::open(case.path("out/book.xlsx")).unwrap()).unwrap();
    let strings = std::io::read_to_string(book.by_name("xl/sharedStrings.xml").unwrap()).unwrap();
    assert!(strings.contains(">Školní<") && strings.contains(">end of the road<"));
    let page = case.read("out/book.html");
    let sections = page.split_once("Sections by route").unwrap().1.split_once("</table>").unwrap().0;
    let lengths = sections.split("\"number\">").skip(2).map(|cell| cell.split_once('<').unwrap().0);
    assert_eq!(Vec::from_iter(lengths), ["1.00", "5.00", "6.00"]);
    assert_has(&case, "book.html", &["The roads of depot West", "end of the road"]);
}

#[test]
fn each_turn_of_the_gpx_points_at_its_place_on_the_track() {
    let case = village();
    case.plan();
    let gpx = case.read("out/drivers/V001.gpx");
    let between =
        |text: &str, start: &str, end: char| text.split_once(start).unwrap().1.split(end).next().unwrap().to_owned();
    let track = Vec::from_iter(gpx.split("<trkpt").skip(1).map(|point| between(point, " ", '>')));
    let turns = gpx.split("<rtept").skip(1).map(|point| {
        assert_eq!(between(point, " ", '>'), track[between(point, "<offset>", '<').parse::<usize>().unwrap()]);
        between(point, "<turn>", '<')
    });
    assert_eq!(Vec::from_iter(turns), ["C", "TU", "TR", "TU", "TR"]);
}
