//! Cuts a sheet into sections, each with its titles, its header and its rows.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::files::import::sheet::{Heading, Ledger, Meaning, Role, Use, View, is_note, is_title};
use crate::files::table::{DayKind, Label, TextId};

/// A table with more columns of times is a grid.
const MOST_TIME_COLUMNS: usize = 24;
const MOST_COLUMNS: usize = 200;
const HEADER_ROWS: usize = 3;

pub struct Column {
    pub at: usize,
    /// The parts of its title, from the top.
    pub titles: Vec<String>,
    pub role: Option<Role>,
    /// The planner gave the role.
    pub is_stated: bool,
    pub holds_times: bool,
    pub holds_words: bool,
}

pub struct Section {
    pub heading: Heading,
    pub columns: Rc<[Column]>,
    pub rows: Vec<usize>,
    /// The rows of its header and titles.
    pub above: Vec<usize>,
}

impl Section {
    pub fn with_role(&self, role: Role) -> impl DoubleEndedIterator<Item = &Column> + Clone {
        let own = self.columns.iter().filter(move |column| column.role == Some(role));
        let is_any_stated = own.clone().any(|column| column.is_stated) && !role.holds_times();
        own.filter(move |column| column.is_stated || !is_any_stated)
    }

    /// Of several, a column of names is better than one of ids.
    pub fn names(&self, role: Role) -> Option<usize> {
        let says_name = |column: &Column| {
            column
                .titles
                .iter()
                .any(|title| title.to_lowercase().contains("name") || title.contains(['名', '명']))
        };
        self.with_role(role)
            .rev()
            .max_by_key(|column| (column.holds_words, says_name(column)))
            .map(|column| column.at)
    }

    /// For each row. A blank cell has the text of the one above, as it would if the two were merged.
    pub fn filled_down(&self, view: &View<'_>, column: Option<usize>) -> Vec<Option<TextId>> {
        let mut last = None;
        let text = |&row: &usize| {
            last = column
                .filter(|&column| view.meaning(row, column) != Meaning::Blank)
                .map(|column| view.id(row, column))
                .or(last);
            last
        };
        self.rows.iter().map(text).collect()
    }

    /// For each row, from a column of days.
    pub fn days(&self, view: &View<'_>, ledger: &mut Ledger<'_>) -> Vec<Option<DayKind>> {
        let column = self.names(Role::Days);
        let ids = self.filled_down(view, column);
        let mut different = Vec::from_iter(FxHashSet::from_iter(ids.iter().flatten().copied()));
        different.sort_unstable();
        let labels = Label::read_all(different.iter().map(|&id| view.sheet.cells.texts[id].as_str()));
        let days = |(id, &row): (&Option<TextId>, &usize)| {
            let label = labels[different.binary_search(&(*id)?).ok()?];
            if label.is_none() {
                ledger.unknown_days(view.cell(row, column?));
            }
            Some(label?.kind)
        };
        ids.iter().zip(&self.rows).map(days).collect()
    }

    pub fn mark(&self, view: &View<'_>, column: Option<usize>, used: Use, ledger: &mut Ledger<'_>) {
        for cell in self.rows.iter().filter_map(|&row| Some(view.cell(row, column?))) {
            ledger.mark(cell, used);
        }
    }

    /// Marks its labels, and the times in the columns that are not `read`.
    pub fn mark_the_rest(&self, view: &View<'_>, read: &[usize], ledger: &mut Ledger<'_>) {
        for role in [Role::Line, Role::Days, Role::Direction] {
            self.mark(view, self.names(role), Use::Label, ledger);
        }
        for column in self.columns.iter() {
            let is_other = !read.contains(&column.at) && column.role.is_some_and(|role| !role.holds_times());
            for &row in &self.above {
                if read.contains(&column.at) || is_title(view.text(row, column.at)) {
                    ledger.mark(view.cell(row, column.at), Use::Label);
                }
            }
            for &row in
                self.rows.iter().filter(|&&row| is_other && view.meaning(row, column.at).looks_like_a_time())
            {
                ledger.mark_unless_used(view.cell(row, column.at), Use::SetAside);
            }
        }
    }
}

fn different_texts<'a>(view: &View<'a>, row: usize) -> Vec<&'a str> {
    view.texts(row, 0..view.width())
}

/// `Terminus` is a mark among times, but also a title.
fn has_marks(view: &View<'_>, row: usize) -> bool {
    let is_mark =
        |at: usize| view.meaning(row, at) == Meaning::Mark && Role::of_label(view.text(row, at)).is_none();
    (0..view.width()).any(is_mark)
}

fn is_header(view: &View<'_>, row: usize) -> bool {
    let texts = different_texts(view, row);
    let has_role = |text: &&&str| Role::of_time_title(text).or(Role::of_label(text)).is_some();
    texts.len() > 1 && !has_marks(view, row) && texts.iter().filter(has_role).count() > 1
}

