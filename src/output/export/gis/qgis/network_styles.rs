//! The styles of the layers of the stages before the solver.

use super::label::{Label, Placement};
use super::plan_styles::{INK, ROAD_TITLE, by_priority, road_label};
use super::style::{Category, Style, View};
use super::symbol::Part;
use crate::input::config::Config;
use crate::model::WarningKind;
use crate::model::language::phrase;

pub fn segments() -> Style {
    [View::single("layer-segments", Part::line("#ccd3d9", 0.25))].into()
}

pub fn contracted(config: &Config) -> Style {
    let categories =
        by_priority(config).chain([Category::otherwise("legend-not-maintained", Part::line("#7d8a94", 0.3))]);
    let view = View::categorised("layer-priorities", "priority", None, categories).labelled(road_label());
    let tip = &["ref", "name", "priority", "priority_source", "method", "method_source"];
    [view.described(ROAD_TITLE, tip)].into()
}

pub fn streets(config: &Config) -> Style {
    let categories =
        by_priority(config).chain([Category::otherwise("legend-not-maintained", Part::line("#aab4bd", 0.35))]);
    let view = View::categorised("layer-streets", "priority", None, categories).labelled(road_label());
    [view.described(ROAD_TITLE, &["ref", "name", "highway", "priority", "method"])].into()
}

pub fn warnings() -> Style {
    let marker = |colour| Part::marker("triangle", colour, 3.4).outlined(INK, 0.2);
    let categories = [
        Category::new(WarningKind::Gap.code(), phrase!("legend-gap"), marker("#f07c12")),
        Category::new(WarningKind::Closed.code(), phrase!("legend-closed"), marker("#aab4bd")),
        Category::new(WarningKind::Overruled.code(), phrase!("legend-overruled"), marker("#7a4fd0")),
        Category::otherwise("legend-other-warning", marker("#ffe14d")),
    ];
    let view = View::categorised("layer-warnings", "kind", None, categories);
    [view.described(r#""kind""#, &["message", "remedy", "file", "line", "length_km"])].into()
}

pub fn graph_edges() -> Style {
    [View::single("layer-edges", Part::line(INK, 0.2))].into()
}

pub fn graph_vertices() -> Style {
    let separator = |level: u32, legend: &'static str, colour, size| {
        Category::new(level.to_string(), phrase!(legend), Part::marker("circle", colour, size))
    };
    let categories = [
        separator(0, "legend-top-separator", "#7a0177", 3.2),
        separator(1, "legend-second-separators", "#0b7285", 2.5),
        separator(2, "legend-third-separators", "#2b8a3e", 1.9),
        Category::new("crossing", phrase!("legend-crossing"), Part::marker("cross2", INK, 2.0).outlined(INK, 0.35)),
        Category::otherwise("legend-other-vertex", Part::marker("circle", INK, 0.6).outlined(INK, 0.0)),
    ];
    let role = r#"if("separator_level" > 2 AND "kind" = 'crossing', "kind", to_string("separator_level"))"#;
    let view = View::categorised("layer-vertices", role, Some(r#"-"separator_level""#), categories);
    [view.described(r#""vertex""#, &["vertex", "kind", "separator_level"])].into()
}

pub fn bags() -> Style {
    let marker = Part::marker("circle", "122,1,119,90", 2.0).computed("size", r#"1.2 * sqrt("size")"#);
    let label = Label::new(r#""size""#, Placement::BesidePoint).within(10_000);
    [View::single("layer-bags", marker).labelled(label).described(r#""bag""#, &["size", "vertices"])].into()
}
