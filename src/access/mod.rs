//! Who can get where by when.

mod assessment;
mod journey;
mod label_setting;
mod latest;
mod reach;
mod station_set;
mod sweep;
#[cfg(test)]
mod tests;

pub use assessment::{Assessment, Assessor};
pub use journey::{Journey, Leg};
pub use label_setting::LabelSetting;
pub use latest::{Latest, Objective, Score};
pub use reach::{Anchor, Reach, Sense};
pub use station_set::StationSet;
pub use sweep::Sweep;
