//! Cells that are merged down a sheet. A workbook keeps their value in the top row only.

use std::error::Error;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use calamine::{Data, Dimensions, Range, Sheets};
use roxmltree::{Document, Node};
use rustc_hash::FxHashSet;

use super::header::Column;
use crate::files::io::{Bounded, open_bounded};

const OPEN_DOCUMENT_TABLES: &str = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    line: u64,
    position: usize,
}

/// The cells that were given the value above them. A name holds for each row, but a count only once.
#[derive(Clone, Debug, Default)]
pub struct MergedCells(FxHashSet<Place>);

impl MergedCells {
    /// Copies each value down the first column of its region, in the rows that hold something.
    pub(super) fn fill(cells: &mut Range<Data>, regions: &[Dimensions]) -> Self {
        let mut copies = FxHashSet::default();
        let Some((top, left)) = cells.start() else { return Self(copies) };
        let is_filled: Vec<bool> =
            cells.rows().map(|row| row.iter().any(|cell| *cell != Data::Empty)).collect();
        for region in regions {
            let Some(value) = cells.get_value(region.start).cloned() else { continue };
            let column = region.start.1;
            for row in (region.start.0..=region.end.0).skip(1) {
                // Regions do not overlap, and one that does stops here, so no cell is visited twice.
                let place = Place { line: u64::from(row) + 1, position: (column - left) as usize };
                let Some(&is_filled) = is_filled.get((row - top) as usize) else { break };
                if !copies.insert(place) {
                    break;
                }
                if is_filled {
                    cells.set_value((row, column), value.clone());
                }
            }
        }
        Self(copies)
    }

    pub fn is_copy(&self, line: u64, column: Column) -> bool {
        column.position.is_some_and(|position| self.0.contains(&Place { line, position }))
    }
}

pub(super) fn regions(
    path: &Path,
    book: &mut Sheets<BufReader<File>>,
    sheet: &str,
) -> Result<Vec<Dimensions>, Box<dyn Error>> {
    Ok(match book {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet)?,
        Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet)?,
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet)?,
        Sheets::Ods(_) => open_document_regions(path, sheet)?,
    })
}

/// calamine does not give these.
fn open_document_regions(path: &Path, sheet: &str) -> Result<Vec<Dimensions>, Box<dyn Error>> {
    let (mut text, mut regions) = (String::new(), Vec::new());
    Bounded::file(zip::ZipArchive::new(open_bounded(path)?)?.by_name("content.xml")?)
        .read_to_string(&mut text)?;
    if !text.contains("number-rows-spanned") {
        return Ok(regions);
    }
    let document = Document::parse(&text)?;
    let is = |node: &Node<'_, '_>, name: &str| node.has_tag_name((OPEN_DOCUMENT_TABLES, name));
    let count = |node: Node<'_, '_>, name: &str| {
        node.attribute((OPEN_DOCUMENT_TABLES, name)).and_then(|count| count.parse().ok()).unwrap_or(1_u32)
    };
    let table = document
        .descendants()
        .find(|node| is(node, "table") && node.attribute((OPEN_DOCUMENT_TABLES, "name")) == Some(sheet));
    let mut row = 0_u32;
    for cells in table.iter().flat_map(Node::descendants).filter(|node| is(node, "table-row")) {
        let mut column = 0_u32;
        for cell in cells.children().filter(Node::is_element) {
            let below = count(cell, "number-rows-spanned").saturating_sub(1);
            if below > 0 {
                regions.push(Dimensions::new((row, column), (row.saturating_add(below), column)));
            }
            column = column.saturating_add(count(cell, "number-columns-repeated"));
        }
        row = row.saturating_add(count(cells, "number-rows-repeated"));
    }
    Ok(regions)
}
