//! How a layer is drawn, labelled and described, in the XML that `.qml` files and projects share.

use std::path::Path;

use maud::{Markup, html};

use super::label::{Label, labelling};
use super::symbol::Symbol;
use crate::model::Error;
use crate::model::language::{Phrase, Speech, phrase};
use crate::output::export::file;
use crate::output::export::gis::layer::Layer;

/// The oldest release that the files are checked with.
pub const QGIS_VERSION: &str = "3.22.0";

pub struct Style {
    /// Each is a layer of the project. The first is the file's own style.
    pub views: Vec<View>,
    pub switched_on: bool,
}

pub struct View {
    /// A message.
    pub title: &'static str,
    renderer: Renderer,
    labels: Vec<Label>,
    /// The expression that names a feature in lists.
    display: &'static str,
    /// The fields that show when the pointer rests on a feature.
    tip: &'static [&'static str],
    /// Hidden at scale denominators closer than this.
    pub beyond_scale: Option<u32>,
}

enum Renderer {
    Single(Symbol),
    /// Features are drawn in the rising order of the expression `order`, where there is one.
    Categorised {
        attribute: &'static str,
        order: Option<&'static str>,
        categories: Vec<Category>,
    },
}

/// A value of a field, with its symbol. `None` stands for every other value.
pub struct Category {
    pub value: Option<String>,
    pub legend: Phrase,
    pub symbol: Symbol,
}

impl Category {
    pub fn new(value: impl Into<String>, legend: Phrase, symbol: impl Into<Symbol>) -> Self {
        Self { value: Some(value.into()), legend, symbol: symbol.into() }
    }

    pub fn otherwise(legend: &'static str, symbol: impl Into<Symbol>) -> Self {
        Self { value: None, legend: phrase!(legend), symbol: symbol.into() }
    }
}

impl Style {
    pub fn switched_off(self) -> Self {
        Self { switched_on: false, ..self }
    }
}

impl<const N: usize> From<[View; N]> for Style {
    fn from(views: [View; N]) -> Self {
        Self { views: views.into(), switched_on: true }
    }
}

impl View {
    fn new(title: &'static str, renderer: Renderer) -> Self {
        Self { title, renderer, labels: Vec::new(), display: "", tip: &[], beyond_scale: None }
    }

    pub fn single(title: &'static str, symbol: impl Into<Symbol>) -> Self {
        Self::new(title, Renderer::Single(symbol.into()))
    }

    pub fn categorised(
        title: &'static str,
        attribute: &'static str,
        order: Option<&'static str>,
        categories: impl IntoIterator<Item = Category>,
    ) -> Self {
        Self::new(title, Renderer::Categorised { attribute, order, categories: categories.into_iter().collect() })
    }

    pub fn labelled(mut self, label: Label) -> Self {
        self.labels.push(label);
        self
    }

    pub fn described(self, display: &'static str, tip: &'static [&'static str]) -> Self {
        Self { display, tip, ..self }
    }

    pub fn beyond(self, scale: u32) -> Self {
        Self { beyond_scale: Some(scale), ..self }
    }

    pub fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    /// A layer dragged in alone shows at every scale, as no other is there to take over from it.
    pub fn qml(&self, speech: &Speech, layer: &Layer) -> Markup {
        html! { qgis version=(QGIS_VERSION) labelsEnabled=(u8::from(self.has_labels())) { (self.xml(speech, layer)) } }
    }

    pub fn xml(&self, speech: &Speech, layer: &Layer) -> Markup {
        html! {
            (self.renderer.xml(speech))
            (labelling(&self.labels))
            aliases {
                @for (index, field) in layer.fields.iter().enumerate() {
                    alias field=(field.name) index=(index) name=(caption(speech, field.name)) {}
                }
            }
            previewExpression { (self.display) }
            mapTip { @for field in self.tip { (tip_line(speech, field)) } }
        }
    }
}

impl Renderer {
    fn xml(&self, speech: &Speech) -> Markup {
        match self {
            // All lines' lower parts are drawn before any upper part, so that they join without seams.
            Self::Single(symbol) => {
                html! { renderer-v2 type="singleSymbol" symbollevels="1" { symbols { (symbol.xml("0")) } } }
            }
            Self::Categorised { attribute, order, categories } => html! {
                renderer-v2 type="categorizedSymbol" attr=(attribute) enableorderby=(u8::from(order.is_some())) {
                    categories {
                        @for (index, Category { value, legend, .. }) in categories.iter().enumerate() {
                            category symbol=(index) value=(value.as_deref().unwrap_or("")) label=(speech.say(legend)) render="true" {}
                        }
                    }
                    symbols { @for (index, category) in categories.iter().enumerate() { (category.symbol.xml(&index.to_string())) } }
                    @if let Some(order) = order { orderby { orderByClause asc="1" nullsFirst="1" { (order) } } }
                }
            },
        }
    }
}

pub fn write_style(dir: &Path, speech: &Speech, layer: &Layer, style: &Style) -> Result<(), Error> {
    file::write_markup(&dir.join(format!("{}.qml", layer.name)), style.views[0].qml(speech, layer))
}

/// A field's name for people: from the catalogue, or else as `longest_wait_hours` is "Longest wait (hours)".
fn caption(speech: &Speech, field: &str) -> String {
    if let Some(own) = speech.try_word(&format!("field-{}", field.replace('_', "-"))) {
        return own;
    }
    let words = match field.rsplit_once('_') {
        Some((quantity, unit @ ("km" | "hours" | "minutes"))) => format!("{quantity} ({unit})"),
        _ => field.to_owned(),
    };
    [words[..1].to_uppercase(), words[1..].replace('_', " ")].concat()
}

/// A map tip is HTML, so QGIS has to escape each value as it fills it in. An empty field leaves no line.
fn tip_line(speech: &Speech, field: &str) -> String {
    // As references, its characters cannot end the string or the expression.
    let escape =
        |c: char| if c.is_alphanumeric() || " ()".contains(c) { c.to_string() } else { format!("&#{};", u32::from(c)) };
    let caption = String::from_iter(caption(speech, field).chars().map(escape));
    let escaped = format!(r#"replace(replace(to_string("{field}"), '&', '&amp;'), '<', '&lt;')"#);
    format!(r#"[% if("{field}" IS NULL, '', '<b>{caption}:</b> ' || {escaped} || '<br>') %]"#)
}
