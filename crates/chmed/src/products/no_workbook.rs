//! What a build without the feature `workbooks` says to Excel's files.

use super::{Fault, List, fault};

pub fn xlsx<Input>(_: Input) -> Result<List, Fault> {
    Err(fault("a workbook needs the feature `workbooks` (in JavaScript, the entry chmed/paper)"))
}

pub use xlsx as xls;
