//! Something that looks wrong in a network: its kind, the thing that it is about, and its wording.

use crate::model::ids::{LineId, StationId, TripId};
use crate::model::network::network::Network;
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
    Depot(StationId),
    NoPosition(StationId),
    RepeatedCall {
        line: LineId,
        station: StationId,
    },
    UnlinkedNamesakes {
        stations: [StationId; 2],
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
    SlowHop {
        ends: [StationId; 2],
        takes: Duration,
        slowest: TripId,
        trains: usize,
    },
    /// Trains whose `direction_id` is that of the opposite way.
    Misdirected {
        first: TripId,
        trains: usize,
    },
    /// One train under several ids, and how many other trains this stands for.
    Copies {
        trips: Vec<TripId>,
        others: usize,
    },
}

impl Finding {
    pub fn subject(&self) -> Subject {
        match *self {
            Self::SmallHours { last: trip, .. }
            | Self::ImpossibleHop { first: trip, .. }
            | Self::SlowHop { slowest: trip, .. }
            | Self::Misdirected { first: trip, .. } => Subject::Train(trip),
            Self::Copies { ref trips, .. } => Subject::Train(trips[0]),
            Self::RunsAllNight(ref lines) => Subject::Line(lines[0]),
            Self::RepeatedCall { line, .. } | Self::LoneLine(line) | Self::UnknownFareZone { line, .. } => {
                Subject::Line(line)
            }
            Self::Unserved(station)
            | Self::Depot(station)
            | Self::NoPosition(station)
            | Self::UnlinkedNamesakes { stations: [station, _], .. } => Subject::Station(station),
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
            Self::Depot(station) => format!(
                "no train lets anyone on or off at {}, so it is taken for a depot or a closed station, and has no demand",
                station_name(station)
            ),
            Self::SlowHop { ends: [from, to], takes, slowest, trains } => format!(
                "trip {} takes {:.1} hours from {} to {}{}; is one of its times mistyped?",
                network.trips[*slowest].id,
                takes.as_minutes() / 60.0,
                station_name(from),
                station_name(to),
                and_others(trains - 1),
            ),
            Self::Misdirected { first, trains } => format!(
                "trip {} has the direction_id of the opposite way{}, and is counted as {}",
                network.trips[*first].id,
                and_others(trains - 1),
                network.direction_name(network.direction_of(*first)),
            ),
            Self::Copies { trips, others } => format!(
                "{} is in the timetable more than once, as trips {}{}; copies of a last train move as one",
                network.trip_name(trips[0]),
                Vec::from_iter(trips.iter().map(|&trip| network.trips[trip].id.as_str())).join(", "),
                and_others(*others),
            ),
            Self::NoPosition(station) => format!("{} has no position", station_name(station)),
            Self::RepeatedCall { line, station } => {
                format!("{} calls at {} twice in a row", line_name(line), station_name(station))
            }
            Self::UnlinkedNamesakes { stations: [a, b], metres } => format!(
                "two stations {metres:.0} m apart are called {} ({} and {}), with no change between them",
                station_name(a),
                network.stations[*a].id,
                network.stations[*b].id,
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

fn and_others(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (like {})", count_of(count, "other train")) }
}
