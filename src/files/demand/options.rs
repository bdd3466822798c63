//! What a planner can state about a demand file. Whatever is left out is guessed.

use std::path::PathBuf;

use jiff::civil::Date;

use super::layout::{Form, Role};
use crate::model::{DemandRow, Duration, Passengers, Period, StationId, Time};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DemandOptions {
    pub form: Option<Form>,
    pub sheet: Option<String>,
    /// Each role's column, by title or by number from 1; `none` if it has none.
    pub columns: Vec<(Role, String)>,
    /// How long after its time a row's passengers keep setting out.
    pub interval: Option<Duration>,
    /// For counts with no time.
    pub profile: Option<Profile>,
    /// Of a matrix.
    pub rows_are_origins: Option<bool>,
    /// Of a file of several days, the one to use. With none, it is chosen for the planned date.
    pub day: Option<Date>,
    /// The kind of day to use instead: a label of the file, any word for a day, or `ALL_DAYS`.
    pub day_kind: Option<String>,
    /// The time zone of the times that name none, if it is not the agency's.
    pub zone: Option<String>,
    pub date_order: Option<DateOrder>,
    pub date_kind: Option<DateKind>,
    /// What marks a tap in, and a tap out.
    pub tap_words: [Option<String>; 2],
    pub station_maps: Vec<PathBuf>,
    /// A name in the file, and the station that it stands for. These come before the maps.
    pub aliases: Vec<(String, String)>,
}

impl DemandOptions {
    /// Whether the planner has said which column has the role, or that none has.
    pub(super) fn states(&self, role: Role) -> bool {
        self.columns.iter().any(|column| column.0 == role)
    }
}

/// Of dates that end in their year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What a column of dates holds beside a time of 00:15.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateKind {
    /// The morning's date.
    Calendar,
    /// The date of the evening before.
    Service,
}

/// How a count with no time is shared out: periods, each with its weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(Vec<(Period, f64)>);

impl Profile {
    pub const TYPICAL: &str = "typical";

    /// An illustrative weekday with two peaks, hour by hour from 05:00.
    pub fn typical() -> Self {
        let shares =
            [1.0, 4.0, 9.5, 12.0, 7.0, 4.0, 3.5, 3.5, 3.5, 4.0, 5.0, 8.0, 12.0, 9.0, 5.0, 3.5, 2.5, 2.0, 1.0];
        Self(
            (5..)
                .zip(shares)
                .map(|(hour, share)| (Period { start: Time::at(hour, 0), end: Time::at(hour + 1, 0) }, share))
                .collect(),
        )
    }

    /// Reads `typical`, `07:00-09:00`, or `07:00-08:00=40,08:00-09:00=60`.
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case(Self::TYPICAL) {
            return Ok(Self::typical());
        }
        let part = |part: &str| {
            let (period, weight) = part.split_once('=').unwrap_or((part, "1"));
            let number = weight
                .trim()
                .trim_end_matches('%')
                .parse()
                .ok()
                .filter(|weight: &f64| (1e-9..1e12).contains(weight));
            Ok((
                Period::parse(period)?,
                number.ok_or_else(|| format!("\"{weight}\" is not a weight above 0"))?,
            ))
        };
        text.split(',').map(part).collect::<Result<_, String>>().map(Self)
    }

    pub fn describe(&self) -> String {
        match &self.0[..] {
            _ if *self == Self::typical() => "an illustrative weekday with two peaks".to_string(),
            [(period, _)] => period.to_string(),
            parts => format!("{} periods", parts.len()),
        }
    }

    /// The rows add up to `passengers` exactly.
    pub(super) fn share_out(
        &self,
        origin: StationId,
        destination: StationId,
        passengers: Passengers,
        rows: &mut Vec<DemandRow>,
    ) {
        let total: f64 = self.0.iter().map(|part| part.1).sum();
        let (mut weight, mut given) = (0.0, Passengers::ZERO);
        for &(period, own) in &self.0 {
            weight += own;
            let due = Passengers::from_thousandths(
                (passengers.thousandths() as f64 * weight / total).round() as i64,
            );
            let row = DemandRow {
                origin,
                destination,
                time: period.start,
                span: period.length(),
                passengers: due - given,
            };
            if due > given {
                rows.push(row);
            }
            given = due;
        }
    }
}
