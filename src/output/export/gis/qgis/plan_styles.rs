//! The styles of a plan's layers. Each line layer covers the next, so switching one off shows another view.

use super::label::{Label, Placement};
use super::style::{Category, Style, View};
use super::symbol::{Part, Symbol};
use crate::input::config::Config;
use crate::model::language::phrase;
use crate::model::{DoubtKind, Unserved};
use crate::output::export::figures::Figures;
use crate::output::export::{Outcome, colours};

pub const INK: &str = "#1b2630";
const WHITE: &str = "#ffffff";
/// For a value that came into the plan after the project was saved.
const OTHER: &str = "#55636e";

/// The scale denominator from which the two directions of a road are drawn apart.
const CLOSE_SCALE: u32 = 30_000;

/// About how long a feature is drawn, in millimetres.
const DRAWN_MM: &str = r#""length_km" * 1e6 / @map_scale"#;

pub const ROAD_TITLE: &str = r#"coalesce("ref", "name", "highway")"#;

pub fn depots() -> Style {
    let symbol =
        Symbol(vec![Part::marker("square", INK, 3.6).outlined(WHITE, 0.5), Part::marker("circle", WHITE, 1.1)]);
    let label = Label { points: 10.0, bold: true, priority: 10, ..Label::new(r#""name""#, Placement::BesidePoint) };
    [View::single("depots", symbol).labelled(label).described(r#""name""#, &["name", "methods"])].into()
}

/// A few are drawn so that they are found, and many so that the routes still show.
pub fn unserved(roads: &[Unserved]) -> Style {
    const FEW_ROADS: usize = 20;
    let symbol = if roads.len() <= FEW_ROADS {
        // The marker shows a road that is shorter than a pixel.
        let warning = Part::marker("diamond", colours::UNSERVED, 2.6).outlined(INK, 0.2);
        let warning = Part::halfway(warning).with("rotate", 0).computed("enabled", format!("{DRAWN_MM} < 2"));
        Symbol(vec![Part::line(colours::UNSERVED, 1.4), warning])
    } else {
        // The white hides the road's colour by priority.
        let line = Part::line(colours::UNSERVED, 0.35).computed("outlineWidth", when_close("0.8", "0.35"));
        Symbol(vec![Part::line(WHITE, 0.9), line])
    };
    let label = Label::new(r#""reason""#, Placement::AlongRoad).within(CLOSE_SCALE / 3);
    let view = View::single("layer-unserved", symbol).labelled(Label { colour: "'#a3007f'", ..label });
    [view.described(ROAD_TITLE, &["reason", "ref", "name", "priority", "method", "length_km"])].into()
}

pub fn closed() -> Style {
    let symbol = Symbol(vec![Part::line(WHITE, 1.1), Part::line(INK, 0.7).with("line_style", "dot")]);
    let label = Label::new(r#""reason""#, Placement::AlongRoad).within(CLOSE_SCALE);
    let view = View::single("layer-closed", symbol).labelled(label);
    [view.described(ROAD_TITLE, &["reason", "ref", "name", "priority", "method", "length_km"])].into()
}

pub fn doubts() -> Style {
    let colours = ["#d23232", "#f07c12", "#7a4fd0", "#55636e", "#0a9aa8"];
    let categories = DoubtKind::ALL.into_iter().zip(colours).map(|(kind, colour)| {
        let mark = Part::halfway(Part::marker("triangle", colour, 2.8).outlined(INK, 0.2)).with("rotate", 0);
        let symbol = Symbol(vec![
            Part::line(WHITE, 1.6),
            Part::line(colour, 1.0),
            mark.computed("enabled", format!("{DRAWN_MM} < 2")),
        ]);
        Category::new(kind.words().0, phrase!(kind.words().1), symbol)
    });
    let view = View::categorised("layer-doubts", "reason_code", None, categories);
    [view.described(r#""reason""#, &["reason", "source", "feature", "length_km"])].into()
}

pub fn changes() -> Style {
    let kinds = [
        ("moved", "legend-moved", "#f07c12"),
        ("added", "legend-added", "#23964a"),
        ("dropped", "legend-dropped", "#d23232"),
    ];
    let categories = kinds.map(|(kind, legend, colour)| {
        Category::new(
            kind,
            phrase!(legend),
            Symbol(vec![Part::line(INK, 2.2).with("capstyle", "flat"), Part::line(colour, 1.6)]),
        )
    });
    let handover = r#"coalesce("from_vehicle", '–') || ' → ' || coalesce("to_vehicle", '–')"#;
    let label = Label::new(handover, Placement::AlongRoad);
    let view = View::categorised("layer-changes", "change", None, categories).labelled(label);
    [view.described(r#""road""#, &["road", "from_vehicle", "to_vehicle", "length_km"])].into()
}

pub fn changed_roads() -> Style {
    let view = View::single("layer-changed-roads", Symbol(vec![Part::line(INK, 2.0), Part::line("#ffe14d", 1.4)]));
    [view.labelled(Label::new(r#""change""#, Placement::AlongRoad)).described(r#""road""#, &["road", "change"])].into()
}

pub fn ranking() -> Style {
    let label = Label {
        points: 10.0,
        bold: true,
        priority: 10,
        ..Label::new(r#""rank" || '. ' || "name""#, Placement::BesidePoint)
    };
    let view = View::single("layer-ranking", Part::marker("circle", "#ffd166", 4.2).outlined(INK, 0.3)).labelled(label);
    [view.described(r#""name""#, &["name", "unserved_km_change", "vehicles_change", "cycle_hours_change", "note"])]
        .into()
}

pub fn complaints() -> Style {
    let categories = [("forward", "legend-forward", "circle"), ("backward", "legend-backward", "triangle")].map(
        |(kind, legend, shape)| {
            let marker = Part::marker(shape, "#ffe14d", 2.4).outlined(INK, 0.15);
            Category::new(kind, phrase!(legend), marker.computed("size", when_close("2.6", "1")))
        },
    );
    let label =
        Label::new(r#"'+' || round("delay_minutes") || ' min'"#, Placement::BesidePoint).within(CLOSE_SCALE / 6);
    let view = View::categorised("layer-complaints", "kind", None, categories).labelled(label);
    [view.described(ROAD_TITLE, &["vehicle", "kind", "ref", "name", "road_heading", "delay_minutes"])].into()
}

pub fn steps(outcome: &Outcome, figures: &Figures) -> Style {
    let kerb_side = if outcome.config.fairness.keeps_left { "-" } else { "" };
    let aside = format!("{kerb_side}{}", when_treating("0.9", "2.1"));
    let symbol = |colour: Colour| {
        // Hides the solid route beneath the dashes.
        let ground = Part::line(WHITE, 1.0).with("capstyle", "flat").ground();
        let arrow = colour.marker("arrow", 5.0).with("angle", 90).outlined(WHITE, 0.1);
        let shows_arrow = when_close(&format!("{DRAWN_MM} > 12"), "false");
        Symbol(vec![
            ground.computed("enabled", when_close("false", &when_treating("false", "true"))),
            colour
                .line(0.9)
                .computed("outlineStyle", when_treating("'solid'", "'dash'"))
                .computed("outlineWidth", when_treating("0.9", "0.35"))
                .computed("offset", when_close(&aside, "0")),
            Part::halfway(arrow).computed("offset", format!("{kerb_side}2.6")).computed("enabled", shows_arrow),
        ])
    };
    let time = r#"if("action" = 'treat',
        floor(round("start_minutes") / 60) || ':' || lpad(round("start_minutes") % 60, 2, '0'), NULL)"#;
    let time = Label { shortest_line_mm: 45.0, ..Label::new(time, Placement::AlongLine).within(CLOSE_SCALE / 3) };
    let name = Label::new(r#"if("action" = 'treat', "vehicle", NULL)"#, Placement::BesideRoad).within(CLOSE_SCALE);
    let name = Label { shortest_line_mm: 30.0, ..vehicle_label(name) };
    let view = View::categorised("layer-steps", "vehicle", Some(r#""action""#), by_vehicle(outcome, figures, symbol));
    let tip = &["vehicle", "action", "trip", "start_minutes", "ref", "name", "priority"];
    [view.labelled(name).labelled(time).described(r#""vehicle" || ' step ' || "seq""#, tip)].into()
}

pub fn routes(outcome: &Outcome, figures: &Figures) -> Style {
    let categories = by_vehicle(outcome, figures, |colour| colour.line(0.8).into());
    let label = Label::new(r#""vehicle""#, Placement::At(r#"make_point("label_lon", "label_lat")"#));
    let view = View::categorised("layer-routes", "vehicle", None, categories)
        .labelled(vehicle_label(label))
        .beyond(CLOSE_SCALE);
    [view.described(r#""vehicle""#, &["vehicle", "depot", "method", "cycle_hours", "treated_km", "deadhead_km"])].into()
}

fn vehicle_label(label: Label) -> Label {
    Label { points: 9.0, bold: true, colour: "darker(@symbol_color, 140)", priority: 7, ..label }
}

pub fn roads(config: &Config) -> Style {
    let methods = config.methods.entries();
    let methods =
        methods.map(|(id, method)| Category::new(&method.name, method.title(), Part::line(colours::method(id), 0.6)));
    let added_later = |legend| [Category::otherwise(legend, Part::line(OTHER, 0.6))];
    let priorities = by_priority(config).chain(added_later("legend-later-priorities"));
    let methods = methods.chain(added_later("legend-later-methods"));
    let unless_covered = r#"if(is_layer_visible('plowplan_roads_0'), NULL, "ref")"#;
    let second_label = Label { expression: unless_covered, ..road_label() };
    let views = [
        View::categorised("layer-priorities", "priority", None, priorities).labelled(road_label()),
        View::categorised("layer-methods", "method", None, methods).labelled(second_label),
    ];
    let tip = &[
        "ref",
        "name",
        "priority",
        "priority_source",
        "method",
        "method_source",
        "vehicle",
        "treated_at",
        "longest_wait_hours",
    ];
    views.map(|view| view.described(ROAD_TITLE, tip)).into()
}

pub fn by_priority(config: &Config) -> impl Iterator<Item = Category> {
    config.priorities.entries().map(|(id, priority)| {
        Category::new(
            &priority.name,
            phrase!("priority-named", name = &priority.name),
            Part::line(colours::priority(id), 0.7),
        )
    })
}

pub fn road_label() -> Label {
    Label::new(r#"coalesce("ref", if(@map_scale < 15000, "name", NULL))"#, Placement::AlongRoad).within(2 * CLOSE_SCALE)
}

/// A project that the planner has saved under her own name outlives the fleet, so it draws later vehicles too.
fn by_vehicle(outcome: &Outcome, figures: &Figures, symbol: impl Fn(Colour) -> Symbol) -> Vec<Category> {
    let mut categories = Vec::new();
    for (id, vehicle) in outcome.plan.vehicles.entries() {
        let (depot, method) = (&outcome.map.depots[vehicle.depot].name, outcome.stages().methods_of(vehicle));
        let legend = phrase!("legend-vehicle", vehicle = &vehicle.name, depot = depot, method = method);
        categories.push(Category::new(&vehicle.name, legend, symbol(Colour::Fixed(figures.colours[id]))));
    }
    categories.push(Category::otherwise("legend-later-vehicles", symbol(Colour::FromName)));
    categories
}

/// A vehicle's colour.
#[derive(Clone, Copy)]
enum Colour {
    Fixed(&'static str),
    FromName,
}

impl Colour {
    /// Any hue short of the magenta of unserved roads.
    const FROM_NAME: &str = r#"color_hsv(color_part('#' || left(md5("vehicle"), 6), 'red'), 85, 70)"#;

    fn line(self, width: f64) -> Part {
        match self {
            Self::Fixed(colour) => Part::line(colour, width),
            Self::FromName => Part::line(OTHER, width).computed("outlineColor", Self::FROM_NAME),
        }
    }

    fn marker(self, shape: &str, size: f64) -> Part {
        match self {
            Self::Fixed(colour) => Part::marker(shape, colour, size),
            Self::FromName => Part::marker(shape, OTHER, size).computed("fillColor", Self::FROM_NAME),
        }
    }
}

pub fn when_close(close: &str, far: &str) -> String {
    format!("if(@map_scale < {CLOSE_SCALE}, {close}, {far})")
}

fn when_treating(treating: &str, deadhead: &str) -> String {
    format!(r#"if("action" = 'treat', {treating}, {deadhead})"#)
}
