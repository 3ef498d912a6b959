//! CARPLIB files, with Spanish keys or the English ones of the Danish sets.

use std::path::Path;

use crate::model::Diagnostic;

/// Keeps every sum of costs inside the solver's 32-bit travel times.
const MOST_TOTAL_COST: u64 = 1 << 29;
const MOST_DEMAND: u64 = 1 << 40;

#[derive(Debug, PartialEq)]
pub struct Instance {
    pub edges: Vec<Edge>,
    pub capacity: u64,
    pub depot: u64,
}

#[derive(Debug, PartialEq)]
pub struct Edge {
    /// In the file's own numbers.
    pub ends: [u64; 2],
    pub cost: u64,
    /// `None` where the edge is not required.
    pub demand: Option<u64>,
    pub line: u64,
}

pub fn parse(path: &Path, text: &str) -> Result<Instance, Diagnostic> {
    let mut edges = Vec::new();
    let mut capacity = None;
    let mut depot = None;
    let mut promised = None;
    for (line, content) in (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim)) {
        let wrong =
            |message: &str, remedy: &str| Diagnostic::new(path, format!("{message}: {content}"), remedy).at_line(line);
        if content.starts_with('(') {
            let words = content.split(|c: char| c.is_whitespace() || "(),".contains(c));
            let numbers: Option<Vec<u64>> =
                words.filter(|word| !word.chars().all(char::is_alphabetic)).map(|word| word.parse().ok()).collect();
            edges.push(match numbers.as_deref() {
                Some(&[u, v, cost]) => Edge { ends: [u, v], cost, demand: None, line },
                Some(&[u, v, cost, demand]) => Edge { ends: [u, v], cost, demand: Some(demand), line },
                _ => return Err(wrong("this is not an edge", "Write `( u, v) coste c demanda d` in whole numbers.")),
            });
        } else if let Some((key, value)) = content.split_once(':') {
            let slot = match key.trim().to_uppercase().as_str() {
                "CAPACIDAD" | "CAPACITY" => &mut capacity,
                "DEPOSITO" | "DEPOT" => &mut depot,
                "ARISTAS_REQ" | "EDGES_REQ" => &mut promised,
                _ => continue,
            };
            *slot =
                Some(value.trim().parse::<u64>().map_err(|_| wrong("this is not a number", "Give a whole number."))?);
        }
    }
    let missing =
        |key| Diagnostic::new(path, format!("it has no {key} line"), "Give a whole file in the CARPLIB format.");
    let capacity = capacity.ok_or_else(|| missing("CAPACIDAD or CAPACITY"))?.min(MOST_DEMAND);
    let depot = depot.ok_or_else(|| missing("DEPOSITO or DEPOT"))?;
    let required = edges.iter().filter(|edge| edge.demand.is_some()).count() as u64;
    if let Some(promised) = promised.filter(|&promised| promised > required) {
        let message = format!("its header promises {promised} required edges, and it lists {required}");
        return Err(Diagnostic::new(path, message, "Fetch the whole file again, or correct the header."));
    }
    if edges.iter().fold(0u64, |total, edge| total.saturating_add(edge.cost)) > MOST_TOTAL_COST {
        let message = format!("its costs add up to more than {MOST_TOTAL_COST}");
        return Err(Diagnostic::new(path, message, "Give the costs in a coarser unit."));
    }
    if let Some(edge) = edges.iter().find(|edge| edge.demand.is_some_and(|demand| demand > capacity)) {
        let message = format!("this edge's demand is above the capacity of {capacity}");
        return Err(Diagnostic::new(path, message, "Lower the demand or raise the capacity.").at_line(edge.line));
    }
    Ok(Instance { edges, capacity, depot })
}
