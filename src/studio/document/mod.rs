//! The open project, with its history, selection and preview.

mod document;
mod edit;
mod editing;
mod ends;
mod fixes;
mod history;
mod hover;
mod hovering;
mod map;
mod map_source;
mod moving;
mod preview;
mod pricing;
mod results;
mod selection;
mod service;
mod trains;

pub use document::Document;
pub use edit::Edit;
pub use editing::BaselineChange;
pub use ends::{EndMove, EndPlace};
pub use fixes::FixOffer;
pub use hover::Hover;
pub use map::MapEdit;
pub use preview::{Preview, PreviewKind, SolvedPlan};
pub use pricing::ShownPrice;
pub use selection::Selection;
