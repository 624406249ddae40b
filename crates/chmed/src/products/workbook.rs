//! Excel's two formats. Every sheet that has titles is read, or else the first as two columns.

use std::{
    io::{Cursor, Read, Seek},
    panic::{AssertUnwindSafe, catch_unwind},
};

use calamine::{Data, Reader, Xls, Xlsx};
use zip::ZipArchive;

use super::{
    Fault, List,
    archive::{NO_NAMES, unreadable},
    fault,
    table::{Columns, TITLE_ROWS, is_code},
    workbook_size,
};

const MAX_COLUMNS: usize = 256;

/// Takes the rows of one sheet.
struct Sheet {
    columns: Option<Columns>,
    /// The rows that may still turn out to be above the titles.
    held: Vec<Vec<String>>,
    is_first: bool,
}

impl Sheet {
    fn new(number: usize) -> Self {
        Self { columns: None, held: Vec::new(), is_first: number == 0 }
    }

    fn add(&mut self, row: Vec<String>, list: &mut List) -> Result<(), Fault> {
        if let Some(columns) = &self.columns {
            return columns.add(|at| row.get(at).map_or("", String::as_str), list).map(drop);
        }
        if self.held.len() < TITLE_ROWS {
            self.columns = Columns::titled(row.iter().map(String::as_str));
            self.held.push(row);
            return if self.held.len() == TITLE_ROWS { self.finish(list) } else { Ok(()) };
        }
        Ok(())
    }

    fn finish(&mut self, list: &mut List) -> Result<(), Fault> {
        let has_two_columns = self.held.iter().all(|row| row.iter().skip(2).all(String::is_empty))
            && self.held.iter().any(|row| row.first().is_some_and(|cell| is_code(cell)));
        if self.columns.is_none() && self.is_first && has_two_columns {
            self.columns = Some(Columns::untitled());
            return std::mem::take(&mut self.held).into_iter().try_for_each(|row| self.add(row, list));
        }
        Ok(())
    }
}

/// The library can panic on a damaged file.
fn guarded(read: impl FnOnce() -> Result<List, Fault>) -> Result<List, Fault> {
    let list = catch_unwind(AssertUnwindSafe(read)).map_err(|_| unreadable("the workbook is damaged"))??;
    if list.articles.is_empty() { Err(fault(NO_NAMES)) } else { Ok(list) }
}

pub fn xlsx(mut zip: ZipArchive<impl Read + Seek>) -> Result<List, Fault> {
    guarded(|| {
        workbook_size::check_xlsx(&mut zip)?;
        let (mut workbook, mut list) = (Xlsx::new(zip.into_inner()).map_err(unreadable)?, List::default());
        for (number, name) in workbook.sheet_names().into_iter().enumerate() {
            // Cell by cell, since one far cell would make a whole range huge.
            let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else { continue };
            let (mut sheet, mut row, mut current) = (Sheet::new(number), Vec::new(), 0);
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                let (line, column) = cell.get_position();
                if line != current && !row.is_empty() {
                    sheet.add(std::mem::take(&mut row), &mut list)?;
                }
                current = line;
                if (row.len()..MAX_COLUMNS).contains(&(column as usize)) {
                    row.resize(column as usize, String::new());
                    row.push(Data::from(cell.get_value().clone()).to_string());
                }
            }
            sheet.add(row, &mut list)?;
            sheet.finish(&mut list)?;
        }
        Ok(list)
    })
}

pub fn xls(bytes: Vec<u8>) -> Result<List, Fault> {
    guarded(|| {
        workbook_size::check_xls(&bytes)?;
        let (mut workbook, mut list) = (Xls::new(Cursor::new(bytes)).map_err(unreadable)?, List::default());
        for (number, name) in workbook.sheet_names().into_iter().enumerate() {
            let mut sheet = Sheet::new(number);
            for row in workbook.worksheet_range(&name).map_err(unreadable)?.rows() {
                sheet.add(row.iter().take(MAX_COLUMNS).map(Data::to_string).collect(), &mut list)?;
            }
            sheet.finish(&mut list)?;
        }
        Ok(list)
    })
}
