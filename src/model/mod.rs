//! The things a planner works with, and the rules that hold between them.

mod changes;
mod connections;
mod demand;
mod directions;
mod geo;
mod ids;
mod last_trains;
mod limits;
mod lines;
mod median;
mod names;
mod network;
mod passengers;
mod places;
mod plan;
mod rules;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod time;
mod timetable;

pub use changes::{Change, GuessedLink};
pub use connections::{Connection, Connections};
pub use demand::{Demand, DemandRow, Gravity, Steps};
pub use geo::{LatLon, Point};
pub(crate) use ids::id_types;
pub use ids::{
    CallId, DirectionId, GroupId, Id, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, StopId,
    TripId,
};
pub use limits::{Event, Limit, Limits, Moment, Violation};
pub use median::median;
pub use names::{StationFinder, count_of, fold_name, sentence, thousands};
pub use network::{Network, PatternCall};
pub use passengers::Passengers;
pub use places::station_places;
pub use plan::Plan;
pub use rules::{Group, KeptConnection, Rules, TurnRound, Window};
pub use time::{Duration, Time};
pub use timetable::{
    Call, Colour, LineDirection, OwnWalk, Place, Route, Station, Stop, Timetable, Transfer, TransferEnd,
    TransferKind, Trip, Walking,
};
