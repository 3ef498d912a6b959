//! The book's tables as the sheets of a workbook. Every name is written as text, never as a formula.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use super::tables::{Cell, Table};
use crate::output::export::Outcome;
use crate::output::export::file::Sink;
use crate::output::export::text::{credit, round};

pub fn write(out: &mut Sink, outcome: &Outcome, tables: &[Table]) -> Result<(), XlsxError> {
    const WIDEST_COLUMN: usize = 45;
    let (mut book, bold) = (Workbook::new(), Format::new().set_bold());
    // With the plan's own date, the same plan gives the same bytes.
    let date = ExcelDateTime::parse_from_str(&outcome.provenance.plan_date)
        .or_else(|_| ExcelDateTime::from_ymd(2000, 1, 1))?;
    let about =
        DocProperties::new().set_title(outcome.config.title()).set_comment(credit(outcome.config).unwrap_or_default());
    book.set_properties(&about.set_creation_datetime(&date));
    let formats = ["0", "0.0", "0.00"].map(|decimals| Format::new().set_num_format(decimals));
    for (number, table) in (1..).zip(tables) {
        // A catalogue may hold anything, and a sheet's name may not.
        let name = table.title.chars().filter(|&c| c.is_alphanumeric() || c == ' ').take(28);
        let sheet = book.add_worksheet().set_name(format!("{number} {}", String::from_iter(name)))?;
        for (column, header) in (0..).zip(&table.headers) {
            let texts = table
                .rows
                .iter()
                .filter_map(|row| if let Cell::Text(text) = &row[usize::from(column)] { Some(text) } else { None });
            let letters = texts.chain([header]).map(|text| text.chars().count()).max().unwrap_or(0);
            sheet
                .write_string_with_format(0, column, header, &bold)?
                .set_column_width(column, (letters.min(WIDEST_COLUMN) + 3) as f64)?;
        }
        for (row, cells) in (1..).zip(&table.rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Cell::Text(text) => sheet.write_string(row, column, text)?,
                    Cell::Number(value, decimals) => {
                        sheet.write_number_with_format(row, column, round(*value, 3), &formats[*decimals])?
                    }
                };
            }
        }
        sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_print_fit_to_pages(1, 0);
        sheet.autofilter(0, 0, table.rows.len() as u32, table.headers.len() as u16 - 1)?;
    }
    book.save_to_writer(out)
}
