//! What was left out or assumed in choosing a feed's date and trains.

use jiff::civil::Date;

use crate::model::{Time, count_of, some_of};

#[derive(Clone, Debug, PartialEq)]
pub enum FeedProblem {
    /// Each route with its `route_type`, in words.
    ModesLeaveOut {
        routes: Vec<String>,
    },
    /// The publisher vouches only for the dates of `feed_info.txt`.
    OutsideFeedDates {
        date: Date,
        first: Option<Date>,
        last: Option<Date>,
    },
    /// The date that was chosen for the planner.
    DateLacksRoutes {
        date: Date,
        missing: Vec<String>,
    },
    SmallHoursMoved {
        date: Date,
        taken: usize,
        left: usize,
    },
    OnlySmallHours {
        date: Date,
    },
    RunsOnIntoNextDate {
        routes: Vec<String>,
    },
    NoFixedTimes {
        routes: Vec<String>,
    },
    BandOfNoLength {
        trip: String,
        at: Time,
    },
    BandPassesMidnight {
        trip: String,
        end: Time,
    },
    BandsOverlap {
        trip: String,
        from: Time,
    },
    OnDemandRows {
        trips: Vec<String>,
    },
    TimesEstimated {
        trips: Vec<String>,
    },
    StopsOnRequest {
        trips: Vec<String>,
    },
    UnknownTrips {
        trips: Vec<String>,
    },
    ValuesIgnored {
        field: &'static str,
        values: Vec<String>,
    },
    /// A project file keeps only the words.
    SavedNotice(String),
}

impl FeedProblem {
    pub(super) fn is_notice(&self) -> bool {
        !matches!(
            self,
            Self::BandOfNoLength { .. }
                | Self::BandPassesMidnight { .. }
                | Self::BandsOverlap { .. }
                | Self::UnknownTrips { .. }
                | Self::ValuesIgnored { .. }
        )
    }

    pub(super) fn words(&self) -> String {
        let named =
            |noun: &str, names: &[String]| format!("{} ({})", count_of(names.len(), noun), some_of(names));
        match self {
            Self::ModesLeaveOut { routes } => {
                format!("the modes leave out {}: {}", count_of(routes.len(), "route"), some_of(routes))
            }
            Self::OutsideFeedDates { date, first, last } => {
                let from = first.map(|first| format!(" from {first}")).unwrap_or_default();
                let until = last.map(|last| format!(" until {last}")).unwrap_or_default();
                format!(
                    "the feed is valid{from}{until}, so its trains of {date} may be incomplete or out of date"
                )
            }
            Self::DateLacksRoutes { date, missing } => {
                format!("no typical weekday has every route, and {date} lacks {}", named("route", missing))
            }
            Self::OnlySmallHours { date } => format!(
                "every train of {date} runs in the small hours and none ends its night, so they are read as written"
            ),
            Self::TimesEstimated { trips } => {
                format!(
                    "blank times are estimated from the timed stops around them in {}",
                    named("trip", trips)
                )
            }
            Self::StopsOnRequest { trips } => format!(
                "stops on request (pickup_type or drop_off_type above 1) count as ordinary stops in {}",
                named("trip", trips)
            ),
            Self::SmallHoursMoved { date, taken, left } => format!(
                "night trains with times like 00:30 belong to the night before their service date, so this night gains {} of {} and loses {} of {date}",
                count_of(*taken, "train"),
                date.tomorrow().unwrap_or(*date),
                count_of(*left, "train"),
            ),
            Self::RunsOnIntoNextDate { routes } => format!(
                "the next date's trains run on all night on {}, so there is no real last train; the service date's last stands in for it",
                named("route", routes)
            ),
            Self::NoFixedTimes { routes } => format!(
                "exact_times is 0 or blank on {}, so the feed gives a headway and no fixed times; the departures, the last ones too, are assumed to be one headway apart from start_time",
                named("route", routes)
            ),
            Self::BandOfNoLength { trip, at } => {
                format!(
                    "a band of trip {trip} ends as it starts, and was read as one departure at {}",
                    at.brief()
                )
            }
            Self::BandPassesMidnight { trip, end } => format!(
                "a band of trip {trip} ends at {}, before it starts, which was read as {}",
                end.on_the_clock(),
                end.brief()
            ),
            Self::BandsOverlap { trip, from } => {
                format!("two bands of trip {trip} overlap from {}; the departures of both run", from.brief())
            }
            Self::OnDemandRows { trips } => {
                format!(
                    "rows of on-demand service have no times, and are ignored in {}",
                    named("trip", trips)
                )
            }
            Self::UnknownTrips { trips } => {
                format!("the rows of {} are left out, as trips.txt has no such trip", named("trip", trips))
            }
            Self::ValuesIgnored { field, values } => {
                format!("{field} cannot be {}, so it is taken as blank", some_of(values))
            }
            Self::SavedNotice(words) => words.clone(),
        }
    }

    pub(super) fn remedy(&self) -> Option<&'static str> {
        match self {
            Self::ModesLeaveOut { .. } => Some("--modes chooses others, or all"),
            Self::DateLacksRoutes { .. } => Some("--date chooses another"),
            Self::SmallHoursMoved { .. } => Some("--small-hours same-night or morning reads them otherwise"),
            _ => None,
        }
    }

    pub(super) fn trip(&self) -> Option<&str> {
        match self {
            Self::BandOfNoLength { trip, .. }
            | Self::BandPassesMidnight { trip, .. }
            | Self::BandsOverlap { trip, .. } => Some(trip),
            _ => None,
        }
    }
}