/// Nothing, if the sheet has too many columns of times.
pub fn sections(view: &View<'_>) -> Vec<Section> {
    if view.width() > MOST_COLUMNS {
        return Vec::new();
    }
    let (mut sections, mut heading) = (Vec::<Section>::new(), Heading::default());
    // The header of each, where it has one of its own.
    let mut headers = Vec::new();
    let mut gap = Vec::new();
    for row in 0..view.height() {
        if !view.has_times(row) {
            gap.push(row);
            continue;
        }
        let gap = std::mem::take(&mut gap);
        let is_alone = |row: usize| different_texts(view, row).len() == 1;
        let is_heading =
            |&row: &usize| is_header(view, row) || is_alone(row) && is_title(different_texts(view, row)[0]);
        let start = if sections.is_empty() { Some(0) } else { gap.iter().position(is_heading) };
        let (tail, gap) = gap.split_at(start.unwrap_or(gap.len()));
        if let Some(section) = sections.last_mut() {
            section.rows.extend(tail);
        }
        if start.is_some() {
            let is_of_header = |&row: &usize| {
                !is_alone(row) && (0..view.width()).all(|at| view.meaning(row, at) != Meaning::Mark)
            };
            // A terminus with no departure may come between the header and the first time.
            let last = gap.iter().rposition(|&row| is_header(view, row));
            let last = last.map(|last| {
                last + usize::from(
                    gap.get(last + 1)
                        .is_some_and(|&row| is_of_header(&row) && is_second_header(view, gap[last], row)),
                )
            });
            let end = last
                .or(gap.iter().rposition(is_of_header).filter(|_| sections.is_empty()))
                .map_or(0, |last| last + 1);
            let count = gap[..end]
                .iter()
                .rev()
                .take(HEADER_ROWS)
                .take_while(|&&row| !is_alone(row) || spans_some(view, row))
                .count();
            let header = &gap[end - count..end];
            let (titles, rows): (Vec<usize>, Vec<usize>) =
                gap.iter().filter(|row| !header.contains(row)).partition(|&&row| {
                    row < header.first().copied().unwrap_or(0)
                        || is_alone(row) && is_title(different_texts(view, row)[0])
                });
            let texts = titles.iter().rev().flat_map(|&row| different_texts(view, row));
            heading.retitle(texts.filter(|text| !is_note(text)).map(String::from).collect());
            headers.push(header.to_vec());
            sections.push(Section {
                heading: heading.clone(),
                columns: Rc::new([]),
                rows,
                above: [&titles, header].concat(),
            });
        }
        if let Some(section) = sections.last_mut() {
            section.rows.push(row);
        }
    }
    if let Some(section) = sections.last_mut() {
        let is_record = |&&row: &&usize| different_texts(view, row).len() > 1 || !view.follows_a_blank(row);
        section.rows.extend(
            gap.iter()
                .take_while(is_record)
                .filter(|&&row| !different_texts(view, row).into_iter().any(is_note)),
        );
    }
    let mut at = 0;
    while at < sections.len() {
        let sharing = at..at + 1 + headers[at + 1..].iter().take_while(|header| header.is_empty()).count();
        let rows =
            Vec::from_iter(sections[sharing.clone()].iter().flat_map(|section| section.rows.iter().copied()));
        let columns: Rc<[Column]> = columns(view, &headers[at], &rows).into();
        if columns.iter().filter(|column| column.holds_times).count() > MOST_TIME_COLUMNS {
            return Vec::new();
        }
        at = sharing.end;
        for section in &mut sections[sharing] {
            section.columns = Rc::clone(&columns);
        }
    }
    sections
}

/// Such as the directions under `First train` and `Last train`, which leave the column of stations as it is above.
fn is_second_header(view: &View<'_>, header: usize, row: usize) -> bool {
    let first = (0..view.width()).find(|&column| view.meaning(header, column) != Meaning::Blank).unwrap_or(0);
    view.meaning(row, first) == Meaning::Blank || view.id(row, first) == view.id(header, first)
}

/// A lone title over some columns of times, such as `Last train`, and not over the whole table.
fn spans_some(view: &View<'_>, row: usize) -> bool {
    view.meaning(row, 0) == Meaning::Blank && Role::of_time_title(different_texts(view, row)[0]).is_some()
}

fn columns(view: &View<'_>, header: &[usize], rows: &[usize]) -> Vec<Column> {
    let mut columns = Vec::<Column>::new();
    let mut spanning = vec![""; header.len()];
    for at in 0..view.width() {
        let (mut times, mut words, mut others) = (0, 0, 0);
        for &row in rows {
            match view.meaning(row, at) {
                Meaning::Time(_) => times += 1,
                Meaning::Words => words += 1,
                Meaning::Number => others += 1,
                _ => {}
            }
        }
        let has_times = times > 0 && times >= words + others;
        // An upper title spans the columns up to the next.
        let mut is_spanned = has_times && columns.last().is_some_and(|column| column.holds_times);
        for (level, (&row, span)) in header.iter().zip(&mut spanning).enumerate() {
            is_spanned &= level + 1 < header.len() && ["", *span].contains(&view.text(row, at));
            *span = if is_spanned { span } else { view.text(row, at) };
        }
        let mut titles =
            Vec::from_iter(spanning.iter().filter(|title| !title.is_empty()).map(|title| title.to_string()));
        titles.dedup();
        let of_times = || {
            let mut roles = titles.iter().rev().filter_map(|title| Role::of_time_title(title));
            roles.clone().find(|role| matches!(role, Role::First | Role::Last)).or(roles.next())
        };
        let of_text = || titles.iter().rev().find_map(|title| Role::of_title(title));
        // Numbers of trains can look like times.
        let guessed = if has_times {
            of_times().or(titles.last().and_then(|title| Role::of_label(title)))
        } else {
            of_text()
        };
        let stated = view.role_of_column(at);
        let role = stated.or(guessed);
        let holds_times = role.map_or(has_times, Role::holds_times);
        columns.push(Column {
            at,
            titles,
            role,
            is_stated: stated.is_some(),
            holds_times,
            holds_words: words > times + others,
        });
    }
    columns
}
