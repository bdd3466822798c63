//! Guesses a file's header, its form and the role of each column from its first lines.

use std::collections::{BTreeMap, BTreeSet};

use super::across::{CountColumn, Titles};
use super::contents::{describe_times, mend_roles};
use super::layout::Layout;
use super::roles::{Form, Role};
use super::sample::{Sample, names_a_day};
use super::titles::guess_roles;
use crate::files::demand::options::DemandOptions;
use crate::files::demand::when::Style;
use crate::files::table::Header;
use crate::model::{Duration, fold_name, letters_of};

const PREVIEW_ROWS: usize = 5;
/// Columns of days and hours may stand before a matrix's own.
const FARTHEST_STUB: usize = 3;

pub(super) struct Guess<'a> {
    /// The last line before the rows.
    pub header: &'a Header,
    pub layout: Layout,
    /// It looks like demand, and not like a page of notes.
    pub is_demand: bool,
}

/// The lines over a header, split as it is, the nearest first.
fn above<'a>(lines: &'a [Header], header: &'a Header) -> impl Iterator<Item = &'a Header> {
    lines.iter().rev().filter(|line| line.delimiter == header.delimiter && line.end < header.end)
}

/// A matrix has its stations both across the top and down the side. This is the column of the side.
fn stub_of(lines: &[Header], header: &Header) -> Option<usize> {
    let sample = Sample::below(lines, header);
    let is_stub = |stub: &usize| {
        let across: BTreeSet<String> = header
            .titles
            .iter()
            .skip(stub + 1)
            .map(|title| fold_name(title))
            .filter(|name| !name.is_empty())
            .collect();
        let down: BTreeSet<String> = sample.cells(*stub).map(fold_name).collect();
        let shared = across.intersection(&down).count();
        shared >= 2 && shared * 2 > across.len().min(down.len())
    };
    let stub = (0..=FARTHEST_STUB).find(is_stub)?;
    let roles = guess_roles(&header.titles[..stub]);
    let tells_when = |at: usize| {
        roles.iter().any(|(role, &own)| own == at && role.belongs_to(Form::Matrix))
            || sample.holds_days(at)
            || sample.cells(at).next().is_none()
    };
    (0..stub).all(tells_when).then_some(stub)
}

/// `Exit stations, Entry stations, Weekday` reads like a list's header, but may stand over a matrix's
/// blank corner.
fn is_caption(lines: &[Header], named: &Header, square: &Header) -> bool {
    let is_next = above(lines, square).next().is_some_and(|line| line.end == named.end);
    let roles = guess_roles(&named.titles);
    let mut ends = [Role::Origin, Role::Destination].into_iter().filter_map(|role| roles.get(&role));
    is_next && ends.any(|&at| square.titles.get(at).is_some_and(String::is_empty))
}

/// From the corner, as in "Exit stations", or from the title of the rows' totals.
fn rows_are_origins(lines: &[Header], header: &Header, stub: usize) -> Option<bool> {
    let corners =
        std::iter::once(header).chain(above(lines, header)).filter_map(|line| line.titles.get(stub));
    let words = corners.take(2).chain(header.titles.iter().rfind(|title| !title.is_empty()));
    let says = |word: String| {
        let starts = |known: &[&str]| known.iter().any(|known| word.starts_with(known));
        let (origins, destinations) = (
            starts(&["origin", "from", "entry", "entries", "起点", "进站"]),
            starts(&["destination", "exit", "终点", "出站"]),
        );
        (origins || destinations).then_some(origins)
    };
    words.map(|word| letters_of(word)).find_map(says)
}

pub(super) fn guess<'a>(lines: &'a [Header], options: &DemandOptions) -> Result<Guess<'a>, String> {
    let filled = |header: &Header| header.titles.iter().filter(|title| !title.is_empty()).count();
    let known = |header: &Header| {
        let is_there = |title: &str| header.titles.iter().any(|own| letters_of(own) == letters_of(title));
        guess_roles(&header.titles).len()
            + options.columns.iter().filter(|(_, title)| is_there(title)).count()
    };
    let scored = lines.iter().rev().filter(|header| filled(header) > 1).map(|header| (known(header), header));
    let named =
        scored.filter(|&(known, _)| known >= 2).max_by_key(|&(known, _)| known).map(|(_, header)| header);
    let square = lines.iter().find(|header| stub_of(lines, header).is_some());
    let widest = lines.iter().rev().filter(|header| filled(header) > 0).max_by_key(|header| filled(header));
    let is_list = |header: &Header| {
        let roles = guess_roles(&header.titles);
        let has = |role: Role| roles.contains_key(&role) || options.states(role);
        known(header) >= 3 && (has(Role::Origin) && has(Role::Destination) || has(Role::Card))
    };
    let is_matrix = square.is_some_and(|square| {
        !named.is_some_and(|named| is_list(named) && !is_caption(lines, named, square))
    });
    let is_square = options.form.map_or(is_matrix, |form| form == Form::Matrix);
    let mut header = if is_square { square } else { named }.or(widest).ok_or("the file is empty")?;

    let stub = if is_square { stub_of(lines, header).unwrap_or(0) } else { 0 };
    let mut roles = guess_roles(&header.titles[..if is_square { stub } else { header.titles.len() }]);
    state_roles(&mut roles, &header.titles, options)?;
    let has_taps = roles.contains_key(&Role::Card) && !roles.contains_key(&Role::Origin);
    let guessed = if has_taps { Form::Taps } else { Form::Rows };
    let form = options.form.unwrap_or(if is_square { Form::Matrix } else { guessed });
    roles.retain(|role, _| role.belongs_to(form) || *role == Role::Card);
    if roles.contains_key(&Role::Tap) {
        roles.remove(&Role::Fare);
    }
    let over = above(lines, header).flat_map(|line| &line.titles);
    let corner = header.titles.get(stub).filter(|_| is_square);
    let mut layout = Layout {
        form,
        titles: header.titles.clone(),
        roles,
        first_rows: Vec::new(),
        sheets: Vec::new(),
        rows_are_origins: options.rows_are_origins.or_else(|| rows_are_origins(lines, header, stub)),
        counts: Vec::new(),
        span: Duration::ZERO,
        stub,
        day_flags: Vec::new(),
        title_day: corner.into_iter().chain(over).find(|title| names_a_day(title)).cloned(),
        style: Style::default(),
    };
    let upper = above(lines, header).next().map_or(&[][..], |line| &line.titles);
    match form {
        Form::Matrix => {
            let titles = Titles { upper, lower: &header.titles };
            // Only matrices that stand side by side name a station twice.
            let names = header.titles.iter().skip(stub + 1).filter(|title| !title.is_empty());
            let are_several = BTreeSet::from_iter(names.clone()).len() < names.count();
            let column = |position| CountColumn {
                position,
                day: are_several.then(|| titles.day_over(position)).flatten(),
                ..CountColumn::default()
            };
            layout.counts = (stub + 1..header.titles.len()).map(column).collect();
        }
        Form::Rows => header = find_counts(&mut layout, lines, header, upper, options),
        Form::Taps => {}
    }
    let sample = Sample::below(lines, header);
    mend_roles(&mut layout, &sample, options);
    describe_times(&mut layout, &sample, options);
    layout.first_rows = preview(&layout, &sample);
    let is_demand = if is_square { square.is_some() } else { named.is_some_and(is_list) };
    Ok(Guess { header, layout, is_demand })
}

