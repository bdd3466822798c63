//! Dates, times and stamps as operators write them, turned into the agency's service day.

mod clock;
mod dates;
mod stamps;
mod times;
mod zones;

pub(super) use clock::{Clock, Hours, Style, is_stamp};
pub(super) use dates::{is_date, order_shown_by, read_date, read_month};
pub(super) use stamps::date_in;
pub(super) use times::{Bare, read_band};
pub use zones::read_zone;
