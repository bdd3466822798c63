//! How a demand file is to be read.

use std::collections::BTreeMap;

use super::across::CountColumn;
use super::roles::{Form, Role};
use crate::files::demand::options::{DateKind, DemandOptions};
use crate::files::demand::when::{Style, date_in, order_shown_by};
use crate::files::io::Result;
use crate::files::table::{Column, Table, mentions, words_of};
use crate::model::{Duration, count_of, letters_of};

const SERVICE_DATES: &str = "service business operating operation operational traffic betriebstag exploitation \
    运营 营业 営業";

/// How a file is to be read, and how it starts.
#[derive(Clone, Debug)]
pub struct Layout {
    pub form: Form,
    pub titles: Vec<String>,
    /// Each role's position among the titles.
    pub roles: BTreeMap<Role, usize>,
    /// With the cards hidden.
    pub first_rows: Vec<Vec<String>>,
    /// Of a workbook: the sheet that is read, and then the others.
    pub sheets: Vec<String>,
    /// Of a matrix, where it is stated or its own words tell.
    pub rows_are_origins: Option<bool>,
    /// Where a row has several counts, as in a matrix or with a column for each day.
    pub counts: Vec<CountColumn>,
    /// How long a row's passengers keep setting out, unless the row or the planner says.
    pub span: Duration,
    /// The column in which a matrix names its rows.
    pub stub: usize,
    /// Columns such as `is_weekend`, which say yes or no.
    pub day_flags: Vec<usize>,
    /// The day that the lines above the header, or a matrix's corner, name.
    pub title_day: Option<String>,
    pub style: Style,
}

impl Layout {
    pub fn has(&self, role: Role) -> bool {
        self.roles.contains_key(&role)
    }

    /// Whether the counts have times of their own, or else need a profile.
    pub fn has_times(&self) -> bool {
        self.has(Role::Time)
            || self.has(Role::Hour)
            || self.counts.iter().any(|column| column.start.is_some())
    }

    /// Whether it starts with a date such as `03/04/2026`.
    pub fn has_dates_in_doubt(&self) -> bool {
        let mut cells = self.titles.iter().chain(self.first_rows.iter().flatten());
        cells.any(|cell| order_shown_by(date_in(cell)).is_err())
    }

    pub fn title(&self, role: Role) -> &str {
        self.roles.get(&role).map_or("", |&at| &self.titles[at])
    }

    pub fn column(&self, role: Role) -> Column {
        Column::at(self.roles.get(&role).copied(), role.name())
    }

    /// The time of setting out, or else the hour.
    pub fn time_column(&self) -> Column {
        self.column(if self.has(Role::Time) { Role::Time } else { Role::Hour })
    }

    /// Where the title of the dates says so.
    pub fn date_kind(&self) -> Option<DateKind> {
        let words = words_of(self.title(Role::Date));
        mentions(&words, SERVICE_DATES).then_some(DateKind::Service)
    }

    /// The columns that have a title and no use.
    pub fn unread(&self) -> Vec<usize> {
        let is_read = |at: usize| {
            self.roles.values().chain(&self.day_flags).any(|&own| own == at)
                || self.counts.iter().any(|column| column.position == at)
                || self.form == Form::Matrix && at == self.stub
        };
        (0..self.titles.len()).filter(|&at| !self.titles[at].is_empty() && !is_read(at)).collect()
    }

    /// A missing time or count is an error while some unread column could be it.
    fn lacking(&self, options: &DemandOptions) -> Option<Role> {
        let has_unread = !self.unread().is_empty();
        let may_lack = |role: Role| !has_unread || options.states(role);
        let needed: &[Role] = match self.form {
            Form::Matrix => &[],
            Form::Taps => &[Role::Card, Role::Station, Role::Tap, Role::Time],
            Form::Rows => &[Role::Origin, Role::Destination, Role::Time, Role::Passengers],
        };
        let is_excused = |role: Role| match (self.form, role) {
            (Form::Taps, Role::Tap) => self.has(Role::Fare),
            (Form::Rows, Role::Time) => self.has_times() || options.profile.is_some() || may_lack(role),
            (Form::Rows, Role::Passengers) => {
                !self.counts.is_empty() || self.has(Role::Card) || may_lack(role)
            }
            _ => false,
        };
        needed.iter().copied().find(|&role| !self.has(role) && !is_excused(role))
    }

    pub fn check(&self, table: &Table<'_>, options: &DemandOptions) -> Result<()> {
        if let Some(role) = self.lacking(options) {
            let (name, titles) = (role.name(), self.titles.join(", "));
            return Err(table.error(format_args!(
                "no column called {name}; say which of {titles} it is, as in --column {name}=TITLE"
            )));
        }
        let twice = self.roles.iter().find(|&(role, &at)| {
            let title = letters_of(&self.titles[at]);
            !title.is_empty()
                && self.titles.iter().filter(|other| letters_of(other) == title).count() > 1
                && !options.states(*role)
        });
        twice.map_or(Ok(()), |(_, &at)| {
            Err(table.error(format_args!("two columns are called {}", self.titles[at])))
        })
    }

    /// What the account counts.
    pub fn noun(&self) -> &'static str {
        match self.form {
            Form::Taps => "tap",
            Form::Rows if self.counts.is_empty() => "row",
            Form::Rows | Form::Matrix => "cell",
        }
    }

    pub fn describe(&self) -> String {
        let read = self.roles.iter().filter(|(role, _)| role.belongs_to(self.form));
        let flags = self.day_flags.iter().map(|at| (&Role::Day, at));
        let mut columns: Vec<String> = read
            .chain(flags)
            .map(|(role, &at)| format!("{} from \"{}\"", role.name(), self.titles[at]))
            .collect();
        if let (Form::Rows, [first, .., last]) = (self.form, &self.counts[..]) {
            let [first, last] = [first, last].map(|column| &self.titles[column.position]);
            let count = count_of(self.counts.len(), "column");
            columns.push(format!("passengers from {count}, \"{first}\" to \"{last}\""));
        }
        let form = match self.form {
            Form::Rows => "origin-destination rows",
            Form::Taps => "card taps",
            Form::Matrix if self.rows_are_origins == Some(false) => "a matrix with a destination in each row",
            Form::Matrix => "a matrix with an origin in each row",
        };
        if columns.is_empty() { form.to_string() } else { format!("{form}, with {}", columns.join(", ")) }
    }
}