fn state_roles(
    roles: &mut BTreeMap<Role, usize>,
    titles: &[String],
    options: &DemandOptions,
) -> Result<(), String> {
    for (role, title) in &options.columns {
        let by_number = title.parse::<usize>().ok().filter(|number| (1..=titles.len()).contains(number));
        let by_title = || titles.iter().position(|own| letters_of(own) == letters_of(title));
        roles.remove(role);
        if let Some(position) = by_number.map(|number| number - 1).or_else(by_title) {
            roles.retain(|_, other| *other != position);
            roles.insert(*role, position);
        } else if title != "none" {
            return Err(format!("no column is called \"{title}\"; there are {}", titles.join(", ")));
        }
    }
    Ok(())
}

/// Looks for a column of counts for each day or time. Returns the header, which may be a line further down.
fn find_counts<'a>(
    layout: &mut Layout,
    lines: &'a [Header],
    header: &'a Header,
    upper: &[String],
    options: &DemandOptions,
) -> &'a Header {
    if options.states(Role::Passengers) && layout.has(Role::Passengers) {
        return header;
    }
    // `Weekday` is the title of weekday names, but also of a weekday's counts.
    let yields =
        |role: Role| matches!(role, Role::Passengers | Role::Day | Role::Month) && !options.states(role);
    let is_free = |at: &usize| layout.roles.iter().all(|(&role, own)| own != at || yields(role));
    let sample = Sample::below(lines, header);
    let has_own_count = layout.has(Role::Passengers) && !names_a_day(layout.title(Role::Passengers));
    let is_flag = |&at: &usize| has_own_count && names_a_day(&header.titles[at]) && sample.holds_flags(at);
    let has_times = layout.has_times();
    let counts_under = |titles: Titles<'_>, last: &Header| {
        let free =
            (0..titles.lower.len()).filter(|at| is_free(at) && (*at >= header.titles.len() || !is_flag(at)));
        titles.counts(&Vec::from_iter(free), &Sample::below(lines, last), has_times)
    };
    let has_no_station = |line: &&Header| {
        [Role::Origin, Role::Destination]
            .iter()
            .filter_map(|role| layout.roles.get(role))
            .all(|&at| line.titles.get(at).is_some_and(|cell| cell.is_empty() || *cell == header.titles[at]))
    };
    let next = lines.iter().find(|line| line.delimiter == header.delimiter && line.end > header.end);
    let under_two = next
        .filter(has_no_station)
        .map(|next| (next, counts_under(Titles { upper: &header.titles, lower: &next.titles }, next)));
    // A row of units or totals under the titles adds nothing to them.
    let tells_more = |(next, counts): &(&Header, Vec<CountColumn>)| {
        counts.iter().any(|own| own.start.is_some() && !has_times || names_a_day(&next.titles[own.position]))
    };
    let (last, counts) = under_two
        .filter(tells_more)
        .unwrap_or_else(|| (header, counts_under(Titles { upper, lower: &header.titles }, header)));
    if !counts.is_empty() {
        layout
            .roles
            .retain(|&role, at| role != Role::Passengers && counts.iter().all(|own| own.position != *at));
        layout.titles.resize(last.titles.len(), String::new());
        for column in &counts {
            layout.titles[column.position].clone_from(&last.titles[column.position]);
        }
        layout.counts = counts;
    }
    last
}

fn preview(layout: &Layout, sample: &Sample<'_>) -> Vec<Vec<String>> {
    let card = layout.roles.get(&Role::Card).copied();
    let hidden = |(at, cell): (usize, &String)| {
        if Some(at) == card { "••••".to_string() } else { cell.clone() }
    };
    sample.0.iter().take(PREVIEW_ROWS).map(|row| row.iter().enumerate().map(hidden).collect()).collect()
}
