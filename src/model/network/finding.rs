//! Something that looks wrong in a network: its kind, the thing that it is about, and its wording.

use super::network::Network;
use crate::model::ids::{LineId, StationId, TripId};
use crate::model::time::Duration;
use crate::model::timetable::DAY;
use crate::model::wording::count_of;

const LINES_NAMED: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Station(StationId),
    Line(LineId),
    Train(TripId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// Night trains that are written as 01:00, and so count as the morning's first.
    SmallHours {
        last: TripId,
        trains: usize,
    },
    /// Never empty.
    RunsAllNight(Vec<LineId>),
    Unserved(StationId),
    NoPosition(StationId),
    RepeatedCall {
        line: LineId,
        station: StationId,
    },
    UnlinkedNamesake {
        station: StationId,
        metres: f64,
    },
    LoneLine(LineId),
    UnknownFareZone {
        line: LineId,
        zone: String,
    },
    ImpossibleHop {
        ends: [StationId; 2],
        metres: f64,
        first: TripId,
        trains: usize,
    },
}

impl Finding {
    pub fn subject(&self) -> Subject {
        match *self {
            Self::SmallHours { last: trip, .. } | Self::ImpossibleHop { first: trip, .. } => {
                Subject::Train(trip)
            }
            Self::RunsAllNight(ref lines) => Subject::Line(lines[0]),
            Self::RepeatedCall { line, .. } | Self::LoneLine(line) | Self::UnknownFareZone { line, .. } => {
                Subject::Line(line)
            }
            Self::Unserved(station) | Self::NoPosition(station) | Self::UnlinkedNamesake { station, .. } => {
                Subject::Station(station)
            }
        }
    }

    pub fn describe(&self, network: &Network) -> String {
        let station_name = |station: &StationId| network.station_name(*station);
        let line_name = |line: &LineId| network.lines[*line].name.as_str();
        match self {
            Self::SmallHours { last, trains } => {
                let start = network.trips[*last].start();
                format!(
                    "the feed writes {} with times like {} rather than {}, so they count as the morning's first and take nobody home",
                    count_of(*trains, "night train"),
                    start.on_the_clock(),
                    (start + DAY).floor_to(Duration::minutes(1)).brief()
                )
            }
            Self::RunsAllNight(lines) => format!(
                "trains run all night on {} ({}{}), so there is no real last train; the service date's last stands in for it",
                count_of(lines.len(), "line"),
                Vec::from_iter(lines.iter().take(LINES_NAMED).map(line_name)).join(", "),
                if lines.len() > LINES_NAMED { ", …" } else { "" }
            ),
            Self::Unserved(station) => format!("no train calls at {}", station_name(station)),
            Self::NoPosition(station) => format!("{} has no position", station_name(station)),
            Self::RepeatedCall { line, station } => {
                format!("{} calls at {} twice in a row", line_name(line), station_name(station))
            }
            Self::UnlinkedNamesake { station, metres } => format!(
                "two stations {metres:.0} m apart are called {}, with no change between them",
                station_name(station)
            ),
            Self::LoneLine(line) => format!("{} has no change to or from any other line", line_name(line)),
            Self::UnknownFareZone { zone, .. } => {
                format!("a fare names \"{zone}\", which is not the id of a station or zone")
            }
            Self::ImpossibleHop { ends: [from, to], metres, trains, .. } => format!(
                "the {:.1} km between {} and {} are run impossibly fast, by {}",
                metres / 1000.0,
                station_name(from),
                station_name(to),
                count_of(*trains, "train")
            ),
        }
    }
}
