//! Checked values: amounts, ranges, dates and lengths of time.

mod amount;
mod code_list;
mod extent;
mod moment;
mod time;

pub use amount::Amount;
pub(crate) use amount::exact_decimal;
pub(crate) use code_list::code_list;
pub use extent::Extent;
pub use moment::{Moment, Period, Precision};
pub use time::{DayOfMonth, Span, Stride, TimeOfDay, TimeUnit};
