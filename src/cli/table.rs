//! Figures laid out for a terminal.

use std::fmt;

use crate::model::text::escape_controls;

/// Names on the left, figures aligned on the right. Each row ends its line. Names are escaped before they are measured.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new<'a>(header: impl IntoIterator<Item = &'a str>) -> Self {
        Self(vec![header.into_iter().map(|title| escape_controls(title).into_owned()).collect()])
    }

    pub fn add(&mut self, name: &str, figures: impl IntoIterator<Item = String>) {
        self.0.push([escape_controls(name).into_owned()].into_iter().chain(figures).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.0.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        for row in &self.0 {
            write!(f, "{:<1$}", row[0], width(0))?;
            for (column, cell) in row.iter().enumerate().skip(1) {
                write!(f, "  {cell:>0$}", width(column))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
