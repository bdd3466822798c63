//! All that follows from a timetable: lines, directions, patterns, changes and last trains.

mod all_night;
mod changes;
mod commitments;
mod course;
mod directions;
mod extensions;
mod findings;
mod last_trains;
mod lines;
mod naming;
mod network;
mod patterns;
mod places;
mod runs_on;
mod service;
mod topology;
mod tracks;
mod turning_back;
mod vehicle_links;

pub use changes::{Change, Changes, JoinedStops, Link, Links, NearStations, stations_with_usual_walk};
pub use course::{Course, Ending, Position, Stopping, TripEnd};
pub use findings::{Finding, Subject, findings, night_findings, pressing_findings};
pub use network::{Network, SpareTrip};
pub use patterns::{Pattern, PatternCall};
pub use places::station_places;
pub use runs_on::RunsOn;
pub use service::{AddedTrip, Alteration, Service};
pub use tracks::{Moment, Passing};
pub use turning_back::TurningBack;
pub(crate) use vehicle_links::{VehicleLink, vehicle_links};
