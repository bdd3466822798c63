//! What a file states: stations, stops, routes, trips, transfers and fares.

mod fares;
mod matching;
mod names;
mod small_hours;
mod timetable;

pub use fares::{Fares, Ticket, Validity};
pub use matching::{Match, StationMatcher};
pub use names::{StationFinder, fold_name};
pub use small_hours::{CLOSURE, DAY, read_small_hours_as_night, small_hours_trips};
pub use timetable::{
    Call, Colour, LineDirection, OwnWalk, Place, Route, Station, Stop, Timetable, Transfer, TransferEnd,
    TransferKind, Trip, Walking,
};
