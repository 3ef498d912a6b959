//! QGIS symbols. Sizes are in millimetres.

use maud::{Markup, html};

/// Parts drawn from the bottom up.
#[derive(Clone)]
pub struct Symbol(pub Vec<Part>);

/// What QGIS calls a symbol layer.
#[derive(Clone)]
pub struct Part {
    class: &'static str,
    options: Vec<(&'static str, String)>,
    expressions: Vec<(&'static str, String)>,
    marker: Option<Symbol>,
    is_ground: bool,
}

impl Part {
    fn new(class: &'static str) -> Self {
        Self { class, options: Vec::new(), expressions: Vec::new(), marker: None, is_ground: false }
    }

    pub fn line(colour: &str, width: f64) -> Self {
        Self::new("SimpleLine")
            .with("line_color", colour)
            .with("line_width", width)
            .with("capstyle", "round")
            .with("joinstyle", "round")
    }

    pub fn marker(shape: &str, colour: &str, size: f64) -> Self {
        Self::new("SimpleMarker").with("name", shape).with("color", colour).with("size", size).outlined("#ffffff", 0.2)
    }

    /// A marker halfway along a line, pointing the way that the line runs.
    pub fn halfway(marker: Self) -> Self {
        Self { marker: Some(marker.into()), ..Self::new("MarkerLine").with("placement", "centralpoint") }
    }

    /// Its colour is not the symbol's, which labels take.
    pub fn ground(self) -> Self {
        Self { is_ground: true, ..self }
    }

    pub fn outlined(self, colour: &str, width: f64) -> Self {
        self.with("outline_color", colour).with("outline_width", width)
    }

    pub fn with(mut self, option: &'static str, value: impl ToString) -> Self {
        self.options.retain(|(name, _)| *name != option);
        self.options.push((option, value.to_string()));
        self
    }

    /// Has QGIS work a property out for each feature.
    pub fn computed(mut self, property: &'static str, expression: impl Into<String>) -> Self {
        self.expressions.push((property, expression.into()));
        self
    }
}

impl From<Part> for Symbol {
    fn from(part: Part) -> Self {
        Self(vec![part])
    }
}

impl Symbol {
    pub fn xml(&self, name: &str) -> Markup {
        let is_marker = self.0.iter().all(|part| part.class == "SimpleMarker");
        html! {
            symbol name=(name) type=(if is_marker { "marker" } else { "line" }) alpha="1" clip_to_extent="0" {
                @for (index, part) in self.0.iter().enumerate() {
                    layer class=(part.class) enabled="1" locked=(u8::from(part.is_ground)) pass=(index) {
                        Option type="Map" {
                            @for (option, value) in &part.options {
                                Option name=(option) type="QString" value=(value) {}
                            }
                        }
                        @if !part.expressions.is_empty() { data_defined_properties { (computed(&part.expressions)) } }
                        @if let Some(marker) = &part.marker { (marker.xml(&format!("@{name}@{index}"))) }
                    }
                }
            }
        }
    }
}

/// Properties that follow from expressions, as symbols and labels both store them.
pub fn computed(expressions: &[(&str, String)]) -> Markup {
    const FROM_EXPRESSION: u8 = 3;
    html! {
        Option type="Map" {
            Option name="properties" type="Map" {
                @for (property, expression) in expressions {
                    Option name=(property) type="Map" {
                        Option name="active" type="bool" value="true" {}
                        Option name="expression" type="QString" value=(expression) {}
                        Option name="type" type="int" value=(FROM_EXPRESSION) {}
                    }
                }
            }
        }
    }
}
