//! All that follows from a timetable: lines, directions, patterns, changes and last trains.

mod changes;
mod directions;
mod findings;
mod last_trains;
mod lines;
mod naming;
mod network;
mod night;
mod patterns;
mod places;
mod topology;
mod turning_back;

pub use changes::{Change, GuessedLink};
pub use findings::{Finding, Subject, findings};
pub use network::Network;
pub use night::{all_night_warning, small_hours_warning};
pub use patterns::{Pattern, PatternCall};
pub use places::station_places;
pub use turning_back::TurningBack;
