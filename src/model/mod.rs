//! The things a planner works with, and the rules that hold between them.

pub mod capacity;
mod delay;
mod demand;
mod geo;
mod hop_key;
mod ids;
mod median;
mod network;
mod period;
mod plan;
#[cfg(test)]
mod service_tests;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod time;
mod timetable;
mod unique_ids;
mod wording;

pub use capacity::{Capacity, TripCounter};
pub use delay::{BufferTimes, Disturbance, Disturbances, KnockOn, run_late};
pub use demand::{
    Costs, Demand, DemandRow, Evening, Gravity, Passengers, Steps, Weight, Weights, Zone, ZoneLink,
};
pub use geo::{LatLon, Point};
pub use hop_key::HopKey;
pub(crate) use ids::id_types;
pub use ids::{
    CallId, DirectionId, GroupId, Id, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, StopId,
    TripCall, TripId,
};
pub use median::median;
pub use network::{
    AddedTrip, Alteration, Change, Changes, Course, Ending, Finding, JoinedStops, Link, Links, Moment,
    NearStations, Network, Pattern, PatternCall, RunsOn, Service, SpareTrip, Stopping, Subject, TripEnd,
    TurningBack, findings, night_findings, pressing_findings, station_places, stations_with_usual_walk,
};
pub(crate) use network::{VehicleLink, vehicle_links};
pub use period::Period;
pub use plan::{
    Connection, Connections, Difference, Encounter, EndChoice, Event, Group, GrownGap, KeptConnection, Limit,
    Limits, Plan, Rules, ServiceCounts, StatedChange, Towards, TripChange, TurnRound, Vehicle, Violation,
    ViolationKind, Window, clear_shift, clearances, differences, next_date_clearances, queues, stop_name,
};
#[cfg(test)]
pub use testing::{
    any_random_plan, most_growth, network, random_demand, random_plan, random_service_plan, random_timetable,
    seeded, time, timetable,
};
pub use time::{Duration, Time};
pub use timetable::{
    Call, Colour, LineDirection, Match, NextDateHop, OwnWalk, Pathway, Place, Route, Station, StationFinder,
    StationMatcher, Stop, Timetable, Transfer, TransferEnd, TransferKind, Trip, Walking, bare_name, fares,
    fold_name, letters_of, small_hours,
};
pub use unique_ids::UniqueIds;
pub use wording::{
    amount_of, count_of, percent_change, roughly, rounded, sentence, some_of, thousands, trains_changed,
};
