//! How a layer is drawn, labelled and described, in the XML that `.qml` files and projects share.

use std::path::Path;

use maud::{Markup, html};

use super::label::{Label, labelling};
use super::symbol::Symbol;
use crate::model::Error;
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
    pub title: &'static str,
    renderer: Markup,
    labels: Vec<Label>,
    /// The expression that names a feature in lists.
    display: &'static str,
    /// The fields that show when the pointer rests on a feature.
    tip: &'static [&'static str],
    /// Hidden at scale denominators closer than this.
    pub beyond_scale: Option<u32>,
}

/// A value of a field, with its symbol. `None` stands for every other value.
pub struct Category {
    pub value: Option<String>,
    pub legend: String,
    pub symbol: Symbol,
}

impl Category {
    pub fn new(value: impl Into<String>, legend: impl Into<String>, symbol: impl Into<Symbol>) -> Self {
        Self { value: Some(value.into()), legend: legend.into(), symbol: symbol.into() }
    }

    pub fn otherwise(legend: &str, symbol: impl Into<Symbol>) -> Self {
        Self { value: None, legend: legend.to_owned(), symbol: symbol.into() }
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
    fn new(title: &'static str, renderer: Markup) -> Self {
        Self { title, renderer, labels: Vec::new(), display: "", tip: &[], beyond_scale: None }
    }

    /// Draws all lines' lower parts before any upper part, so that they join without seams.
    pub fn single(title: &'static str, symbol: impl Into<Symbol>) -> Self {
        let renderer =
            html! { renderer-v2 type="singleSymbol" symbollevels="1" { symbols { (symbol.into().xml("0")) } } };
        Self::new(title, renderer)
    }

    /// Features are drawn in the rising order of the expression `order`, where there is one.
    pub fn categorised(
        title: &'static str,
        attribute: &str,
        order: Option<&str>,
        categories: impl IntoIterator<Item = Category>,
    ) -> Self {
        let categories: Vec<_> = categories.into_iter().collect();
        let renderer = html! {
            renderer-v2 type="categorizedSymbol" attr=(attribute) enableorderby=(u8::from(order.is_some())) {
                categories {
                    @for (index, Category { value, legend, .. }) in categories.iter().enumerate() {
                        category symbol=(index) value=(value.as_deref().unwrap_or("")) label=(legend) render="true" {}
                    }
                }
                symbols {
                    @for (index, category) in categories.iter().enumerate() {
                        (category.symbol.xml(&index.to_string()))
                    }
                }
                @if let Some(order) = order { orderby { orderByClause asc="1" nullsFirst="1" { (order) } } }
            }
        };
        Self::new(title, renderer)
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
    pub fn qml(&self, layer: &Layer) -> Markup {
        html! { qgis version=(QGIS_VERSION) labelsEnabled=(u8::from(self.has_labels())) { (self.xml(layer)) } }
    }

    pub fn xml(&self, layer: &Layer) -> Markup {
        html! {
            (self.renderer)
            (labelling(&self.labels))
            aliases {
                @for (index, field) in layer.fields.iter().enumerate() {
                    alias field=(field.name) index=(index) name=(caption(field.name)) {}
                }
            }
            previewExpression { (self.display) }
            mapTip { @for field in self.tip { (tip_line(field)) } }
        }
    }
}

pub fn write_style(dir: &Path, layer: &Layer, style: &Style) -> Result<(), Error> {
    file::write_markup(&dir.join(format!("{}.qml", layer.name)), style.views[0].qml(layer))
}

/// A field's name for people: `longest_wait_hours` is "Longest wait (hours)".
fn caption(field: &str) -> String {
    let words = match field.rsplit_once('_') {
        Some((quantity, unit @ ("km" | "hours" | "minutes"))) => format!("{quantity} ({unit})"),
        Some((what, "source")) => format!("{what} set by"),
        _ if field == "ref" => "road number".to_owned(),
        _ => field.to_owned(),
    };
    [words[..1].to_uppercase(), words[1..].replace('_', " ")].concat()
}

/// A map tip is HTML, so QGIS has to escape each value as it fills it in. An empty field leaves no line.
fn tip_line(field: &str) -> String {
    let escaped = format!(r#"replace(replace(to_string("{field}"), '&', '&amp;'), '<', '&lt;')"#);
    format!(r#"[% if("{field}" IS NULL, '', '<b>{}:</b> ' || {escaped} || '<br>') %]"#, caption(field))
}
