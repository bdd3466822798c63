//! The things a planner works with, and the rules that hold between them.

mod changes;
mod connections;
mod costs;
mod demand;
mod differences;
mod directions;
mod disturbances;
mod fares;
mod findings;
mod generated;
mod geo;
mod ids;
mod knock_on;
mod last_trains;
mod limits;
mod lines;
mod matching;
mod median;
mod names;
mod network;
mod night;
mod passengers;
mod period;
mod places;
mod plan;
mod queues;
mod rules;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod time;
mod timetable;
mod turning_back;
mod wording;

pub use changes::{Change, GuessedLink};
pub use connections::{Connection, Connections};
pub use costs::{Costs, Weight, Zone};
pub use demand::{Demand, DemandRow, Steps};
pub use differences::differences;
pub use disturbances::{Disturbances, Mishap};
pub use fares::{Fares, Ticket, Validity};
pub use findings::{Finding, Subject, findings};
pub use generated::{Evening, Gravity, Weights};
pub use geo::{LatLon, Point};
pub(crate) use ids::id_types;
pub use ids::{
    CallId, DirectionId, GroupId, Id, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, StopId,
    TripId,
};
pub use knock_on::{Cushions, KnockOn, run_late};
pub use limits::{Event, Limit, Limits, Moment, Violation};
pub use matching::{Match, StationMatcher};
pub use median::median;
pub use names::{StationFinder, fold_name};
pub use network::{Network, Pattern, PatternCall};
pub use night::{all_night_warning, read_small_hours_as_night, small_hours_warning};
pub use passengers::Passengers;
pub use period::Period;
pub use places::station_places;
pub use plan::Plan;
pub use queues::queues;
pub use rules::{Group, KeptConnection, Rules, TurnRound, Window};
pub use time::{Duration, Time};
pub use timetable::{
    Call, Colour, LineDirection, OwnWalk, Place, Route, Station, Stop, Timetable, Transfer, TransferEnd,
    TransferKind, Trip, Walking,
};
pub use turning_back::TurningBack;
pub use wording::{count_of, percent_change, rounded, sentence, thousands};
