//! The `.gr` and `.td` formats of the PACE treewidth challenge, which number from 1.

use std::fmt;
use std::path::Path;

use super::{Graph, TreeDecomposition};
use crate::model::Diagnostic;

/// Far beyond any road network, and few enough that a slip in the header cannot use up the memory.
const MOST_VERTICES: usize = 20_000_000;
const HEADER_REMEDY: &str = "Start the graph with the line `p tw VERTICES EDGES`.";

pub fn read(path: &Path) -> Result<Graph, Diagnostic> {
    let bytes = std::fs::read(path).map_err(|error| Diagnostic::unreadable(path, &error))?;
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('c'));
    let (header, header_line) = lines.next().ok_or_else(|| Diagnostic::new(path, "holds no graph", HEADER_REMEDY))?;
    let at_header = |message: String, remedy: &str| Diagnostic::new(path, message, remedy).at_line(header_line);
    let counts = header.strip_prefix('p').and_then(|rest| rest.trim_start().strip_prefix("tw")).and_then(two_numbers);
    let (vertices, promised) = counts.ok_or_else(|| at_header("this is not a header".into(), HEADER_REMEDY))?;
    if vertices > MOST_VERTICES {
        return Err(at_header(format!("{vertices} vertices are more than {MOST_VERTICES}"), "Give a smaller graph."));
    }
    let edge = |(line, number): (&str, u64)| {
        let problem = match two_numbers(line) {
            Some((a, b)) => match [a, b].into_iter().find(|end| !(1..=vertices).contains(end)) {
                Some(end) => format!("there is no vertex {end}"),
                None => return Ok((a - 1, b - 1)),
            },
            None => "this is not an edge".into(),
        };
        Err(Diagnostic::new(path, problem, format!("Write an edge as two numbers from 1 to {vertices}."))
            .at_line(number))
    };
    let edges = lines.map(edge).collect::<Result<Vec<_>, _>>()?;
    if edges.len() != promised {
        let message = format!("the header promises {promised} edges, and the file has {}", edges.len());
        return Err(at_header(message, "Check that the file is complete, or correct the header."));
    }
    Ok(Graph::new(vertices, edges))
}

fn two_numbers(text: &str) -> Option<(usize, usize)> {
    let mut words = text.split_whitespace();
    let pair = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    words.next().is_none().then_some(pair)
}

/// Displays as a `.td` file, less its last line end.
pub struct Td<'a>(pub &'a TreeDecomposition);

impl fmt::Display for Td<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bags = self.0.bags();
        let largest = bags.iter().map(Vec::len).max().unwrap_or(0);
        write!(f, "s td {} {largest} {}", bags.len(), self.0.vertex_count)?;
        for (index, bag) in bags.iter().enumerate() {
            write!(f, "\nb {}", index + 1)?;
            bag.iter().try_for_each(|vertex| write!(f, " {}", vertex + 1))?;
        }
        self.0.edges().try_for_each(|(parent, child)| write!(f, "\n{} {}", parent + 1, child + 1))
    }
}
