//! QGIS labels. They are plain text, whatever a name holds.

use maud::{Markup, html};

use super::symbol::computed;

#[derive(Clone, Copy)]
pub struct Label {
    pub expression: &'static str,
    pub placement: Placement,
    pub points: f64,
    pub bold: bool,
    /// An expression.
    pub colour: &'static str,
    /// Shown only at this scale denominator or closer.
    pub within_scale: Option<u32>,
    /// A line that is drawn shorter gets no label.
    pub shortest_line_mm: f64,
    /// Which label gives way, from 0 to 10.
    pub priority: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    BesidePoint,
    AlongLine,
    /// Along a line, and once for all the connected lines that have the same label.
    AlongRoad,
    /// Likewise, but on the right of each direction.
    BesideRoad,
    /// Beside the point that this expression gives.
    At(&'static str),
}

impl Label {
    pub fn new(expression: &'static str, placement: Placement) -> Self {
        let colour = "'#26323b'";
        Self {
            expression,
            placement,
            points: 8.0,
            bold: false,
            colour,
            within_scale: None,
            shortest_line_mm: 0.0,
            priority: 3,
        }
    }

    pub fn within(self, scale: u32) -> Self {
        Self { within_scale: Some(scale), ..self }
    }

    fn xml(&self) -> Markup {
        const AROUND_POINT: u8 = 0;
        const PARALLEL_TO_LINE: u8 = 2;
        const ON_THE_LINE: u8 = 1;
        const RIGHT_OF_THE_LINE: u8 = 4;
        let (placement, side, gap_mm, anchor) = match self.placement {
            Placement::BesidePoint => (AROUND_POINT, 0, 2.4, None),
            Placement::AlongLine | Placement::BesideRoad => (PARALLEL_TO_LINE, RIGHT_OF_THE_LINE, 3.4, None),
            Placement::AlongRoad => (PARALLEL_TO_LINE, ON_THE_LINE, 0.0, None),
            Placement::At(point) => (AROUND_POINT, 0, 0.4, Some(point)),
        };
        html! {
            settings {
                text-style fieldName=(self.expression) isExpression="1" allowHtml="0" fontFamily="Arial"
                    fontSize=(self.points) fontSizeUnit="Point" fontWeight=(if self.bold { 75 } else { 50 })
                    namedStyle=(if self.bold { "Bold" } else { "Regular" })
                    textColor="38,50,59,255" textOpacity="1" {
                    text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"
                        bufferOpacity="0.9" bufferJoinStyle="128" {}
                }
                placement placement=(placement) placementFlags=(side) dist=(gap_mm) distUnits="MM"
                    priority=(self.priority) geometryGenerator=[anchor]
                    geometryGeneratorEnabled=(u8::from(anchor.is_some())) geometryGeneratorType="PointGeometry" {}
                rendering drawLabels="1" obstacle="0" upsidedownLabels="0" minFeatureSize=(self.shortest_line_mm)
                    mergeLines=(u8::from(matches!(self.placement, Placement::AlongRoad | Placement::BesideRoad)))
                    scaleVisibility=(u8::from(self.within_scale.is_some())) scaleMin="0"
                    scaleMax=(self.within_scale.unwrap_or(0)) {}
                dd_properties { (computed(&[("Color", self.colour.to_owned())])) }
            }
        }
    }
}

/// All the labels of a layer.
pub fn labelling(labels: &[Label]) -> Markup {
    html! {
        @match labels {
            [] => {}
            [only] => labeling type="simple" { (only.xml()) }
            _ => labeling type="rule-based" {
                rules { @for (index, label) in labels.iter().enumerate() { rule key=(index) { (label.xml()) } } }
            }
        }
    }
}
