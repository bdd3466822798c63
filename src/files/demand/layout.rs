//! Guesses what form a demand file has, and what each of its columns holds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::options::DemandOptions;
use super::roles::{Form, Role};
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Header, Table, open_as_csv};
use crate::model::fold_name;

const PREVIEW_ROWS: usize = 5;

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
}

fn plain(title: &str) -> String {
    fold_name(title).chars().filter(|letter| letter.is_alphanumeric()).collect()
}

fn guess_roles(titles: &[String]) -> BTreeMap<Role, usize> {
    let titles: Vec<String> = titles.iter().map(|title| plain(title)).collect();
    let position = |role: Role| {
        role.titles().split(' ').find_map(|known| titles.iter().position(|title| title == known))
    };
    Role::ALL.into_iter().filter_map(|role| Some((role, position(role)?))).collect()
}

/// The lines under a possible header, split as it is.
fn below<'a>(lines: &'a [Header], header: &'a Header) -> impl Iterator<Item = &'a Header> + Clone {
    lines.iter().filter(|line| line.delimiter == header.delimiter && line.end > header.end)
}

/// A matrix has its stations both across the top and down the side.
fn is_matrix(lines: &[Header], header: &Header) -> bool {
    let name = |title: &String| Some(fold_name(title)).filter(|name| !name.is_empty());
    let across: BTreeSet<String> = header.titles.iter().skip(1).filter_map(name).collect();
    let down: BTreeSet<String> = below(lines, header).filter_map(|line| name(line.titles.first()?)).collect();
    let shared = across.intersection(&down).count();
    shared >= 2 && shared * 2 > across.len().min(down.len())
}

/// From the corner, as in "Exit stations", or from the title of the rows' totals.
fn rows_are_origins(lines: &[Header], header: &Header) -> Option<bool> {
    let corners =
        lines.iter().rev().filter(|line| line.delimiter == header.delimiter && line.end <= header.end);
    let words = corners
        .filter_map(|line| line.titles.first())
        .take(2)
        .chain(header.titles.iter().rfind(|title| !title.is_empty()));
    let says = |word: String| {
        let starts = |known: &[&str]| known.iter().any(|known| word.starts_with(known));
        let (origins, destinations) = (
            starts(&["origin", "from", "entry", "entries", "起点", "进站"]),
            starts(&["destination", "exit", "终点", "出站"]),
        );
        (origins || destinations).then_some(origins)
    };
    words.map(|word| plain(word)).find_map(says)
}

impl Layout {
    pub(super) fn open(path: &Path, options: &DemandOptions) -> Result<(Self, Table<'static>)> {
        let (bytes, sheets) = open_as_csv(path, options.sheet.as_deref())?;
        let (table, layout) = Table::open_with(path, bytes, |start| {
            let lines = Vec::from_iter(Header::candidates(start));
            let (header, layout) =
                Self::guess(&lines, options).map_err(|cause| Error::new(path.display(), cause))?;
            Ok((header.clone(), layout))
        })?;
        Ok((Self { sheets, ..layout }, table))
    }

