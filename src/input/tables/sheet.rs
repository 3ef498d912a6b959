//! A table as it was saved, whatever its format: filled rows, and the ranges that are merged.

use std::collections::BTreeMap;

use super::cells::{Cell, Cells};
use super::limits::{Limit, MAX_COLUMNS, MAX_LIST_ENTRIES, MAX_ROWS, Tally};

/// A column's place in a sheet, from 0.
pub type Place = u32;

#[derive(Default)]
pub struct Sheet {
    /// In the order of their lines. A cell that is merged downwards stands in each of its rows.
    pub records: Vec<Record>,
    /// In the order of their first cells.
    merges: Vec<Merge>,
}

/// A row with at least one filled cell.
pub struct Record {
    pub line: u64,
    pub cells: Cells<Place>,
    /// How many cells it has, empty ones included. Unknown in a workbook.
    pub width: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub line: u64,
    pub place: Place,
}

/// A range that shows only its first cell.
#[derive(Clone, Copy)]
pub struct Merge {
    pub first: Address,
    pub last: Address,
}

impl Address {
    /// From a name such as `B3`.
    pub fn parse(name: &str) -> Option<Self> {
        let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
        let mut number: Place = 0;
        for letter in letters.bytes() {
            number = number.saturating_mul(26).saturating_add(Place::from(letter.to_ascii_uppercase() - b'A') + 1);
        }
        Some(Self { line: digits.parse().ok()?, place: number.checked_sub(1)? })
    }

    pub fn name(self) -> String {
        let mut name = self.line.to_string();
        let mut number = self.place + 1;
        while number > 0 {
            name.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
            number = (number - 1) / 26;
        }
        name
    }
}

impl Sheet {
    pub fn without_merges(records: Vec<Record>) -> Self {
        Self { records, merges: Vec::new() }
    }

    pub fn merge_from(&self, first: Address) -> Option<Merge> {
        self.merges.binary_search_by_key(&first, |merge| merge.first).ok().map(|index| self.merges[index])
    }
}

/// Gathers a workbook's sheet, and stops as soon as it passes a limit.
pub struct SheetBuilder<'a> {
    rows: BTreeMap<u64, Cells<Place>>,
    merges: Vec<Merge>,
    tally: &'a mut Tally,
}

impl<'a> SheetBuilder<'a> {
    pub fn new(tally: &'a mut Tally) -> Self {
        Self { rows: BTreeMap::new(), merges: Vec::new(), tally }
    }

    pub fn add(&mut self, at: Address, cell: Cell) -> Result<(), Limit> {
        self.tally.add(1, cell.text_bytes())?;
        let row = self.rows.entry(at.line).or_default();
        Limit::Columns.check(row.len().max(at.place as usize).saturating_add(1), MAX_COLUMNS)?;
        row.push(at.place, cell);
        Limit::Rows.check(self.rows.len() - 1, MAX_ROWS)
    }

    /// Puts the row on the next lines too.
    pub fn repeat_row(&mut self, line: u64, copies: usize) -> Result<(), Limit> {
        let Some(row) = self.rows.get(&line).cloned() else { return Ok(()) };
        let text_bytes: usize = row.iter().map(|(_, cell)| cell.text_bytes()).sum();
        self.tally.add(row.len().saturating_mul(copies), text_bytes.saturating_mul(copies))?;
        Limit::Rows.check((self.rows.len() - 1).saturating_add(copies), MAX_ROWS)?;
        for copy in 1..=copies as u64 {
            self.rows.insert(line.saturating_add(copy), row.clone());
        }
        Ok(())
    }

    pub fn merge(&mut self, merge: Merge) -> Result<(), Limit> {
        self.merges.push(merge);
        Limit::ListEntries.check(self.merges.len(), MAX_LIST_ENTRIES)
    }

    pub fn finish(mut self) -> Result<Sheet, Limit> {
        self.merges.sort_by_key(|merge| merge.first);
        let mut coming = self.merges.iter().copied().peekable();
        // The merges that reach the line in hand, by their first column.
        let mut open = BTreeMap::<Place, Merge>::new();
        let mut records = Vec::<Record>::with_capacity(self.rows.len());
        for (line, mut cells) in self.rows {
            while let Some(merge) = coming.next_if(|merge| merge.first.line <= line) {
                open.insert(merge.first.place, merge);
            }
            open.retain(|_, merge| line <= merge.last.line);
            if !open.is_empty() {
                self.tally.add(open.len(), 0)?;
                cells = as_merged(line, &cells, records.last(), &open, self.tally)?;
            }
            if !cells.is_empty() {
                records.push(Record { line, cells, width: None });
            }
        }
        Ok(Sheet { records, merges: self.merges })
    }
}

/// A row without the cells that merges cover, and with those that they bring down from the row above.
fn as_merged(
    line: u64,
    own: &Cells<Place>,
    above: Option<&Record>,
    open: &BTreeMap<Place, Merge>,
    tally: &mut Tally,
) -> Result<Cells<Place>, Limit> {
    let is_covered = |place: Place| {
        let nearest = open.range(..=place).next_back();
        nearest.is_some_and(|(_, merge)| place <= merge.last.place && merge.first != Address { line, place })
    };
    let mut seen: Vec<_> = own.iter().filter(|&(place, _)| !is_covered(place)).collect();
    if let Some(above) = above {
        for (place, cell) in above.cells.iter() {
            if open.get(&place).is_some_and(|merge| merge.first.line <= above.line) {
                tally.add(0, cell.text_bytes())?;
                seen.push((place, cell));
            }
        }
    }
    seen.sort_by_key(|&(place, _)| place);
    let mut cells = Cells::default();
    for (place, cell) in seen {
        cells.push(place, cell);
    }
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_name_and_its_address_agree() {
        for (name, place) in [("A7", 0), ("Z7", 25), ("AA7", 26), ("ZZ7", 701), ("XFD7", 16_383)] {
            let address = Address { line: 7, place };
            assert!(Address::parse(name) == Some(address) && address.name() == name, "{name}");
        }
        assert!(["", "7", "A", "A7B"].iter().all(|name| Address::parse(name).is_none()));
    }
}

/// How much a row looks like the header. The greater, the more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    pub complete: bool,
    pub columns: usize,
    pub is_split: bool,
}
