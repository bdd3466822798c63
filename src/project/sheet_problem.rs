//! What was left out or assumed while timetables were imported from spreadsheets.

use crate::model::{Timetable, count_of, some_of, thousands};

#[derive(Clone, Debug, PartialEq)]
pub enum SheetProblem {
    TrainLeftOut {
        cause: String,
    },
    TimeLeftOut {
        cause: String,
    },
    /// Words stand between two times of a train.
    TakenToPass {
        text: String,
    },
    /// They look like times, but belong to no train. Only the first are named.
    TimesUnused {
        count: usize,
        cells: Vec<String>,
    },
    TwoWays {
        taken: String,
        other: String,
        remedy: &'static str,
    },
    NearMiss {
        names: [String; 2],
    },
    NotListed {
        names: Vec<String>,
    },
    ListedTwice {
        name: String,
    },
    NoPosition {
        text: String,
    },
    SameDays {
        other: String,
    },
    UnknownDays {
        text: String,
    },
    NoLastTrain {
        line: String,
        stations: Vec<String>,
    },
    VehiclesOverlap {
        vehicles: Vec<String>,
    },
    /// A row of an edited workbook asks for what no plan can do.
    NotPlanned {
        cause: String,
    },

    Encoding(&'static str),
    NoTimes,
    Hidden {
        sheets: Vec<String>,
    },
    NotesUnread {
        notes: Vec<String>,
    },
    NotStations {
        names: Vec<String>,
    },
    EmptyTrains {
        count: usize,
    },
    TwelveHours,
    Repeated {
        count: usize,
    },
    Borrowed {
        line: String,
        days: String,
        count: usize,
    },
    AddsTo {
        other: String,
    },
    NoHolidayDates,
    RowsGone {
        count: usize,
    },
    Generated {
        count: usize,
    },
}

impl SheetProblem {
    pub fn of_generated(timetable: &Timetable) -> Option<Self> {
        let count = timetable.generated_trips();
        (count > 0).then_some(Self::Generated { count })
    }

    pub(super) fn is_notice(&self) -> bool {
        matches!(
            self,
            Self::Encoding(_)
                | Self::NoTimes
                | Self::Hidden { .. }
                | Self::NotesUnread { .. }
                | Self::NotStations { .. }
                | Self::EmptyTrains { .. }
                | Self::Repeated { .. }
                | Self::Borrowed { .. }
                | Self::AddsTo { .. }
                | Self::Generated { .. }
        )
    }

    pub(super) fn words(&self) -> String {
        match self {
            Self::TrainLeftOut { cause } => format!("{cause}; the train is left out"),
            Self::TimeLeftOut { cause } => format!("{cause}; the time is left out"),
            Self::TakenToPass { text } => {
                format!("\"{text}\" is not a time, so the train is taken to pass without stopping")
            }
            Self::TimesUnused { count, cells } => {
                let more = count - cells.len();
                let more = if more > 0 { format!(" and {} more", thousands(more as u64)) } else { String::new() };
                format!("no train was found for {}, in {}{more}", count_of(*count, "time"), cells.join(", "))
            }
            Self::TwoWays { taken, other, .. } => format!("it was read {taken}, but could be read {other}"),
            Self::NearMiss { names: [one, other] } => {
                format!("\"{one}\" and \"{other}\" are spelt nearly alike, and were kept as two stations")
            }
            Self::NotListed { names } => format!(
                "no position is given for {}, which the map places by the neighbouring stations",
                some_of(names)
            ),
            Self::ListedTwice { name } => {
                format!("{name} is listed at two places over a kilometre apart; the first is used")
            }
            Self::NoPosition { text } => {
                format!("\"{text}\" gives no latitude and longitude; the position is left out")
            }
            Self::SameDays { other } => {
                format!("it names no days, nor does {other}, so the trains of both run together every day")
            }
            Self::UnknownDays { text } => {
                format!("\"{text}\" is no kind of day that is known, so its trains run on the days of the whole table")
            }
            Self::NoLastTrain { line, stations } => format!(
                "{line} has no last train from {}, so generated ones run there until the line's earliest last departure",
                some_of(stations)
            ),
            Self::VehiclesOverlap { vehicles } => {
                format!("run {} would be in two places at once, so it is not kept as a vehicle", some_of(vehicles))
            }
            Self::NotPlanned { cause } => format!("{cause}; the train stays as published"),
            Self::Encoding(name) => format!("not UTF-8, so it was read as {name}"),
            Self::NoTimes => "it holds no timetable, and is passed over".to_string(),
            Self::Hidden { sheets } => format!("hidden sheets are passed over: {}", some_of(sheets)),
            Self::NotesUnread { notes } => format!("notes among the times are not acted on: {}", some_of(notes)),
            Self::NotStations { names } => {
                format!("taken for depots and turn-back points, where nobody boards: {}", some_of(names))
            }
            Self::EmptyTrains { count } => {
                format!("left out, as they take no passengers: {}", count_of(*count, "move"))
            }
            Self::TwelveHours => {
                "its clock starts again after 12:59, so the later trains were read as afternoon ones; write am and pm if that is wrong".to_string()
            }
            Self::Repeated { count } => format!("kept once, though listed again: {}", count_of(*count, "train")),
            Self::Borrowed { line, days, count } => format!(
                "the table of {line} for {days} lacks {}, taken from the one for other days",
                count_of(*count, "departure")
            ),
            Self::AddsTo { other } => {
                format!("it has few trains, so they run as well as those of {other}, and not in their place")
            }
            Self::NoHolidayDates => "some trains run only on public holidays, whose dates are not known".to_string(),
            Self::RowsGone { count } => format!("cancelled, having no row: {}", count_of(*count, "train")),
            Self::Generated { count } => format!(
                "only first and last trains are published; the {} between them are generated, and their ids say so",
                thousands(*count as u64)
            ),
        }
    }

    pub(super) fn remedy(&self) -> Option<&'static str> {
        Some(match self {
            Self::TwoWays { remedy, .. } => remedy,
            Self::TimesUnused { .. } => "--kind, --stations-run and --column correct the reading",
            Self::NearMiss { .. } => "--same-station NAME=NAME joins them",
            Self::NotListed { .. } => "--same-station NAME=LISTED finds one under another name",
            Self::SameDays { .. } => "--days settles it",
            Self::Encoding(_) => "--encoding names another",
            Self::NotStations { .. } => "--keep-station keeps one",
            Self::NoHolidayDates => "--holidays gives them",
            _ => return None,
        })
    }
}
