//! Turns the times of one file into times of the agency's service day.

use jiff::civil::{Date, DateTime, date};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use rustc_hash::FxHashMap;

use super::dates::{is_date, read_date};
use super::stamps::{Numbered, date_in, is_day_zero, numbered, split};
use super::times::{Band, Bare, read_band};
use super::zones::read_zone;
use crate::files::demand::account::Account;
use crate::files::demand::options::DateOrder;
use crate::model::{Duration, Time};
use crate::project::DemandProblem;

const MIDNIGHT: Time = Time::at(24, 0);
/// The dates that programs give to a time that has none.
const DAY_ZERO: [Date; 4] = [date(1899, 12, 30), date(1899, 12, 31), date(1904, 1, 1), date(1970, 1, 1)];
/// A spreadsheet shows 25:10 as 1:10 on one of these, by its system of dates.
const DAY_ONE: [Date; 2] = [date(1900, 1, 1), date(1904, 1, 2)];
/// With more, the cells are damaged and no more are remembered.
const MOST_ZONES: usize = 1000;

/// The part of its service day that a time is in.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Hours {
    #[default]
    Daytime,
    Small,
    /// The small hours beside a column of dates, which could hold either the evening's or the morning's.
    Unsettled,
}

#[derive(Clone, Copy, Default)]
pub struct Moment {
    /// The service date, unless the hours are unsettled.
    pub date: Option<Date>,
    pub hours: Hours,
    pub time: Time,
    /// Where the cell gives an end.
    pub span: Option<Duration>,
    /// The cell names only an hour.
    pub is_hour: bool,
}

/// What the first rows and the title show about a column of times.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub bare: Bare,
    /// Every time is on the first day of 1900, so that is no more than a filler.
    pub is_all_day_one: bool,
    /// Of the times that name none.
    pub zone: Option<String>,
}

impl Style {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone, is_hours: bool) -> Self {
        let digits =
            cells.clone().filter(|cell| !cell.is_empty() && cell.bytes().all(|b| b.is_ascii_digit()));
        // Minutes or seconds since midnight have no leading zero, and never get this far.
        let shows = |width: usize, least: &str| {
            digits.clone().any(|cell| cell.len() == width && (cell.starts_with('0') || cell >= least))
        };
        let bare = match is_hours {
            true => Bare::Hour,
            false if shows(6, "120000") => Bare::ToTheSecond,
            false if shows(4, "1800") && digits.clone().all(|cell| cell.len() <= 4) => Bare::HourAndMinute,
            false => Bare::Nothing,
        };
        let is_day_one =
            |cell: &str| read_date(split(cell).date, None).is_ok_and(|date| DAY_ONE.contains(&date));
        let mut times = cells.filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        Self { bare, is_all_day_one: times.all(is_day_one), zone: None }
    }
}

pub struct Clock {
    style: Style,
    pub order: Option<DateOrder>,
    planned: Option<Date>,
    /// The error says why it is not known.
    agency: Result<TimeZone, String>,
    zones: FxHashMap<String, Result<TimeZone, String>>,
    /// Rows come date by date, so the last cell of the column of dates is kept with its meaning.
    last_date: Option<(String, Date)>,
    was_converted: bool,
    /// Why a time with a zone had to be taken as written.
    unconverted: Option<String>,
}

/// Whether the cell starts with a real date, and not with one that a program put before a bare time.
pub fn is_stamp(cell: &str) -> bool {
    let date = split(cell).date;
    is_date(date) && !read_date(date, None).is_ok_and(is_filler)
}

fn is_filler(date: Date) -> bool {
    DAY_ONE.contains(&date) || DAY_ZERO.contains(&date)
}

fn on(date: Date, time: Time) -> Result<DateTime, String> {
    let since_midnight = SignedDuration::from_secs(time.seconds().into());
    DateTime::from(date).checked_add(since_midnight).map_err(|_| format!("{date} is out of range"))
}

fn instant(zone: &TimeZone, local: DateTime) -> Result<Timestamp, String> {
    zone.to_timestamp(local).map_err(|_| format!("{local} is out of range"))
}

/// A feed counts from twelve hours before noon, so when the clocks change, its times run on evenly.
fn in_service_day(agency: &TimeZone, at: Timestamp) -> Result<Moment, String> {
    let local = agency.to_datetime(at);
    let is_small = Time::at(local.hour().into(), local.minute().into()).at_night() >= MIDNIGHT;
    let date = if is_small { local.date().yesterday().unwrap_or(local.date()) } else { local.date() };
    let since_noon = at.as_second() - instant(agency, date.at(12, 0, 0, 0))?.as_second();
    Ok(Moment {
        date: Some(date),
        hours: if is_small { Hours::Small } else { Hours::Daytime },
        time: Time::at(12, 0) + Duration::from_seconds(since_noon as i32),
        ..Moment::default()
    })
}

