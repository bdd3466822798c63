//! What was left out or assumed while a file was read: its kind, its place, and its wording.

use std::fmt;

use super::demand_problem::DemandProblem;
use super::fare_problem::FareProblem;
use super::feed_problem::FeedProblem;
use super::sheet_problem::SheetProblem;
use crate::model::{Finding, Network, count_of};

/// Reads like `stop_times.txt, line 812`.
#[derive(Clone, Debug, PartialEq)]
pub struct FilePlace {
    pub file: String,
    pub line: Option<u64>,
    /// Where a line would not tell, such as `rules, groups`.
    pub part: Option<String>,
    /// The `trip_id` that the place is about.
    pub trip: Option<String>,
}

impl FilePlace {
    pub fn file(file: impl fmt::Display) -> Self {
        Self { file: file.to_string(), line: None, part: None, trip: None }
    }
}

impl fmt::Display for FilePlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, &self.part) {
            (Some(line), _) => write!(f, "{}, line {line}", self.file),
            (None, Some(part)) => write!(f, "{}, {part}", self.file),
            (None, None) => f.write_str(&self.file),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct FileProblem {
    pub kind: FileProblemKind,
    /// `None` for one about the whole feed or project.
    pub place: Option<FilePlace>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FileProblemKind {
    DamagedText,
    EncodingGuessed(&'static str),
    RowLeftOut {
        cause: String,
    },
    FileLeftOut {
        cause: String,
    },
    TimeZonesDiffer {
        used: String,
        other: String,
    },
    TripSkipped {
        trip: String,
        cause: String,
    },
    PassesMidnight {
        trip: String,
    },
    UndatedService {
        service: String,
        trips: usize,
        first: String,
    },
    NoRailRoute {
        route_types: String,
    },
    MissingParent {
        stop: String,
        parent: String,
    },
    NoPosition {
        station: String,
        name: String,
    },
    Unserved {
        station: String,
        name: String,
    },

    Feed(FeedProblem),
    Fares(FareProblem),
    Demand(DemandProblem),
    Sheet(SheetProblem),
    /// A project file keeps only the words.
    Saved {
        words: String,
        trip: Option<String>,
    },
}

impl FileProblemKind {
    pub fn in_file(self, file: impl fmt::Display) -> FileProblem {
        FileProblem { kind: self, place: Some(FilePlace::file(file)) }
    }

    pub fn in_general(self) -> FileProblem {
        FileProblem { kind: self, place: None }
    }

    pub fn words(&self) -> String {
        match self {
            Self::DamagedText => "some bytes are not UTF-8, and were read as \u{fffd}".to_string(),
            Self::EncodingGuessed(name) => {
                format!("not UTF-8, so it was read as {name}; if names look wrong, save it as UTF-8")
            }
            Self::RowLeftOut { cause } => format!("{cause}; the row is left out"),
            Self::FileLeftOut { cause } => format!("{cause}; the file is left out"),
            Self::TimeZonesDiffer { used, other } => {
                format!(
                    "the agencies differ in time zone ({used}, {other}); all times are taken to be in {used}"
                )
            }
            Self::TripSkipped { trip, cause } => format!("{cause}; trip {trip} is skipped"),
            Self::PassesMidnight { trip } => {
                format!("trip {trip} passes midnight with times like 00:05, which were read as 24:05")
            }
            Self::UndatedService { service, trips, first } => format!(
                "service \"{service}\" is in no calendar; skipped {}, starting with {first}",
                count_of(*trips, "trip")
            ),
            Self::NoRailRoute { route_types } => format!(
                "the feed has no rail, metro or tram route, so it opens with what it has (route_type {route_types})"
            ),
            Self::MissingParent { stop, parent } => {
                format!("stop {stop} names the parent station {parent}, which is not in the file")
            }
            Self::NoPosition { station, name } => {
                format!("{name} ({station}) has no usable position, so the map places it by its neighbours")
            }
            Self::Unserved { name, .. } => format!("no train calls at {name}"),

            Self::Feed(problem) => problem.words(),
            Self::Fares(problem) => problem.words(),
            Self::Demand(problem) => problem.words(),
            Self::Sheet(problem) => problem.words(),
            Self::Saved { words, .. } => words.clone(),
        }
    }

    /// The flag that replaces the assumption.
    fn remedy(&self) -> Option<&'static str> {
        match self {
            Self::Feed(problem) => problem.remedy(),
            Self::Demand(problem) => problem.remedy(),
            Self::Sheet(problem) => problem.remedy(),
            _ => None,
        }
    }
}

impl FileProblem {
    /// The `trip_id` that it is about.
    pub fn trip(&self) -> Option<&str> {
        match &self.kind {
            FileProblemKind::TripSkipped { trip, .. } | FileProblemKind::PassesMidnight { trip } => {
                Some(trip)
            }
            FileProblemKind::Feed(problem) => problem.trip(),
            FileProblemKind::Saved { trip, .. } => trip.as_deref(),
            _ => self.place.as_ref()?.trip.as_deref(),
        }
    }

    /// Whether it says how a sound file was read, and not what is wrong with a file.
    pub fn is_notice(&self) -> bool {
        match &self.kind {
            FileProblemKind::Feed(problem) => problem.is_notice(),
            FileProblemKind::Sheet(problem) => problem.is_notice(),
            _ => false,
        }
    }

    /// Whether a look at the network finds the same thing.
    pub fn is_also(&self, finding: &Finding, network: &Network) -> bool {
        match (&self.kind, finding) {
            (FileProblemKind::Unserved { station, .. }, &Finding::Unserved(found)) => {
                network.stations[found].id == *station
            }
            _ => false,
        }
    }

    /// For where controls stand in for flags.
    pub fn without_remedy(&self) -> String {
        match &self.place {
            Some(place) => format!("{place}: {}", self.kind.words()),
            None => self.kind.words(),
        }
    }
}

impl fmt::Display for FileProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind.remedy() {
            Some(remedy) => write!(f, "{}; {remedy}", self.without_remedy()),
            None => f.write_str(&self.without_remedy()),
        }
    }
}
