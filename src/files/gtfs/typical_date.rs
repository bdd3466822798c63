//! The date that a feed opens on, and what to say of one that it cannot open on.
//!
//! Dates are weighed in weekly sets, so the cost grows with the calendar's rows and not with its years.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Weekday};

use super::calendar::{Calendar, WeeklyDates, read_date};
use super::feed::Feed;
use super::trips::{RouteRowId, TripRow};
use crate::files::io::Result;

/// Some calendars never end, so the date is from the middle of their first ten years.
const HORIZON_DAYS: i32 = 3660;
const NEAREST_NAMED: usize = 3;

/// The dates for which `feed_info.txt` says that the feed is complete.
#[derive(Clone, Copy, Default)]
pub struct FeedDates {
    pub first: Option<Date>,
    pub last: Option<Date>,
}

impl FeedDates {
    pub const FILE: &str = "feed_info.txt";

    pub fn read(feed: &mut Feed) -> Result<Self> {
        let columns = ["feed_start_date", "feed_end_date"];
        let text = feed.text(Self::FILE)?.unwrap_or_default().to_lowercase();
        let Some(stated) = columns.into_iter().find(|name| text.contains(name)) else {
            return Ok(Self::default());
        };
        let mut table = feed.table(Self::FILE, &[stated])?;
        if !table.advance()? {
            return Ok(Self::default());
        }
        let [first, last] = table.columns(columns).map(|column| table.unless_blank(column, read_date));
        match (first?, last?) {
            (Some(first), Some(last)) if last < first => {
                Err(table.error("feed_end_date is before feed_start_date"))
            }
            (first, last) => Ok(Self { first, last }),
        }
    }

    pub fn contains(self, date: Date) -> bool {
        self.first.is_none_or(|first| first <= date) && self.last.is_none_or(|last| date <= last)
    }
}

/// Dates that all have the same trips, and at least one.
struct Day {
    dates: WeeklyDates,
    trips: usize,
    routes: BTreeSet<RouteRowId>,
}

impl Day {
    /// Midweek is the most typical, and the weekend the least.
    fn rank(&self) -> u8 {
        match self.dates.first.weekday() {
            Weekday::Tuesday | Weekday::Wednesday | Weekday::Thursday => 2,
            Weekday::Monday | Weekday::Friday => 1,
            Weekday::Saturday | Weekday::Sunday => 0,
        }
    }
}

pub struct Typical {
    pub date: Date,
    /// Routes that run only on other dates.
    pub missing: BTreeSet<RouteRowId>,
}

pub struct ServiceDays {
    days: Vec<Day>,
    valid: FeedDates,
}

impl ServiceDays {
    pub fn new(calendar: &Calendar, trips: &[TripRow], valid: FeedDates) -> Self {
        let mut by_service = BTreeMap::<&str, BTreeMap<RouteRowId, usize>>::new();
        for trip in trips {
            *by_service.entry(&trip.service).or_default().entry(trip.route).or_default() += 1;
        }
        let sets = calendar.weekly_sets(valid.first.unwrap_or(Date::MIN)..=valid.last.unwrap_or(Date::MAX));
        let mut days: Vec<Day> =
            sets.iter().map(|&dates| Day { dates, trips: 0, routes: BTreeSet::new() }).collect();
        for (service, routes) in by_service {
            for at in calendar.sets_of(service, &sets) {
                days[at].trips += routes.values().sum::<usize>();
                days[at].routes.extend(routes.keys());
            }
        }
        days.retain(|day| day.trips > 0);
        Self { days, valid }
    }

    /// Within the feed's own dates, a weekday on which the most everyday routes run; of those, a
    /// midweek one of near-full service, with the most routes, and then the commonest number of trips.
    pub fn typical(&self) -> Option<Typical> {
        let mut days: Vec<&Day> = self.days.iter().collect();
        keep_best(&mut days, |day| self.valid.contains(day.dates.first));
        let all_routes: BTreeSet<RouteRowId> = days.iter().flat_map(|day| &day.routes).copied().collect();
        keep_best(&mut days, |day| day.rank() > 0);
        let everyday = everyday_routes(&days);
        keep_best(&mut days, |day| day.routes.intersection(&everyday).count());
        keep_best(&mut days, Day::rank);
        let most = days.iter().map(|day| day.trips).max()?;
        days.retain(|day| day.trips * 10 >= most * 8);
        keep_best(&mut days, |day| day.routes.len());
        let mut by_trips = BTreeMap::<usize, Vec<&Day>>::new();
        for day in days {
            by_trips.entry(day.trips).or_default().push(day);
        }
        let commonest =
            by_trips.into_values().max_by_key(|days| days.iter().map(|day| day.dates.count).sum::<i32>())?;
        let horizon = commonest[0].dates.first.saturating_add(jiff::Span::new().days(HORIZON_DAYS));
        let mut dates = Vec::new();
        for day in commonest {
            dates.extend(day.dates.iter().take_while(|&date| date <= horizon).map(|date| (date, day)));
        }
        dates.sort_by_key(|&(date, _)| date);
        // Feeds often start and end on holidays.
        let (date, day) = dates[dates.len() / 2];
        Some(Typical { date, missing: &all_routes - &day.routes })
    }

    /// Why `date` cannot be opened, and what can.
    pub fn no_service(&self, date: Date) -> String {
        let sets = || self.days.iter().map(|day| day.dates);
        let Some((first, last)) = sets().map(|set| set.first).min().zip(sets().map(WeeklyDates::last).max())
        else {
            return "no trip runs on any date".to_string();
        };
        let near: BTreeSet<Date> = sets().flat_map(|set| set.around(date, NEAREST_NAMED as i32)).collect();
        let mut nearest: Vec<&Date> = near.range(..date).rev().take(NEAREST_NAMED).collect();
        nearest.reverse();
        nearest.extend(near.range(date..).take(NEAREST_NAMED));
        let nearest: Vec<String> = nearest.into_iter().map(Date::to_string).collect();
        format!(
            "no trip runs on {date}; the feed has service from {first} to {last}, and the nearest dates are {}",
            nearest.join(", ")
        )
    }
}

fn keep_best<K: Ord>(days: &mut Vec<&Day>, merit: impl Fn(&Day) -> K) {
    let best = days.iter().map(|day| merit(day)).max();
    days.retain(|day| Some(merit(day)) == best);
}

/// A route for one event, or for Friday nights, runs on only one day of the week.
fn everyday_routes(days: &[&Day]) -> BTreeSet<RouteRowId> {
    let (mut first_seen, mut everyday) = (BTreeMap::new(), BTreeSet::new());
    for day in days {
        let weekday = day.dates.first.weekday();
        everyday.extend(
            day.routes.iter().filter(|&&route| *first_seen.entry(route).or_insert(weekday) != weekday),
        );
    }
    everyday
}
