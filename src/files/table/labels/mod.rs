//! The words of titles and labels, and the kinds of day that they name.

mod day_kind;
mod day_words;
mod words;

pub use day_kind::{DayKind, Fit, Label};
pub use words::{is_among, is_unspaced, mentions, words_of};
