//! What a file states: stations, stops, routes, trips, transfers and fares.

pub mod fares;
mod matching;
mod names;
pub mod small_hours;
mod timetable;

pub use matching::{Match, StationMatcher, bare_name};
pub use names::{StationFinder, fold_name, letters_of};
pub use small_hours::{CLOSURE, DAY, small_hours_trips};
pub use timetable::{
    Call, Colour, LineDirection, NextDateHop, OwnWalk, Pathway, Place, Route, Station, Stop, Timetable,
    Transfer, TransferEnd, TransferKind, Trip, Walking,
};
