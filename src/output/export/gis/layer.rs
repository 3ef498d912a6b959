//! A layer described once, for every format: its fields, their types, and features made on demand.

use std::borrow::Cow;

use serde::Serialize;

use crate::model::units::{Metres, Position};
use crate::output::export::text::round;

pub struct Layer<'a> {
    /// The stem of its files and the name of its table.
    pub name: &'static str,
    pub shape: Shape,
    pub fields: Vec<Field>,
    len: usize,
    feature: Box<dyn Fn(usize) -> Feature<'a> + Send + Sync + 'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Point,
    LineString,
}

impl Shape {
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::LineString => "LineString",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Integer,
    Real,
    Boolean,
}

pub struct Feature<'a> {
    /// One position for a point.
    pub positions: Vec<Position>,
    /// One for each field.
    pub values: Vec<Option<Value<'a>>>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value<'a> {
    Text(Cow<'a, str>),
    Integer(i64),
    Real(f64),
    Boolean(bool),
}

impl<'a> Layer<'a> {
    pub fn features(&self) -> impl Iterator<Item = Feature<'a>> {
        (0..self.len).map(&self.feature)
    }
}

type Getter<'a, Row, T> = Box<dyn Fn(Row) -> T + Send + Sync + 'a>;

/// Builds a layer column by column, so that a field cannot hold two types.
pub struct Columns<'a, Row> {
    name: &'static str,
    shape: Shape,
    rows: Vec<Row>,
    positions: Getter<'a, Row, Vec<Position>>,
    fields: Vec<Field>,
    getters: Vec<Getter<'a, Row, Option<Value<'a>>>>,
}

impl<'a, Row: Copy + Send + Sync + 'a> Columns<'a, Row> {
    pub fn lines(
        name: &'static str,
        rows: impl IntoIterator<Item = Row>,
        line: impl Fn(Row) -> Vec<Position> + Send + Sync + 'a,
    ) -> Self {
        let (rows, positions) = (rows.into_iter().collect(), Box::new(line));
        Self { name, shape: Shape::LineString, rows, positions, fields: Vec::new(), getters: Vec::new() }
    }

    pub fn points(
        name: &'static str,
        rows: impl IntoIterator<Item = Row>,
        point: impl Fn(Row) -> Position + Send + Sync + 'a,
    ) -> Self {
        Self { shape: Shape::Point, ..Self::lines(name, rows, move |row| vec![point(row)]) }
    }

    pub fn text<T: Into<Cow<'a, str>>>(self, name: &'static str, get: impl Fn(Row) -> T + Send + Sync + 'a) -> Self {
        self.optional_text(name, move |row| Some(get(row)))
    }

    pub fn optional_text<T: Into<Cow<'a, str>>>(
        self,
        name: &'static str,
        get: impl Fn(Row) -> Option<T> + Send + Sync + 'a,
    ) -> Self {
        self.column(name, Kind::Text, move |row| get(row).map(|text| Value::Text(text.into())))
    }

    pub fn integer<T: Into<Option<u32>>>(self, name: &'static str, get: impl Fn(Row) -> T + Send + Sync + 'a) -> Self {
        self.column(name, Kind::Integer, move |row| get(row).into().map(|number| Value::Integer(number.into())))
    }

    /// Rounded to three decimals.
    pub fn real<T: Into<Option<f64>>>(self, name: &'static str, get: impl Fn(Row) -> T + Send + Sync + 'a) -> Self {
        self.column(name, Kind::Real, move |row| get(row).into().map(|number| Value::Real(round(number, 3))))
    }

    pub fn km(self, name: &'static str, get: impl Fn(Row) -> Metres + Send + Sync + 'a) -> Self {
        self.real(name, move |row| get(row).km())
    }

    pub fn degrees(self, name: &'static str, get: impl Fn(Row) -> f64 + Send + Sync + 'a) -> Self {
        self.column(name, Kind::Real, move |row| Some(Value::Real(get(row))))
    }

    pub fn boolean(self, name: &'static str, get: impl Fn(Row) -> bool + Send + Sync + 'a) -> Self {
        self.column(name, Kind::Boolean, move |row| Some(Value::Boolean(get(row))))
    }

    fn column(
        mut self,
        name: &'static str,
        kind: Kind,
        get: impl Fn(Row) -> Option<Value<'a>> + Send + Sync + 'a,
    ) -> Self {
        self.fields.push(Field { name, kind });
        self.getters.push(Box::new(get));
        self
    }

    pub fn build(self) -> Layer<'a> {
        let Self { name, shape, rows, positions, fields, getters } = self;
        let len = rows.len();
        let feature = move |index: usize| Feature {
            positions: positions(rows[index]),
            values: getters.iter().map(|get| get(rows[index])).collect(),
        };
        Layer { name, shape, fields, len, feature: Box::new(feature) }
    }
}
