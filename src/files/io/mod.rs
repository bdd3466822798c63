//! Reading and writing bytes safely.

mod atomic;
mod bounded;
mod contained;
mod error;
mod paths;
mod text;

pub use atomic::write_atomically;
pub use bounded::{Bounded, check_archive, open_bounded};
pub use contained::contained;
pub use error::{Error, Result};
pub use paths::{has_extension, would_replace};
pub use text::Text;
