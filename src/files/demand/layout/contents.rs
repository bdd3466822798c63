//! Corrects and completes what the titles say, by what the first rows hold.

use super::layout::Layout;
use super::roles::Role;
use super::sample::Sample;
use crate::files::demand::options::DemandOptions;
use crate::files::demand::when::Style;
use crate::files::table::{Label, mentions, words_of};
use crate::model::Duration;

/// What the cells show counts for more than a title that was only guessed at.
pub(super) fn mend_roles(layout: &mut Layout, sample: &Sample<'_>, options: &DemandOptions) {
    let recast = |layout: &mut Layout, from: Role, to: Role, holds: &dyn Fn(usize) -> bool| {
        let may = !layout.has(to) && !options.states(from) && !options.states(to);
        if let Some(at) = layout.roles.get(&from).copied().filter(|&at| may && holds(at)) {
            layout.roles.remove(&from);
            layout.roles.insert(to, at);
        }
    };
    recast(layout, Role::Date, Role::Day, &|at| sample.holds_days(at));
    recast(layout, Role::Time, Role::Day, &|at| sample.holds_days(at));
    recast(layout, Role::Day, Role::Date, &|at| sample.holds_dates(at));
    if layout.has(Role::Hour) {
        recast(layout, Role::Time, Role::Date, &|at| sample.holds_dates(at));
    } else if !layout.has_times() {
        recast(layout, Role::Date, Role::Time, &|at| sample.holds_stamps(at));
    }
    if !options.states(Role::Day) {
        let is_flag = |&at: &usize| {
            Label::read(&layout.titles[at]).is_some_and(|own| !own.is_short) && sample.holds_flags(at)
        };
        let day = layout.roles.get(&Role::Day).copied();
        let unread = layout.unread();
        // A lone `weekday` of 0 and 1 could be the first two days of a numbered week.
        let mut flags = Vec::from_iter(unread.iter().copied().filter(is_flag));
        flags.extend(
            day.filter(|at| is_flag(at) && (!flags.is_empty() || sample.mostly(*at, |cell| cell.len() > 1))),
        );
        if day.is_some_and(|at| flags.contains(&at)) {
            layout.roles.remove(&Role::Day);
        }
        if !day.is_some_and(|at| sample.holds_days(at)) {
            layout
                .roles
                .extend(unread.into_iter().find(|&at| sample.holds_days(at)).map(|at| (Role::Day, at)));
        }
        layout.day_flags = flags;
    }
    let has_stamps = layout.roles.get(&Role::Time).is_some_and(|&at| sample.holds_stamps(at));
    if has_stamps && !options.states(Role::Date) {
        layout.roles.remove(&Role::Date);
    } else if !layout.has(Role::Date) && !options.states(Role::Date) {
        layout.roles.extend(
            layout.unread().into_iter().find(|&at| sample.holds_dates(at)).map(|at| (Role::Date, at)),
        );
    }
}

pub(super) fn describe_times(layout: &mut Layout, sample: &Sample<'_>, options: &DemandOptions) {
    let Some(at) = layout.time_column().position else { return };
    let is_hours = !layout.has(Role::Time);
    let unit = sample.cells(at).next().filter(|cell| !cell.contains(|c: char| c.is_ascii_digit()));
    let titles =
        words_of(&[&layout.titles[at], unit.unwrap_or_default(), layout.title(Role::Date)].join(" "));
    let zone = options.zone.clone().or_else(|| mentions(&titles, "utc gmt zulu").then(|| "UTC".to_string()));
    layout.style = Style { zone, ..Style::of(sample.cells(at), is_hours) };
    let is_on_the_hour = |cell: &str| cell.contains(":00:00");
    let is_hourly = is_hours || layout.has(Role::Hour) && sample.cells(at).all(is_on_the_hour);
    layout.span = Duration::hours(is_hourly.into());
}
