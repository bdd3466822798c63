//! All that follows from a timetable: lines, directions, patterns, changes and last trains.

mod changes;
mod checks;
mod directions;
mod finding;
mod last_trains;
mod lines;
mod naming;
mod network;
mod patterns;
mod places;
mod topology;
mod turning_back;

pub use changes::{Change, GuessedLink};
pub use checks::{findings, night_findings};
pub use finding::{Finding, Subject};
pub use network::Network;
pub use patterns::{Pattern, PatternCall};
pub use places::station_places;
pub use turning_back::TurningBack;