    fn guess<'a>(lines: &'a [Header], options: &DemandOptions) -> Result<(&'a Header, Self), String> {
        let filled = |header: &Header| header.titles.iter().filter(|title| !title.is_empty()).count();
        let known = |header: &Header| {
            let stated = options
                .columns
                .iter()
                .filter(|(_, title)| header.titles.iter().any(|own| plain(own) == plain(title)));
            guess_roles(&header.titles).len() + stated.count()
        };
        let named = lines.iter().rev().filter(|header| known(header) >= 2).max_by_key(|header| known(header));
        let square = lines.iter().find(|header| is_matrix(lines, header));
        let widest =
            lines.iter().rev().filter(|header| filled(header) > 0).max_by_key(|header| filled(header));
        let is_square =
            options.form.map_or(square.is_some() && named.is_none_or(|named| known(named) < 3), |form| {
                form == Form::Matrix
            });
        let header = if is_square { square } else { named }.or(widest).ok_or("the file is empty")?;

        let mut roles = guess_roles(&header.titles);
        for (role, title) in &options.columns {
            let by_number = || {
                title
                    .parse::<usize>()
                    .ok()
                    .filter(|number| (1..=header.titles.len()).contains(number))
                    .map(|number| number - 1)
            };
            roles.remove(role);
            if let Some(position) =
                by_number().or_else(|| header.titles.iter().position(|own| plain(own) == plain(title)))
            {
                roles.retain(|_, other| *other != position);
                roles.insert(*role, position);
            } else if title != "none" {
                return Err(format!(
                    "no column is called \"{title}\"; there are {}",
                    header.titles.join(", ")
                ));
            }
        }
        let has_taps = roles.contains_key(&Role::Card) && !roles.contains_key(&Role::Origin);
        let form = options.form.unwrap_or(if is_square {
            Form::Matrix
        } else if has_taps {
            Form::Taps
        } else {
            Form::Rows
        });
        let card = roles.get(&Role::Card).copied();
        let hidden = |(at, cell): (usize, &String)| {
            if Some(at) == card { "••••".to_string() } else { cell.clone() }
        };
        let first_rows = below(lines, header)
            .take(PREVIEW_ROWS)
            .map(|line| line.titles.iter().enumerate().map(hidden).collect())
            .collect();
        roles.retain(|role, _| role.belongs_to(form) || *role == Role::Card);
        let rows_are_origins = options.rows_are_origins.or_else(|| rows_are_origins(lines, header));
        Ok((
            header,
            Self {
                form,
                titles: header.titles.clone(),
                roles,
                first_rows,
                sheets: Vec::new(),
                rows_are_origins,
            },
        ))
    }

    /// A missing time or count is an error while some unread column could be it.
    pub(super) fn check(&self, table: &Table<'_>, options: &DemandOptions) -> Result<()> {
        let has = |role: Role| self.roles.contains_key(&role);
        let has_unread = (0..self.titles.len())
            .any(|at| !self.titles[at].is_empty() && !self.roles.values().any(|&own| own == at));
        let may_lack = |role: Role| !has_unread || options.columns.iter().any(|column| column.0 == role);
        let needed = match self.form {
            Form::Matrix => vec![],
            Form::Taps => {
                [Role::Card, Role::Station, Role::Tap, Role::Time].map(|role| (role, false)).to_vec()
            }
            Form::Rows => vec![
                (Role::Origin, false),
                (Role::Destination, false),
                (Role::Time, has(Role::Hour) || options.profile.is_some() || may_lack(Role::Time)),
                (Role::Passengers, has(Role::Card) || may_lack(Role::Passengers)),
            ],
        };
        if let Some((role, _)) = needed.into_iter().find(|&(role, is_excused)| !has(role) && !is_excused) {
            let (name, titles) = (role.name(), self.titles.join(", "));
            return Err(table.error(format_args!(
                "no column called {name}; say which of {titles} it is, as in --column {name}=TITLE"
            )));
        }
        let twice = self.roles.iter().find(|&(role, &at)| {
            self.titles.iter().filter(|title| plain(title) == plain(&self.titles[at])).count() > 1
                && options.columns.iter().all(|c| c.0 != *role)
        });
        twice.map_or(Ok(()), |(_, &at)| {
            Err(table.error(format_args!("two columns are called {}", self.titles[at])))
        })
    }

    pub(super) fn column(&self, role: Role) -> Column {
        Column::at(self.roles.get(&role).copied(), role.name())
    }

    pub(super) fn describe(&self) -> String {
        let read = self.roles.iter().filter(|(role, _)| role.belongs_to(self.form));
        let columns: Vec<String> =
            read.map(|(role, &at)| format!("{} from \"{}\"", role.name(), self.titles[at])).collect();
        match self.form {
            Form::Rows => format!("origin-destination rows, with {}", columns.join(", ")),
            Form::Taps => format!("card taps, with {}", columns.join(", ")),
            Form::Matrix if self.rows_are_origins == Some(false) => {
                "a matrix with a destination in each row".to_string()
            }
            Form::Matrix => "a matrix with an origin in each row".to_string(),
        }
    }
}