impl Clock {
    pub fn new(style: Style, order: Option<DateOrder>, agency: Option<&str>, planned: Option<Date>) -> Self {
        let agency = match agency {
            Some(name) => {
                read_zone(name).map_err(|_| format!("the agency's time zone, \"{name}\", is unknown"))
            }
            None => Err("the network has no time zone".to_string()),
        };
        Self {
            style,
            order,
            planned,
            agency,
            zones: FxHashMap::default(),
            last_date: None,
            was_converted: false,
            unconverted: None,
        }
    }

    /// The date that a cell is or starts with.
    pub fn date(&mut self, cell: &str) -> Result<Date, String> {
        if let Some((_, date)) = self.last_date.as_ref().filter(|(text, _)| text == cell) {
            return Ok(*date);
        }
        let date = read_date(date_in(cell), self.order)?;
        self.last_date = Some((cell.to_string(), date));
        Ok(date)
    }

    /// `beside` and `zone` are what other columns of the row state. The cell's own come first.
    pub fn read(&mut self, cell: &str, beside: Option<Date>, zone: &str) -> Result<Moment, String> {
        let (stamped, band, own_zone) = match numbered(cell) {
            Some(Numbered { date, time, zone }) => {
                (Some(date), Band { start: time, span: None, is_hour: false }, zone)
            }
            None => self.written(cell)?,
        };
        let Band { start, span, is_hour } = band;
        let stated = self.style.zone.clone();
        let zone =
            [own_zone, zone, stated.as_deref().unwrap_or_default()].into_iter().find(|zone| !zone.is_empty());
        let dated = stamped.or(beside);
        let converted = zone.map(|zone| self.convert(dated, start, zone)).transpose()?.flatten();
        let moment = match (converted, stamped) {
            (Some(moment), _) => moment,
            _ if start >= MIDNIGHT => {
                Moment { date: dated, hours: Hours::Small, time: start, ..Moment::default() }
            }
            _ if start.at_night() == start => Moment { date: dated, time: start, ..Moment::default() },
            (None, Some(date)) => {
                let agency = self.agency.as_ref().unwrap_or(&TimeZone::UTC).clone();
                in_service_day(&agency, instant(&agency, on(date, start)?)?)?
            }
            (None, None) => {
                Moment { date: beside, hours: Hours::Unsettled, time: start.at_night(), ..Moment::default() }
            }
        };
        Ok(Moment { span, is_hour, ..moment })
    }

    fn written<'a>(&self, cell: &'a str) -> Result<(Option<Date>, Band, &'a str), String> {
        let parts = split(cell);
        if parts.date.is_empty() || is_day_zero(parts.date) {
            return Ok((None, read_band(parts.clock, self.style.bare)?, parts.zone));
        }
        let bare = if parts.clock.len() > 5 { Bare::ToTheSecond } else { Bare::Hour };
        let (date, mut band) = (read_date(parts.date, self.order)?, read_band(parts.clock, bare)?);
        band.is_hour &= parts.clock.len() != 4;
        if DAY_ONE.contains(&date) && band.start < Time::at(12, 0) && !self.style.is_all_day_one {
            band.start = band.start + Duration::hours(24);
        }
        Ok(((!is_filler(date)).then_some(date), band, parts.zone))
    }

    /// `None` if it cannot be done, which the account will say.
    fn convert(&mut self, dated: Option<Date>, time: Time, zone: &str) -> Result<Option<Moment>, String> {
        // The date decides whether daylight saving applies.
        let (agency, date) = match (&self.agency, dated.or(self.planned)) {
            (Ok(agency), Some(date)) => (agency, date),
            (agency, _) => {
                let cause =
                    agency.as_ref().err().map_or("neither they nor the network have a date", String::as_str);
                self.unconverted.get_or_insert_with(|| cause.to_string());
                return Ok(None);
            }
        };
        if !self.zones.contains_key(zone) && self.zones.len() < MOST_ZONES {
            self.zones.insert(zone.to_string(), read_zone(zone));
        }
        let local = on(date, time)?;
        let at = match self.zones.get(zone).cloned().unwrap_or_else(|| read_zone(zone)) {
            Ok(zone) => instant(&zone, local)?,
            // An abbreviation with several meanings is known when it is the agency's own.
            Err(cause) => {
                let either = agency.to_ambiguous_timestamp(local);
                let readings = [either.earlier(), either.later()].into_iter().flatten();
                let mut own = readings.filter(|&at| agency.to_offset_info(at).abbreviation() == zone);
                own.next().ok_or(cause)?
            }
        };
        self.was_converted = true;
        let moment = in_service_day(agency, at)?;
        Ok(Some(Moment { date: moment.date.filter(|_| dated.is_some()), ..moment }))
    }

    pub fn report(&self, account: &mut Account) {
        if let (true, Ok(agency)) = (self.was_converted, &self.agency) {
            let name = agency.iana_name().map(|name| format!(", {name}")).unwrap_or_default();
            account.notes.push(format!("Its times were turned into the agency's{name}."));
        }
        if let Some(cause) = &self.unconverted {
            account.assume(DemandProblem::ZoneIgnored { cause: cause.clone() });
        }
    }
}
