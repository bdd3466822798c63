//! A planner's correction of one guess about a table, and the flag that says the same.

use encoding_rs::Encoding;

use super::sheet::{Notation, Role, StationsRun, Strip};
use crate::files::table::DayKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetKind {
    Grid,
    List,
    FirstLast,
    /// No timetable.
    None,
}

impl SheetKind {
    pub const ALL: [Self; 4] = [Self::Grid, Self::List, Self::FirstLast, Self::None];

    pub fn name(self) -> &'static str {
        match self {
            Self::Grid => "grid",
            Self::List => "list",
            Self::FirstLast => "first-last",
            Self::None => "none",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Grid => "grid",
            Self::List => "list of calls",
            Self::FirstLast => "first and last trains",
            Self::None => "no timetable",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Kind(SheetKind),
    StationsRun(StationsRun),
    Times(Notation),
    Encoding(&'static Encoding),
    Line(String),
    Days(DayKind),
    Column(Role, Strip),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Correction {
    /// A file, a sheet, `file/sheet` or `#3`; `None` for every table.
    pub table: Option<String>,
    pub setting: Setting,
}

fn named<T: Copy>(all: &[T], name: impl Fn(T) -> &'static str, text: &str) -> Result<T, String> {
    all.iter().copied().find(|&own| name(own).eq_ignore_ascii_case(text)).ok_or_else(|| {
        let names = Vec::from_iter(all.iter().map(|&own| name(own)));
        format!("\"{text}\" is not one of {}", names.join(", "))
    })
}

impl Setting {
    pub fn kind(text: &str) -> Result<Self, String> {
        named(&SheetKind::ALL, SheetKind::name, text).map(Self::Kind)
    }

    pub fn stations_run(text: &str) -> Result<Self, String> {
        named(&StationsRun::BOTH, StationsRun::name, text).map(Self::StationsRun)
    }

    pub fn times(text: &str) -> Result<Self, String> {
        named(&Notation::ALL, Notation::name, text).map(Self::Times)
    }

    pub fn encoding(text: &str) -> Result<Self, String> {
        let unknown = || format!("\"{text}\" is not an encoding like shift_jis, gb18030, big5 or euc-kr");
        Encoding::for_label_no_replacement(text.as_bytes()).map(Self::Encoding).ok_or_else(unknown)
    }

    pub fn line(text: &str) -> Result<Self, String> {
        if text.is_empty() { Err("the name is blank".to_string()) } else { Ok(Self::Line(text.to_string())) }
    }

    pub fn days(text: &str) -> Result<Self, String> {
        DayKind::parse(text).map(Self::Days)
    }

    pub fn column(text: &str) -> Result<Self, String> {
        let malformed = || format!("\"{text}\" is not a role and a column or row, like station:B or train:2");
        let (role, strip) = text.split_once(':').ok_or_else(malformed)?;
        Ok(Self::Column(named(&Role::ALL, Role::name, role)?, Strip::parse(strip).ok_or_else(malformed)?))
    }

    pub fn flag(&self) -> &'static str {
        match self {
            Self::Kind(_) => "--kind",
            Self::StationsRun(_) => "--stations-run",
            Self::Times(_) => "--times",
            Self::Encoding(_) => "--encoding",
            Self::Line(_) => "--line",
            Self::Days(_) => "--days",
            Self::Column(..) => "--column",
        }
    }

    fn value(&self) -> String {
        match self {
            Self::Kind(kind) => kind.name().to_string(),
            Self::StationsRun(run) => run.name().to_string(),
            Self::Times(notation) => notation.name().to_string(),
            Self::Encoding(encoding) => encoding.name().to_lowercase(),
            Self::Line(name) => name.clone(),
            Self::Days(days) => days.to_string(),
            Self::Column(role, strip) => format!("{}:{strip}", role.name()),
        }
    }

    /// Whether the two answer the same question.
    pub fn replaces(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Column(_, own), Self::Column(_, other)) => own == other,
            _ => self.flag() == other.flag(),
        }
    }
}

impl Correction {
    /// Reads `VALUE` or `TABLE=VALUE`.
    pub fn parse(text: &str, setting: fn(&str) -> Result<Setting, String>) -> Result<Self, String> {
        let (table, value) =
            text.rsplit_once('=').map_or((None, text), |(table, value)| (Some(table), value));
        Ok(Self { table: table.map(String::from), setting: setting(value.trim())? })
    }

    /// What follows its flag.
    pub fn value(&self) -> String {
        self.table.as_ref().map(|table| format!("{table}=")).unwrap_or_default() + &self.setting.value()
    }
}

/// All that is said of one sheet. Of two answers, the later holds.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub kind: Option<SheetKind>,
    pub stations_run: Option<StationsRun>,
    pub times: Option<Notation>,
    pub encoding: Option<&'static Encoding>,
    pub line: Option<String>,
    pub days: Option<DayKind>,
    pub roles: Vec<(Role, Strip)>,
}

impl Settings {
    pub fn apply(&mut self, setting: &Setting) {
        match *setting {
            Setting::Kind(kind) => self.kind = Some(kind),
            Setting::StationsRun(run) => self.stations_run = Some(run),
            Setting::Times(notation) => self.times = Some(notation),
            Setting::Encoding(encoding) => self.encoding = Some(encoding),
            Setting::Line(ref name) => self.line = Some(name.clone()),
            Setting::Days(days) => self.days = Some(days),
            Setting::Column(role, strip) => {
                self.roles.retain(|own| own.1 != strip);
                self.roles.push((role, strip));
            }
        }
    }
}
