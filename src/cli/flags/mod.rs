//! The flags that several commands have.

mod closing;
mod demand;
mod import;
mod night;
mod rule;
mod shared;
mod values;

pub use closing::ClosingFlags;
pub use import::ImportFlags;
pub use night::{NightFlags, add_fragile, add_summary, figures, words};
pub use rule::RuleFlags;
pub use shared::{Inputs, Shared};
pub use values::{number, one_of, seconds, table_path, wall_time};
