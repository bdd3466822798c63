//! The flags that say how to read a demand file, or how to do without one.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::values::{number, one_of};
use crate::files::{DateKind, DateOrder, DemandOptions, Form, Profile, Role, read_zone};
use crate::model::{Duration, Gravity, Period};

#[derive(Args, Default)]
#[command(next_help_heading = "Demand")]
pub struct DemandFlags {
    /// Origin-destination rows, a matrix or card taps, in CSV or Excel
    #[arg(long, value_name = "FILE")]
    pub demand: Option<PathBuf>,
    /// Which of those it is [default: guessed]
    #[arg(long, value_name = "FORM", requires = "demand", value_parser = one_of([("rows", Form::Rows), ("matrix", Form::Matrix), ("taps", Form::Taps)]))]
    demand_form: Option<Form>,
    /// The workbook's sheet [default: the planned date's, or the first with demand]
    #[arg(long, value_name = "NAME", requires = "demand")]
    sheet: Option<String>,
    /// A column's title, number or `none` for origin, destination, time, hour, end, passengers, date, day, month, year, zone, card, station, tap or fare; may be repeated
    #[arg(long, value_name = "ROLE=TITLE", requires = "demand", value_parser = column)]
    column: Vec<(Role, String)>,
    /// Each row's passengers set out evenly over this long [default: 60 for hours, else 0]
    #[arg(long, value_name = "MINUTES", requires = "demand", value_parser = minutes)]
    interval: Option<Duration>,
    /// When counts with no time set out: typical, 07:00-09:00, or 07:00-08:00=40,08:00-09:00=60
    #[arg(long, requires = "demand", value_parser = Profile::parse)]
    profile: Option<Profile>,
    /// What each row of a matrix is [default: guessed]
    #[arg(long, value_name = "WHICH", requires = "demand", value_parser = one_of([("origins", true), ("destinations", false)]))]
    matrix_rows: Option<bool>,
    /// The one day of the file to use [default: the planned date, or the days most like it]
    #[arg(long, value_name = "YYYY-MM-DD", requires = "demand")]
    demand_date: Option<Date>,
    /// The kind of day to use: one of the file's own, a word such as saturday or holiday, or `all` for their average
    #[arg(long, value_name = "DAY", requires = "demand", conflicts_with = "demand_date")]
    demand_day: Option<String>,
    /// The time zone of times that name none, such as UTC [default: the agency's]
    #[arg(long, value_name = "ZONE", requires = "demand", value_parser = zone)]
    demand_zone: Option<String>,
    /// How to read a date such as 03/04/2026 [default: as the file's other dates show]
    #[arg(long, value_name = "ORDER", requires = "demand", value_parser = one_of([("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)]))]
    date_order: Option<DateOrder>,
    /// Whether 00:15 beside a date is that date's morning (calendar) or the end of its night (service) [default: guessed]
    #[arg(long, value_name = "KIND", requires = "demand", value_parser = one_of([("calendar", DateKind::Calendar), ("service", DateKind::Service)]))]
    date_kind: Option<DateKind>,
    /// What marks a tap in [default: guessed]
    #[arg(long, value_name = "TEXT", requires = "demand")]
    tap_in: Option<String>,
    /// What marks a tap out [default: guessed]
    #[arg(long, value_name = "TEXT", requires = "demand")]
    tap_out: Option<String>,
    /// A table of the file's names or codes and their stations; may be repeated
    #[arg(long, value_name = "FILE", requires = "demand")]
    pub station_map: Vec<PathBuf>,
    /// With no data: generate this many passengers by a gravity model, from --seed
    #[arg(long, value_name = "PASSENGERS", conflicts_with = "demand", value_parser = clap::value_parser!(u32).range(1..=i64::from(Gravity::MOST_PASSENGERS)))]
    pub gravity: Option<u32>,
    /// When they set out [default: the period of sync, or the closing hours]
    #[arg(long, value_name = "FROM-TO", requires = "gravity", value_parser = Period::parse)]
    pub gravity_period: Option<Period>,
}

fn column(text: &str) -> Result<(Role, String), String> {
    let (name, title) = text.split_once('=').ok_or("write it like origin=From")?;
    let role = Role::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(name.trim()));
    Ok((
        role.ok_or_else(|| format!("the roles are {}", Role::ALL.map(Role::name).join(", ")))?,
        title.trim().to_string(),
    ))
}

fn zone(text: &str) -> Result<String, String> {
    read_zone(text).map(|_| text.to_string())
}

fn minutes(text: &str) -> Result<Duration, String> {
    Some(number(text)?)
        .filter(|minutes| *minutes >= 0.0)
        .ok_or("it cannot be negative".to_string())
        .and_then(|minutes| Duration::checked((minutes * 60.0) as i64))
}

impl DemandFlags {
    pub fn options(&self) -> DemandOptions {
        DemandOptions {
            form: self.demand_form,
            sheet: self.sheet.clone(),
            columns: self.column.clone(),
            interval: self.interval,
            profile: self.profile.clone(),
            rows_are_origins: self.matrix_rows,
            day: self.demand_date,
            day_kind: self.demand_day.clone(),
            zone: self.demand_zone.clone(),
            date_order: self.date_order,
            date_kind: self.date_kind,
            tap_words: [self.tap_in.clone(), self.tap_out.clone()],
            station_maps: self.station_map.clone(),
            aliases: Vec::new(),
        }
    }
}
